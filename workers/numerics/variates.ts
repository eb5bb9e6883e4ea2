import type { Random } from './random.ts';

/** Gamma with scale 1, by the method of Marsaglia and Tsang (2000). */
export function drawGamma(random: Random, shape: number): number {
  if (!(shape > 0 && shape < Infinity)) return shape === 0 ? 0 : Number.NaN;
  if (shape < 1) return drawGamma(random, shape + 1) * random.uniform() ** (1 / shape);
  const d = shape - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const z = random.normal();
    const root = 1 + c * z;
    if (root <= 0) continue;
    const v = root * root * root;
    const u = random.uniform();
    if (u < 1 - 0.0331 * z * z * z * z || Math.log(u) < (z * z) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}

export function drawBeta(random: Random, a: number, b: number): number {
  if (a >= 1 && b >= 1) {
    const x = drawGamma(random, a);
    return x / (x + drawGamma(random, b));
  }
  if (!(a > 0 && b > 0)) return Number.NaN;
  // In logs, since gamma draws of small shape underflow.
  const logDraw = (shape: number): number => Math.log(drawGamma(random, shape + 1)) - random.exponential() / shape;
  return 1 / (1 + Math.exp(logDraw(b) - logDraw(a)));
}

/** Below this mean, counts are drawn by inversion; above it the problem is first split by an order statistic. */
const INVERSION_MEAN = 30;

export function drawBinomial(random: Random, size: number, probability: number): number {
  if (!(Number.isInteger(size) && size >= 0 && probability >= 0 && probability <= 1)) return Number.NaN;
  if (probability > 0.5) return size - drawBinomial(random, size, 1 - probability);
  if (size * probability > INVERSION_MEAN) {
    // The rank-th smallest of `size` uniforms is Beta(rank, size + 1 − rank); those on either side stay uniform.
    const rank = Math.floor(size * probability);
    const pivot = drawBeta(random, rank, size + 1 - rank);
    return pivot <= probability
      ? rank + drawBinomial(random, size - rank, (probability - pivot) / (1 - pivot))
      : drawBinomial(random, rank - 1, probability / pivot);
  }
  const odds = probability / (1 - probability);
  let mass = Math.exp(size * Math.log1p(-probability));
  let count = 0;
  for (let u = random.uniform() - mass; u > 0 && count < size && mass > 0; u -= mass) {
    mass *= (odds * (size - count)) / ++count;
  }
  return count;
}

export function drawPoisson(random: Random, mean: number): number {
  if (!(mean >= 0 && mean < Infinity)) return Number.NaN;
  if (mean > INVERSION_MEAN) {
    // The rank-th event of a unit Poisson process comes at a Gamma(rank) time; earlier ones are uniform before it.
    const rank = Math.floor(mean);
    const time = drawGamma(random, rank);
    return time <= mean ? rank + drawPoisson(random, mean - time) : drawBinomial(random, rank - 1, mean / time);
  }
  let mass = Math.exp(-mean);
  let count = 0;
  for (let u = random.uniform() - mass; u > 0 && mass > 0; u -= mass) mass *= mean / ++count;
  return count;
}

export function drawNegativeBinomial(random: Random, size: number, mean: number): number {
  if (!(size > 0)) return Number.NaN;
  return drawPoisson(random, size === Infinity ? mean : (drawGamma(random, size) * mean) / size);
}
