// An imported table of 130 statistics and 7 parameters, with no simulator, at two sizes.
import { appendFileSync } from 'node:fs';
import { indices } from '../../shared/matrix.ts';
import { Random } from '../../workers/numerics/random.ts';
import { scratchFolder, writeIn } from '../support/cli.ts';
import { average, intervalError, intervalsOf } from '../support/exact-intervals.ts';
import { measured, printTable } from './measure.ts';

const [PARAMETERS, STATISTICS, NOISE] = [7, 130, 0.35];
const names = {
  parameters: indices(PARAMETERS).map((j) => `p${j}`),
  statistics: indices(STATISTICS).map((j) => `s${j}`),
};
/** Statistic j measures parameter j mod 7 with normal noise, and every third is seen through exp. */
const seen = (value, j) => (j % 3 ? value : Math.exp(value));

function measureSize(rows) {
  const folder = scratchFolder();
  const random = new Random(1, 'scale');
  const measurements = (point) => indices(STATISTICS).map((j) => point[j % PARAMETERS] + NOISE * random.normal());
  const real = measurements(names.parameters.map(() => 0.5));
  const table = writeIn(folder, 'table.csv', `${[...names.parameters, ...names.statistics]}\n`);
  for (let written = 0; written < rows; written += 1000) {
    const lines = indices(1000).map(() => {
      const point = names.parameters.map(() => random.uniform());
      return `${[...point, ...measurements(point).map(seen)].map((value) => value.toFixed(5))}\n`;
    });
    appendFileSync(table, lines.join(''));
  }
  const parameters = Object.fromEntries(names.parameters.map((name) => [name, { lower: 0, upper: 1 }]));
  const observed = Object.fromEntries(names.statistics.map((name, j) => [name, seen(real[j], j)]));
  const { result, seconds, gigabytes } = measured([
    'run',
    writeIn(folder, 'analysis.json', { kind: 'summary-likelihood', parameters, observed, referenceTable: 'table.csv' }),
  ]);
  const exact = indices(PARAMETERS).map((p) => {
    const own = real.filter((_, j) => j % PARAMETERS === p);
    return [-1, 1].map((sign) => average(own) + (sign * 1.96 * NOISE) / Math.sqrt(own.length));
  });
  return [
    rows,
    seconds.toFixed(1),
    gigabytes.toFixed(2),
    intervalError(intervalsOf(parameters, result), exact).toFixed(3),
  ];
}

printTable(['Rows', 'Seconds', 'GB', 'Interval error'], [20_000, 200_000].map(measureSize));
