// A test against its exact value, the time of a bootstrap, and the uniformity of p-values under the null.
// For the last, each data set gets a whole analysis.
import { join } from 'node:path';
import betainc from '@stdlib/math-base-special-betainc';
import { Project } from '../../main/store/project.ts';
import { runFollowUps } from '../../main/workflow/likelihood/follow-ups.ts';
import { likelihoodWorkflow } from '../../main/workflow/likelihood/index.ts';
import { Pool } from '../../main/workflow/pool.ts';
import { indices } from '../../shared/matrix.ts';
import { Random } from '../../workers/numerics/random.ts';
import { mean, variance } from '../../workers/numerics/summaries.ts';
import { ROOT } from '../support/cli.ts';
import { distanceFromUniform } from '../support/follow-ups.ts';
import { NORMAL_ANALYSIS } from '../support/normal-model.ts';
import { printTable } from './measure.ts';

// Starting a process for each data set would take longer than its analysis.
const DATA_SETS = Number(process.env.DATA_SETS ?? 200);
const SIMULATIONS = Number(process.env.SIMULATIONS ?? 1000);
const TRUTH = { mu: 4, s2: 1.2 };

const pool = new Pool(join(ROOT, 'dist/tasks'));
const project = Project.create();
const job = { project, pool, signal: new AbortController().signal, commandTrusted: false, report() {}, saved() {} };

async function analyse(json) {
  const id = await likelihoodWorkflow.load(job, { json, source: 'benchmark', folder: ROOT }, 'benchmark');
  await likelihoodWorkflow.run(job, id);
  return id;
}

const observed = { mean: 4.0323723, var: 1.5457533 };
const fitted = await analyse({
  ...NORMAL_ANALYSIS,
  parameters: { mu: { lower: 2.8, upper: 5.2 }, s2: { lower: 0.4, upper: 2.4 } },
  observed,
  derived: { sd: 'sqrt(s2)' },
  tests: [{ null: { mu: 4.3 } }],
});
const first = likelihoodWorkflow.result(project, fitted).json;
const exact = 40 * Math.log(1 + (4.3 - observed.mean) ** 2 / (0.975 * observed.var));
const ends = ({ lower, upper }, change) =>
  [lower, upper].map((end) => (end === null ? 'open' : change(end).toFixed(4))).join(' to ');
printTable(
  ['Normal model', 'Found', 'Expected'],
  [
    ['Statistic for mu = 4.3', first.tests[0].statistic.toFixed(3), exact.toFixed(3)],
    [
      'Interval of sd, against the root of that of s2',
      ends(first.derived.sd, Number),
      ends(first.intervals.s2, Math.sqrt),
    ],
  ],
);

const times = [];
for (const [name, request] of Object.entries({
  'Bootstrap intervals, 199 replicates': { bootstrapIntervals: 199 },
  'Bootstrap intervals, 999 replicates': { bootstrapIntervals: 999 },
  'Test, 199 replicates': { tests: [{ null: [{ name: 'mu', value: '4.3' }], bootstrap: 199 }] },
  'Coverage, 500 data sets': { coverage: 500 },
})) {
  const analysis = project.analyses.get(fitted);
  project.analyses.update(fitted, { ...analysis, followUps: { ...analysis.followUps, derived: [], ...request } });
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
  // Student's test shows how far these very data sets are from uniform by chance.
  const exactPValue = betainc(39 / (39 + (40 * (mean(x) - TRUTH.mu) ** 2) / variance(x)), 39 / 2, 0.5);
  return { ...likelihoodWorkflow.result(project, id).json.tests[0], exactPValue };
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
  ['exactPValue', 'pValue', 'bartlettPValue', 'bootstrapPValue'].map((kind) => {
    const pValues = tests.map((test) => test[kind]);
    const shares = [0.05, 0.1, 0.5].map((level) => pValues.filter((pValue) => pValue <= level).length / DATA_SETS);
    return [kind, ...[...shares, distanceFromUniform(pValues)].map((value) => value.toFixed(3))];
  }),
);
console.log(`Uniform p-values exceed a distance of ${(1.36 / Math.sqrt(DATA_SETS)).toFixed(3)} one time in twenty.`);
