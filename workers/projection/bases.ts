import type { Basis } from '../../shared/likelihood/surface.ts';
import { indices, type Matrix, thinned, zeros } from '../../shared/matrix.ts';
import { normalCdf } from '../numerics/special.ts';
import { clamp, countBelow, mean, quantileOfSorted, sorted, standardDeviation } from '../numerics/summaries.ts';

const SAMPLE_SIZE = 1000;
const SCORES = indices(17).map((i) => (i - 8) * 0.4);
const SCORE_LEVELS = SCORES.map(normalCdf);

/** Ranks through Φ⁻¹, interpolated between a few quantiles. A value that many rows share gets its middle score. */
function scoreBasis(statistic: number, ascending: Float64Array): Basis {
  const quantiles = SCORE_LEVELS.map((level) => quantileOfSorted(ascending, level));
  const knots = Float64Array.from(new Set(quantiles));
  const scores = knots.map((knot) => (SCORES[quantiles.indexOf(knot)]! + SCORES[quantiles.lastIndexOf(knot)]!) / 2);
  return { kind: 'score', statistic, knots, scores };
}

/** Values far out in a heavy tail are pulled in, so that single rows cannot steer a regression. */
function standardBasis(kind: 'plain' | 'log', statistic: number, ascending: Float64Array): Basis {
  const low = quantileOfSorted(ascending, 0.02);
  const high = quantileOfSorted(ascending, 0.98);
  const reach = high - low || ascending.at(-1)! - ascending[0]!;
  const [lower, upper] = [low - reach, high + reach];
  const kept = ascending.map((value) => clamp(value, lower, upper));
  return { kind, statistic, lower, upper, centre: mean(kept), scale: standardDeviation(kept) || 1 };
}

/** The forms in which a statistic may enter a regression; its normal score comes first. */
export function basesOf(statistic: number, column: Float64Array): Basis[] {
  const ascending = sorted(thinned(column, SAMPLE_SIZE));
  const bases = [scoreBasis(statistic, ascending), standardBasis('plain', statistic, ascending)];
  if (ascending[0]! > 0 && ascending.at(-1)! > 2 * ascending[0]!)
    bases.push(standardBasis('log', statistic, ascending.map(Math.log)));
  return bases;
}

function basisValue(basis: Basis, value: number): number {
  if (basis.kind !== 'score') {
    const x = basis.kind === 'log' ? Math.log(Math.max(0, value)) : value;
    return (clamp(x, basis.lower, basis.upper) - basis.centre) / basis.scale;
  }
  const { knots, scores } = basis;
  const above = countBelow(knots, value);
  if (above === 0 || above === knots.length) return scores[Math.max(0, above - 1)]!;
  const share = (value - knots[above - 1]!) / (knots[above]! - knots[above - 1]!);
  return scores[above - 1]! + share * (scores[above]! - scores[above - 1]!);
}

export function evaluateBases(bases: readonly Basis[], { rows, columns, values }: Matrix): Matrix {
  const result = zeros(rows, bases.length);
  for (let i = 0, at = 0; i < rows; i++) {
    for (const basis of bases) result.values[at++] = basisValue(basis, values[i * columns + basis.statistic]!);
  }
  return result;
}
