// Interval error, time and honesty of the precision, on models with exact answers. MODELS=regex picks some.
import { scratchFolder, writeIn } from '../support/cli.ts';
import { average, DROP_95, intervalError, intervalsOf } from '../support/exact-intervals.ts';
import { EXACT_MODELS, exactCase } from '../support/exact-models.ts';
import { measured, printTable } from './measure.ts';

const DATA_SETS = { normal: 10, covariance3: 2, covariance5: 1 };
const rootMeanSquare = (values) => Math.sqrt(average(values.map((value) => value * value)));

function measureCase(name, seed) {
  const { analysis, likelihood, exact } = exactCase(name, seed);
  const run = measured(['run', writeIn(scratchFolder(), 'analysis.json', analysis)]);
  const ends = Object.values(run.result.intervalEnds).flat();
  const top = likelihood(Object.values(run.result.estimate));
  return {
    ...run,
    error: intervalError(intervalsOf(analysis.parameters, run.result), exact().intervals),
    actual: ends.map(({ point }) => top - likelihood(point) - DROP_95),
    reported: ends.map(({ ratioError }) => ratioError),
  };
}

const rows = Object.entries(EXACT_MODELS)
  .filter(([name]) => new RegExp(process.env.MODELS ?? '').test(name))
  .map(([name, { parameters, statistics, simulations }]) => {
    // Seeds from 201 on: the engine's constants were chosen with others.
    const runs = Array.from({ length: DATA_SETS[name] ?? 5 }, (_, i) => measureCase(name, 201 + i));
    const mean = (field, digits) => average(runs.map((run) => run[field])).toFixed(digits);
    const spread = (field) => rootMeanSquare(runs.flatMap((run) => run[field])).toFixed(2);
    const size = `${Object.keys(parameters).length}, ${Object.keys(statistics).length}, ${simulations}`;
    return [
      name,
      size,
      runs.length,
      mean('error', 3),
      mean('seconds', 2),
      mean('gigabytes', 2),
      spread('actual'),
      spread('reported'),
    ];
  });
printTable(['Model', 'Size', 'Data sets', 'Interval error', 'Seconds', 'GB', 'Ratio error', 'Reported'], rows);
