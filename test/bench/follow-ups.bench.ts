// The time of a bootstrap, and the uniformity of p-values under the null. Each data set gets a whole analysis.
import { join } from 'node:path';
import { Pool } from '../../main/workflow/pool.ts';
import { indices } from '../../shared/matrix.ts';
import { Random } from '../../workers/numerics/random.ts';
import { mean, variance } from '../../workers/numerics/summaries.ts';
import { ROOT } from '../support/cli.ts';
import { distanceFromUniform } from '../support/follow-ups.ts';
import { NORMAL_ANALYSIS } from '../support/normal-model.ts';
import { printTable } from './measure.ts';

// Starting a process for each data set would take longer than its analysis. The workflow expects to be bundled in dist.
globalThis.__dirname = join(ROOT, 'dist');
const { Project } = await import('../../main/store/project.ts');
const { runFollowUps } = await import('../../main/workflow/likelihood/follow-ups.ts');
const { likelihoodWorkflow } = await import('../../main/workflow/likelihood/index.ts');

const DATA_SETS = Number(process.env.DATA_SETS ?? 200);
const SIMULATIONS = Number(process.env.SIMULATIONS ?? 2000);
const TRUTH = { mu: 4, s2: 1.2 };

const pool = new Pool(join(ROOT, 'dist/tasks'));
const project = Project.create();
const job = { project, pool, signal: new AbortController().signal, commandTrusted: false, report() {}, saved() {} };

async function analyse(json) {
  const id = await likelihoodWorkflow.load(job, { json, source: 'benchmark', folder: ROOT }, 'benchmark');
  await likelihoodWorkflow.run(job, id);
  return id;
}

const fitted = await analyse(NORMAL_ANALYSIS);
const times = [];
for (const [name, request] of Object.entries({
  'Bootstrap intervals, 199 replicates': { bootstrapIntervals: 199 },
  'Bootstrap intervals, 999 replicates': { bootstrapIntervals: 999 },
  'Test, 199 replicates': { tests: [{ null: [{ name: 'mu', value: '4.3' }], bootstrap: 199 }] },
  'Coverage, 500 data sets': { coverage: 500 },
})) {
  const analysis = project.analyses.get(fitted);
  project.analyses.update(fitted, { ...analysis, followUps: { ...analysis.followUps, ...request } });
  const [started, cpu] = [performance.now(), process.cpuUsage()];
  await runFollowUps(job, fitted);
  const { user, system } = process.cpuUsage(cpu);
  times.push([name, ((performance.now() - started) / 1000).toFixed(2), ((user + system) / 1e6).toFixed(2)]);
}
printTable(['Two parameters, 5,000 simulations', 'Seconds', 'CPU seconds'], times);

const tests = await pool.each(indices(DATA_SETS), async (seed) => {
  const random = new Random(seed, 'benchmark data');
  const x = indices(NORMAL_ANALYSIS.constants.n).map(() => TRUTH.mu + Math.sqrt(TRUTH.s2) * random.normal());
  const id = await analyse({
    ...NORMAL_ANALYSIS,
    seed,
    simulations: SIMULATIONS,
    observed: { mean: mean(x), var: variance(x) },
    tests: [{ null: { mu: TRUTH.mu }, bootstrap: 199 }],
  });
  return likelihoodWorkflow.result(project, id).json.tests[0];
});
await pool.close();

printTable(
  [
    `${DATA_SETS} data sets under the null, ${SIMULATIONS} simulations each`,
    'p ≤ 0.05',
    'p ≤ 0.1',
    'p ≤ 0.5',
    'KS distance',
  ],
  ['pValue', 'bartlettPValue', 'bootstrapPValue'].map((kind) => {
    const pValues = tests.map((test) => test[kind]);
    const shares = [0.05, 0.1, 0.5].map((level) => pValues.filter((pValue) => pValue <= level).length / DATA_SETS);
    return [kind, ...[...shares, distanceFromUniform(pValues)].map((value) => value.toFixed(3))];
  }),
);
console.log(`Uniform p-values exceed a distance of ${(1.36 / Math.sqrt(DATA_SETS)).toFixed(3)} one time in twenty.`);
