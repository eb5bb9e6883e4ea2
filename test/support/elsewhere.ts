import { join } from 'node:path';
import { runAnalysis, scratchFolder, sumlik, sumlikJson, writeIn } from './cli.ts';
import { NORMAL_ANALYSIS } from './normal-model.ts';
import { csvOf, NORMAL_R, normalStatistics, readRows } from './programs.ts';

export const FILES_ONLY = { ...NORMAL_ANALYSIS, simulator: undefined };

export function start(analysis = FILES_ONLY, folder = scratchFolder()) {
  const project = join(folder, 'p.sumlik');
  const started = sumlik(['run', writeIn(folder, 'analysis.json', analysis), '--project', project]);
  let files = 0;
  return {
    folder,
    project,
    started,
    /** The points, each with its statistics. */
    propose(count, ...more) {
      const out = join(folder, 'points.csv');
      sumlikJson(['propose', project, '--count', String(count), '--out', out, ...more]);
      return readRows(out).map((row) => ({ ...row, ...normalStatistics(row) }));
    },
    add(...tables) {
      const paths = tables.map((rows) => (Array.isArray(rows) ? writeIn(folder, `${files++}.csv`, csvOf(rows)) : rows));
      const { status, stdout, stderr } = sumlik(['add', project, ...paths, '--json']);
      return { status, stderr, ...(status === 0 && JSON.parse(stdout)) };
    },
  };
}

/** The normal model by formulas, by an R function, and by three rounds of propose and add. */
export function normalThreeWays() {
  const analysis = { ...NORMAL_ANALYSIS, simulations: 3000 };
  const { folder, propose, add } = start();
  const elsewhere = [400, 1000, 1600].map((count) => add(propose(count))).at(-1);
  writeIn(folder, 'model.R', NORMAL_R);
  const inR = runAnalysis({ ...analysis, simulator: { kind: 'r', file: 'model.R', function: 'myrnorm' } }, [], folder);
  return [runAnalysis(analysis), inR, elsewhere];
}
