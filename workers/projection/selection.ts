import { joinColumns, type Matrix } from '../../shared/matrix.ts';
import { covarianceMatrix, inverseFromCholesky, tryCholesky } from '../numerics/linear.ts';
import { chiSquareQuantile } from '../numerics/special.ts';
import { whitened } from '../numerics/whitening.ts';

/** The number of useless terms that may be expected to get in by chance. */
const FALSE_ENTRIES = 0.05;
const ROWS_PER_TERM = 8;

/**
 * Forward selection of columns of `design`, for all targets at once. A term is judged against the covariance of the
 * current residuals, so a gain in a direction that is already well predicted counts as much as any other.
 */
export function selectTerms(design: Matrix, targets: Matrix, entryGain?: number): number[] {
  const { rows, columns: terms } = design;
  const p = targets.columns;
  const size = terms + p;
  const covariance = covarianceMatrix(joinColumns(design, whitened(targets))).values;
  const original = Float64Array.from({ length: terms }, (_, j) => covariance[j * size + j]!);
  const threshold = entryGain ?? chiSquareQuantile(1 - FALSE_ENTRIES / terms, p);
  const variances = original.slice();
  /** Per term and then per target: what is left of its covariance with each target. */
  const withTargets = new Float64Array(size * p).map(
    (_, at) => covariance[Math.floor(at / p) * size + terms + (at % p)]!,
  );
  const chosen: number[] = [];
  const factors: Float64Array[] = [];
  while (chosen.length < rows / ROWS_PER_TERM) {
    const root = tryCholesky({ rows: p, columns: p, values: withTargets.slice(terms * p) });
    if (!root) break;
    const precision = inverseFromCholesky(root).values;
    let best = -1;
    let bestGain = threshold / (rows - chosen.length);
    for (let j = 0; j < terms; j++) {
      if (!(variances[j]! > 1e-8 * original[j]!) || original[j]! < 1e-12) continue;
      let gain = 0;
      for (let a = 0; a < p; a++) {
        for (let b = 0; b < p; b++) gain += withTargets[j * p + a]! * precision[a * p + b]! * withTargets[j * p + b]!;
      }
      if (gain / variances[j]! > bestGain) [best, bestGain] = [j, gain / variances[j]!];
    }
    if (best < 0) break;
    // One more column of the Cholesky factor removes the new term from everything else.
    const factor = covariance.slice(best * size, (best + 1) * size);
    for (const earlier of factors) for (let j = 0; j < size; j++) factor[j]! -= earlier[best]! * earlier[j]!;
    const scale = Math.sqrt(variances[best]!);
    for (let j = 0; j < size; j++) factor[j]! /= scale;
    for (let j = 0; j < size; j++) {
      if (j < terms) variances[j]! -= factor[j]! ** 2;
      for (let a = 0; a < p; a++) withTargets[j * p + a]! -= factor[j]! * factor[terms + a]!;
    }
    factors.push(factor);
    chosen.push(best);
  }
  return chosen;
}
