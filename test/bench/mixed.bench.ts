// Mixed models, as whole processes. The crossed model is also fitted by lme4, when R has it.
import { spawnSync } from 'node:child_process';
import { scratchFolder, writeIn } from '../support/cli.ts';
import { crossedData, csvOf, fieldData } from '../support/mixed.ts';
import { measured, printTable } from './measure.ts';

const folder = scratchFolder();

function run(columns, analysis) {
  const data = writeIn(folder, 'data.csv', csvOf(columns));
  const file = writeIn(folder, 'analysis.json', { kind: 'mixed-model', data, ...analysis });
  const outcome = measured(['run', file]);
  if (!outcome.result.converged) throw new Error(`${analysis.formula} did not converge`);
  return { ...outcome, data };
}

const rows = [];
function record(name, { seconds, cpuSeconds, gigabytes }, mostSeconds, mostGigabytes = Infinity) {
  const met = seconds <= mostSeconds && gigabytes <= mostGigabytes;
  const target = `${mostSeconds.toFixed(1)} s${mostGigabytes < Infinity ? `, ${mostGigabytes} GB` : ''}`;
  rows.push([name, seconds.toFixed(2), cpuSeconds.toFixed(2), gigabytes.toFixed(2), target, met ? 'met' : 'MISSED']);
  if (!met) process.exitCode = 1;
}

const gaussian = { formula: 'y ~ x + Matern(1 | east + north)' };
record('Gaussian Matérn, 500 sites', run(fieldData(500), gaussian), 1.2);
record('Gaussian Matérn, 1,000 sites', run(fieldData(1000), gaussian), 3.5);
record('Gaussian Matérn, 3,000 sites', run(fieldData(3000), gaussian), 60, 1.5);
record(
  'Poisson Matérn, 300 sites',
  run(fieldData(300), { formula: 'count ~ x + Matern(1 | east + north)', family: 'poisson' }),
  1.4,
);
record('1,000 sites, fit and 100 × 100 map', run(fieldData(1000), { ...gaussian, map: { size: 100 } }), 3);

for (const [a, b] of [
  [200, 50],
  [2000, 500],
]) {
  const formula = 'y ~ x + (1 | a) + (1 | b)';
  const ours = run(crossedData(100_000, a, b), { formula, method: 'REML' });
  const started = performance.now();
  const script = `cat(sprintf("%.6f", logLik(lme4::lmer(${formula}, read.csv(commandArgs(TRUE))))))`;
  const lme4 = spawnSync('Rscript', ['-e', script, ours.data], { encoding: 'utf8' });
  const seconds = (performance.now() - started) / 1000;
  if (lme4.status !== 0) {
    console.log('The comparison with lme4 is skipped, as R with lme4 was not found.');
    break;
  }
  if (!(Math.abs(Number(lme4.stdout) - ours.result.logLik) < 1e-3))
    throw new Error(`lme4 found ${lme4.stdout}, and Sumlik ${ours.result.logLik}`);
  record(`100,000 rows, ${a} × ${b} crossed (target: lme4)`, ours, seconds);
}

printTable(['Model', 'Seconds', 'CPU seconds', 'GB', 'Target', ''], rows);
