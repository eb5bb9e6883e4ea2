import { indices } from '../../shared/matrix.ts';

type Numbers = ArrayLike<number>;

export function sum(values: Numbers): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i]!;
  return total;
}

export function mean(values: Numbers): number {
  return sum(values) / values.length;
}

export function dot(x: Numbers, y: Numbers): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i]! * y[i]!;
  return total;
}

/** Divides by n − 1. */
export function covariance(x: Numbers, y: Numbers): number {
  if (x.length < 2) return Number.NaN;
  const meanX = mean(x);
  const meanY = x === y ? meanX : mean(y);
  let total = 0;
  for (let i = 0; i < x.length; i++) total += (x[i]! - meanX) * (y[i]! - meanY);
  return total / (x.length - 1);
}

export function variance(values: Numbers): number {
  return covariance(values, values);
}

export function standardDeviation(values: Numbers): number {
  return Math.sqrt(variance(values));
}

export function correlation(x: Numbers, y: Numbers): number {
  return covariance(x, y) / (standardDeviation(x) * standardDeviation(y));
}

export function minimum(values: Numbers): number {
  let least = Infinity;
  for (let i = 0; i < values.length; i++) least = Math.min(least, values[i]!);
  return least;
}

export function maximum(values: Numbers): number {
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) most = Math.max(most, values[i]!);
  return most;
}

/** The position of the first largest value, ignoring NaN; −1 when there is none. */
export function argMax(values: Numbers): number {
  let best = -1;
  for (let i = 0; i < values.length; i++) {
    if (best < 0 ? !Number.isNaN(values[i]) : values[i]! > values[best]!) best = i;
  }
  return best;
}

export function sorted(values: Numbers): Float64Array {
  return new Float64Array(values).sort();
}

/** R's type 7. */
export function quantileOfSorted(ascending: Numbers, probability: number): number {
  if (ascending.length === 0) return Number.NaN;
  const position = probability * (ascending.length - 1);
  const below = ascending[Math.floor(position)]!;
  const above = ascending[Math.ceil(position)]!;
  const share = position - Math.floor(position);
  return below === above ? below : (1 - share) * below + share * above;
}

export function quantile(values: Numbers, probability: number): number {
  return quantileOfSorted(sorted(values), probability);
}

/** The number of values in `ascending` that are below `value`. */
export function countBelow(ascending: Numbers, value: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Positions of the values from largest to smallest, ties in their first order. */
export function descendingOrder(values: Numbers): number[] {
  return indices(values.length).sort((a, b) => values[b]! - values[a]! || a - b);
}

export function logSumExp(values: Numbers): number {
  const top = maximum(values);
  if (!Number.isFinite(top)) return top;
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.exp(values[i]! - top);
  return top + Math.log(total);
}

export function clamp(value: number, lower: number, upper: number): number {
  return Math.min(Math.max(value, lower), upper);
}
