import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { arrayRanges } from '../../../shared/simulators/elsewhere.ts';
import { scratchFolder, sumlik, sumlikJson, warningCodes, writeIn } from '../../support/cli.ts';
import { FILES_ONLY, normalThreeWays, start } from '../../support/elsewhere.ts';
import { NORMAL_ANALYSIS } from '../../support/normal-model.ts';
import { available, csvOf, normalProgram, normalStatistics } from '../../support/programs.ts';

test.runIf(available('Rscript'))(
  'formulas, an R function and three rounds elsewhere agree within their precision',
  () => {
    const results = normalThreeWays();
    results.forEach((a, i) => {
      const b = results[(i + 1) % 3];
      expect(a.simulations).toBe(3000);
      for (const name of ['mu', 's2']) {
        ['lower', 'upper'].forEach((end, k) => {
          const error = Math.hypot(a.intervalEnds[name][k].error, b.intervalEnds[name][k].error);
          expect(error).toBeLessThan(0.1 * (a.intervals[name].upper - a.intervals[name].lower));
          expect(Math.abs(a.intervals[name][end] - b.intervals[name][end])).toBeLessThan(3 * error);
        });
      }
    });
  },
);

test('results may come shuffled, in several files, in part or twice', () => {
  const whole = start();
  expect([whole.started.status, whole.started.stderr]).toEqual([0, expect.stringMatching(/ready.*sumlik propose/)]);
  const rows = whole.propose(200);
  const expected = whole.add(rows);
  expect(warningCodes(expected)).not.toContain('partial-return');

  const { propose, add } = start();
  expect(propose(200)).toEqual(rows);
  expect(add(rows.slice(0, 2))).toMatchObject({
    status: 0,
    simulations: 2,
    stderr: expect.stringMatching(/no fit yet/),
  });
  const partial = add(
    rows.slice(80).reverse(),
    rows.slice(150).map(({ id, mean, var: v }) => ({ var: v, id, mean })),
  );
  expect([partial.simulations, partial.finished]).toEqual([122, false]);
  expect(partial.stderr).toMatch(/Left out 50 rows.*waiting for 78/);
  expect(warningCodes(partial)).toContain('partial-return');
  expect(propose(78)).toEqual(rows.slice(2, 80));
  // Without ids, the parameters tell the rows apart, even when rounded.
  const last = add(rows.map(({ id, ...row }) => ({ ...row, mu: row.mu.toPrecision(7) })));
  expect({ ...last, stderr: '' }).toEqual({ ...expected, stderr: '' });
  expect(propose(5).map(({ id }) => id)).toEqual([201, 202, 203, 204, 205]);
  expect(propose(2, '--fresh').map(({ id }) => id)).toEqual([206, 207]);
});

test('simulations at the user’s own points are added once, also beside an imported table', () => {
  const own = (first) =>
    Array.from({ length: 100 }, (_, i) => {
      const point = { mu: 2 + ((0.618034 * (first + i)) % 1) * 4, s2: 0.3 + ((0.414214 * (first + i)) % 1) * 3 };
      return { ...point, ...normalStatistics({ ...point, n: 40, seed: 7919 * (first + i) ** 2 }) };
    });
  const folder = scratchFolder();
  writeIn(folder, 'earlier.csv', csvOf(own(1)));
  const { add } = start({ ...FILES_ONLY, referenceTable: 'earlier.csv' }, folder);
  expect(add(own(51), own(51)).simulations).toBe(150);
  expect(add(own(61)).simulations).toBe(160);
});

test('results of another project or model are refused, and nothing is added', () => {
  const { propose, add, project } = start();
  const rows = propose(20);
  const changed = (change) => [...rows.slice(0, 5), { ...rows[5], ...change }];
  for (const [faulty, message] of [
    [changed({ id: 21 }), /data row 6: no point with the id 21/],
    [changed({ mu: rows[5].mu + 1 }), /data row 6: “mu” is/],
    [changed({ n: 50 }), /the constant “n” is 50/],
    [rows.map(({ id, mean }) => ({ id, mean })), /no column “var”/],
    [rows.map(normalStatistics), /neither the column “id” nor the parameters/],
  ])
    expect(add(rows, faulty)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(sumlik(['propose', project, '--out', project]).status).toBe(2);
  expect(add(rows.slice(0, 1)).simulations).toBe(1);
});

test('the replicated workflow can be simulated elsewhere too, by id', () => {
  const { propose, add } = start({ ...FILES_ONLY, workflow: 'replicated', realizations: 60 });
  const rows = propose(1800);
  expect(new Set(rows.map(({ mu }) => mu)).size).toBeLessThanOrEqual(30);
  expect(add(rows.map(({ id, ...row }) => row)).stderr).toMatch(/needs the column “id”/);
  expect(Math.abs(add(rows).estimate.mu - 4.1)).toBeLessThan(0.5);
});

test('chunks are listed as Slurm reads them', () => {
  expect(arrayRanges([1, 2, 3, 5, 8, 9])).toBe('1-3,5,8-9');
});

test.runIf(process.platform !== 'win32').each(['command', 'formula'])(
  'a cluster’s folder for a %s gives the table that this computer would',
  (kind) => {
    const folder = scratchFolder();
    const simulator = kind === 'command' ? normalProgram(folder, '', "it's $HOME.cjs") : NORMAL_ANALYSIS.simulator;
    const { project, add } = start({ ...NORMAL_ANALYSIS, simulator, simulations: 128 }, folder);
    const cluster = join(folder, 'to the cluster');
    const exporting = ['propose', project, '--count', '64', '--cluster', cluster, '--chunks', '4', '--trust-command'];
    expect(sumlikJson(exporting)).toEqual({ points: 64, again: 0, chunks: 4 });
    expect(sumlik(exporting).stderr).toMatch(/already exists/);
    const twin = join(folder, 'twin.sumlik');
    copyFileSync(project, twin);
    const runTask = (task) => {
      const env = { ...process.env, SLURM_ARRAY_TASK_ID: String(task) };
      expect(spawnSync('bash', ['job.sbatch'], { cwd: cluster, env }).status).toBe(0);
    };
    [1, 3].forEach(runTask);
    const cut = readFileSync(join(cluster, 'results/chunk-0003.csv'), 'utf8').split('\n').slice(0, 9).join('\n');
    writeIn(cluster, 'results/chunk-0003.csv', cut);
    expect(add(cluster)).toMatchObject({
      simulations: 144,
      stderr: expect.stringMatching(/chunk-0003.csv has 8 rows for 16.*sbatch --array=2-4 job.sbatch/s),
    });
    [2, 3, 4].forEach(runTask);
    const { estimate, intervals } = sumlikJson(['resume', twin, '--trust-command']);
    expect(add(cluster)).toMatchObject({ simulations: 192, estimate, intervals });
    expect(start().add(cluster).stderr).toMatch(/made for another analysis/);
  },
);
