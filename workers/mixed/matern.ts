import digamma from '@stdlib/math-base-special-digamma';
import { logGamma } from '../numerics/special.ts';

/** Writes, for a scaled distance s > 0: the correlation, its derivative in log s, and its derivative in each shape. */
export type CorrelationFunction = (s: number, out: Float64Array) => void;

/**
 * 2^(1−ν) s^ν K_ν(s) / Γ(ν), as a Gamma mixture of Gaussian correlations:
 * ∫ exp(νt − eᵗ − s²e⁻ᵗ/4) dt / Γ(ν). The integrand dies doubly exponentially, so the trapezoid rule is exact to
 * rounding, nothing overflows, and the derivatives come from the same sum.
 */
export function maternFunction(nu: number): CorrelationFunction {
  const logScale = logGamma(nu);
  const meanLog = digamma(nu);
  return (s, out) => {
    const curvature = Math.hypot(nu, s);
    const step = 1 / Math.sqrt(20 + 2.5 * curvature);
    const peak = (nu + curvature) / 2;
    const logPeak = Math.log(peak);
    const pullAtPeak = (s / 2) * (s / 2 / peak);
    const top = peak + pullAtPeak;
    let total = 1;
    let totalPull = pullAtPeak;
    let totalShift = 0;
    for (let move = -step; move < 2 * step; move += 2 * step) {
      const ratio = Math.exp(move);
      for (let k = 1, growth = ratio, term = 1; term > 1e-17; k++, growth *= ratio) {
        const pull = pullAtPeak / growth;
        term = Math.exp(nu * k * move - peak * growth - pull + top);
        if (!(term > 0)) break;
        total += term;
        totalPull += term * pull;
        totalShift += term * k * move;
      }
    }
    const factor = step * Math.exp(nu * logPeak - top - logScale);
    out[0] = factor * total;
    out[1] = -2 * factor * totalPull;
    out[2] = factor * (totalShift + total * (logPeak - meanLog));
  };
}

/** The Matérn correlation at the scaled distance s = ρ·d, with smoothness ν. */
export function matern(s: number, nu: number): number {
  if (s === 0) return 1;
  const out = new Float64Array(3);
  maternFunction(nu)(s, out);
  return out[0]!;
}

/** (1 + s^shape)^(−longdep / shape). */
export function cauchyFunction(shape: number, longdep: number): CorrelationFunction {
  return (s, out) => {
    const power = s ** shape;
    const logBase = Math.log1p(power) / shape;
    const value = Math.exp(-longdep * logBase);
    const share = power / (1 + power);
    out[0] = value;
    out[1] = -longdep * share * value;
    out[2] = ((longdep * value) / shape) * (logBase - share * Math.log(s));
    out[3] = -logBase * value;
  };
}

const NODES_PER_UNIT = 64;
/** Smaller values would only feed slow subnormal numbers to the factorisation. */
const NEGLIGIBLE = 1e-30;

/**
 * Fills `outputs[k][i]` with the function's k-th value at s = exp(logDistances[i] + logScale). Many distances are served by
 * six-point interpolation in log s, good to about 1e-12. A distance of zero gives a correlation of 1.
 */
export function correlationsAt(
  correlation: CorrelationFunction,
  logDistances: Float64Array,
  logScale: number,
  outputs: readonly Float64Array[],
): void {
  let least = Number.POSITIVE_INFINITY;
  let most = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < logDistances.length; i++) {
    const x = logDistances[i]!;
    if (x < least && x > Number.NEGATIVE_INFINITY) least = x;
    if (x > most) most = x;
  }
  const out = new Float64Array(4);
  const evaluate = (x: number, targets: readonly Float64Array[], at: number): void => {
    if (x === Number.NEGATIVE_INFINITY) out.fill(0)[0] = 1;
    else correlation(Math.exp(x + logScale), out);
    for (let k = 0; k < targets.length; k++) targets[k]![at] = out[0]! < NEGLIGIBLE ? 0 : out[k]!;
  };
  const nodes = Math.ceil((most - least) * NODES_PER_UNIT) + 7;
  if (!(nodes > 0 && nodes < logDistances.length)) {
    for (let i = 0; i < logDistances.length; i++) evaluate(logDistances[i]!, outputs, i);
    return;
  }
  const tables = outputs.map(() => new Float64Array(nodes));
  for (let node = 0; node < nodes; node++) evaluate(least + (node - 2) / NODES_PER_UNIT, tables, node);
  tables.forEach((table, k) => {
    interpolate(quinticPieces(table), logDistances, least, k === 0 ? 1 : 0, outputs[k]!);
  });
}

/** For each interval, the six coefficients of the polynomial through the three nodes on either side. */
function quinticPieces(table: Float64Array): Float64Array {
  const pieces = new Float64Array(6 * (table.length - 5));
  for (let i = 0, at = 0; at < pieces.length; i++) {
    const centre = table[i + 2]!;
    const a = table[i]! - centre;
    const b = table[i + 1]! - centre;
    const d = table[i + 3]! - centre;
    const e = table[i + 4]! - centre;
    const f = table[i + 5]! - centre;
    pieces[at++] = centre;
    pieces[at++] = a / 20 - b / 2 + d - e / 4 + f / 30;
    pieces[at++] = (16 * (b + d) - a - e) / 24;
    pieces[at++] = (7 * e - a - b - 14 * d - f) / 24;
    pieces[at++] = (a + e - 4 * (b + d)) / 24;
    pieces[at++] = (f - a + 5 * (b - e) + 10 * d) / 120;
  }
  return pieces;
}

function interpolate(pieces: Float64Array, xs: Float64Array, least: number, atZero: number, out: Float64Array): void {
  for (let i = 0; i < xs.length; i++) {
    const position = (xs[i]! - least) * NODES_PER_UNIT;
    if (position < 0) {
      out[i] = atZero;
      continue;
    }
    const piece = position | 0;
    const t = position - piece;
    const at = 6 * piece;
    const high = pieces[at + 3]! + t * (pieces[at + 4]! + t * pieces[at + 5]!);
    out[i] = pieces[at]! + t * (pieces[at + 1]! + t * (pieces[at + 2]! + t * high));
  }
}
