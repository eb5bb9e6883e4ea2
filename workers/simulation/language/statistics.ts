import type { StatisticName } from '../../../shared/language/functions.ts';
import {
  correlation,
  covariance,
  maximum,
  mean,
  minimum,
  quantile,
  quantileOfSorted,
  sorted,
  standardDeviation,
  sum,
  variance,
} from '../../numerics/summaries.ts';
import {
  asCondition,
  asNumber,
  asVector,
  type Builtin,
  concatenate,
  Fault,
  type Machine,
  mapValue,
  type Value,
} from './values.ts';

type Summary = (x: Float64Array) => Value;

const QUARTILES = Float64Array.of(0, 0.25, 0.5, 0.75, 1);

const hasMissing = (x: Float64Array): boolean => x.includes(Number.NaN);

function sampleOf(machine: Machine, value: Value, removeMissing: Value = false): Float64Array {
  const x = asVector(value);
  machine.charge(x.length);
  return asCondition(removeMissing) ? x.filter((element) => !Number.isNaN(element)) : x;
}

const ofOne =
  (summarise: Summary): Builtin =>
  (machine, x, removeMissing) =>
    summarise(sampleOf(machine, x, removeMissing));

const ofAll =
  (summarise: Summary): Builtin =>
  (machine, removeMissing, ...parts) =>
    summarise(sampleOf(machine, parts.length === 1 ? parts[0]! : concatenate(machine, parts), removeMissing));

function ofPair(summarise: (x: Float64Array, y: Float64Array) => number): Builtin {
  return (machine, first, second, removeMissing = false) => {
    const x = sampleOf(machine, first);
    const y = sampleOf(machine, second);
    if (x.length !== y.length) throw new Fault(`The two vectors differ in length: ${x.length} and ${y.length}.`);
    if (!asCondition(removeMissing)) return summarise(x, y);
    const complete = (_: number, i: number): boolean => !Number.isNaN(x[i]) && !Number.isNaN(y[i]);
    return summarise(x.filter(complete), y.filter(complete));
  };
}

const median = (x: Float64Array): number => (hasMissing(x) ? Number.NaN : quantile(x, 0.5));

function standardMoment(x: Float64Array, order: number): number {
  const centre = mean(x);
  let second = 0;
  let higher = 0;
  for (const value of x) {
    const square = (value - centre) * (value - centre);
    second += square;
    higher += square * (order === 3 ? value - centre : square);
  }
  return higher / x.length / (second / x.length) ** (order / 2);
}

function autocorrelation(x: Float64Array, lag: number): number {
  if (!(Number.isInteger(lag) && lag >= 0)) throw new Fault('lag must be a whole number, zero or more.');
  if (lag >= x.length) return Number.NaN;
  const centre = mean(x);
  let lagged = 0;
  for (let i = lag; i < x.length; i++) lagged += (x[i]! - centre) * (x[i - lag]! - centre);
  return lagged / (variance(x) * (x.length - 1));
}

const pairCovariance = ofPair(covariance);

export const STATISTICS: Record<StatisticName, Builtin> = {
  sum: ofAll(sum),
  prod: ofAll((x) => x.reduce((product, value) => product * value, 1)),
  min: ofAll(minimum),
  max: ofAll(maximum),
  range: ofAll((x) => Float64Array.of(minimum(x), maximum(x))),
  any: ofAll((x) => x.some(Boolean) || (hasMissing(x) && Number.NaN)),
  all: ofAll((x) => !x.includes(0) && (!hasMissing(x) || Number.NaN)),
  mean: (machine, value, trim, removeMissing) => {
    const x = sampleOf(machine, value, removeMissing);
    const share = asNumber(trim);
    if (!(share > 0) || hasMissing(x)) return mean(x);
    const cut = Math.floor(x.length * share);
    return share >= 0.5 ? median(x) : mean(sorted(x).subarray(cut, x.length - cut));
  },
  var: (machine, x, y, removeMissing) =>
    y === undefined ? variance(sampleOf(machine, x, removeMissing)) : pairCovariance(machine, x, y, removeMissing),
  sd: ofOne(standardDeviation),
  median: ofOne(median),
  quantile: (machine, value, probabilities, removeMissing) => {
    const x = sorted(sampleOf(machine, value, removeMissing));
    const missing = hasMissing(x);
    return mapValue(machine, probabilities ?? QUARTILES, (probability) => {
      if (!(probability >= 0 && probability <= 1)) throw new Fault('A quantile’s probability must be between 0 and 1.');
      return missing ? Number.NaN : quantileOfSorted(x, probability);
    });
  },
  IQR: ofOne((x) => (hasMissing(x) ? Number.NaN : quantile(x, 0.75) - quantile(x, 0.25))),
  mad: (machine, value, center, constant, removeMissing) => {
    const x = sampleOf(machine, value, removeMissing);
    const centre = center === undefined ? median(x) : asNumber(center);
    return asNumber(constant) * median(x.map((element) => Math.abs(element - centre)));
  },
  cor: ofPair(correlation),
  cov: pairCovariance,
  skewness: ofOne((x) => standardMoment(x, 3)),
  kurtosis: ofOne((x) => standardMoment(x, 4)),
  autocor: (machine, x, lag) => mapValue(machine, lag, (gap) => autocorrelation(sampleOf(machine, x), gap)),
};
