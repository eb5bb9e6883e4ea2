// Simulated data for mixed models, and short ways to fit them.
import { specSchema } from '../../shared/mixed/analysis.ts';
import { publicResult } from '../../shared/mixed/public-result.ts';
import { fitModel } from '../../workers/mixed/fit.ts';
import { buildModel } from '../../workers/mixed/model.ts';
import { summarise } from '../../workers/mixed/summarise.ts';
import { Random } from '../../workers/numerics/random.ts';
import { drawGamma, drawPoisson } from '../../workers/numerics/variates.ts';

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** A table from an object of columns. */
export function tableOf(columns) {
  const entries = Object.entries(columns);
  return {
    rows: entries[0][1].length,
    columns: entries.map(([name, values]) =>
      values.some((value) => typeof value === 'string')
        ? { name, type: 'text', values }
        : { name, type: 'number', values: Float64Array.from(values, (value) => value ?? Number.NaN) },
    ),
  };
}

export function csvOf(columns) {
  const values = Object.values(columns);
  return `${Object.keys(columns)}\n${values[0].map((_, i) => `${values.map((column) => column[i])}\n`).join('')}`;
}

export function matrixTable(labels, element) {
  const columns = labels.map((name, j) => ({
    name,
    type: 'number',
    values: Float64Array.from(labels, (_, i) => element(i, j)),
  }));
  return { rows: labels.length, columns: [{ name: '', type: 'text', values: labels }, ...columns] };
}

/** Settings that fix parameters, from an object of names and values. */
export const fixing = (values) =>
  Object.entries(values).flatMap(([name, given]) =>
    Array.isArray(given)
      ? given.map((value, at) => ({ role: 'fixed', name, [name === 'lambda' ? 'term' : 'element']: at, value }))
      : { role: 'fixed', name, value: given },
  );

export const modelOf = (spec, columns, matrices = {}) =>
  buildModel(specSchema.parse(spec), { data: tableOf(columns), ...matrices });
export const fitOf = (spec, columns, matrices) => fitModel(modelOf(spec, columns, matrices));
export const resultOf = (spec, columns, matrices) => publicResult(summarise(fitOf(spec, columns, matrices)), {});

/** Sites in a square of side 10 with a Matérn field (ν = 1, ρ = 1) made of random waves, and responses that follow it. */
export function fieldData(sites, seed = 1) {
  const random = new Random(seed, 'field');
  const waves = times(1500, () => {
    const scale = 1 / Math.sqrt(2 * drawGamma(random, 1));
    return [scale * random.normal(), scale * random.normal(), 2 * Math.PI * random.uniform()];
  });
  const [east, north] = [0, 1].map(() => times(sites, () => 10 * random.uniform()));
  const x = times(sites, () => random.normal());
  const field = times(
    sites,
    (i) => waves.reduce((sum, [a, b, c]) => sum + Math.cos(a * east[i] + b * north[i] + c), 0) / Math.sqrt(750),
  );
  return {
    east,
    north,
    x,
    y: field.map((effect, i) => 1 + 0.5 * x[i] + effect + 0.4 * random.normal()),
    count: field.map((effect, i) => drawPoisson(random, Math.exp(1 + 0.3 * x[i] + 0.7 * effect))),
  };
}

export function crossedData(rows, levelsOfA, levelsOfB, seed = 1) {
  const random = new Random(seed, 'crossed');
  const [ofA, ofB] = [levelsOfA, levelsOfB].map((levels) => times(levels, () => random.normal()));
  const [a, b] = [levelsOfA, levelsOfB].map((levels) => times(rows, () => random.below(levels)));
  const x = times(rows, () => random.normal());
  return { a, b, x, y: x.map((value, i) => 2 + value + ofA[a[i]] + 0.6 * ofB[b[i]] + random.normal()) };
}
