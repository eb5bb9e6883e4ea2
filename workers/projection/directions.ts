import {
  columnOf,
  fromColumns,
  indices,
  joinColumns,
  type Matrix,
  selectColumns,
  selectRows,
  thinned,
} from '../../shared/matrix.ts';
import { multiply } from '../kernels/dense.ts';
import { LeastSquares } from '../numerics/least-squares.ts';
import { covarianceMatrix, invertLower, subtract, symmetricEigen, transpose } from '../numerics/linear.ts';
import { variance } from '../numerics/summaries.ts';
import { polynomialDesign, whitened, whiteningOf } from '../numerics/whitening.ts';

const SAMPLE_SIZE = 4000;

/**
 * The combinations of predictions that are worth modelling, as targets × combinations, the best predicted first.
 * On a ridge several predictions say the same thing, and their differences hold only noise and traces of the
 * held-out rows, which a mixture would mistake for information. So a combination is kept only if it cuts the error
 * left by `modelled`, and by the combinations before it, by `leastGain`.
 */
export function informativeDirections(
  targets: Matrix,
  predictions: Matrix,
  modelled: Matrix,
  leastGain: number,
): Matrix {
  const rows = thinned(indices(targets.rows), SAMPLE_SIZE);
  const toWhite = transpose(invertLower(whiteningOf(targets).root));
  const { eigenvectors } = symmetricEigen(covarianceMatrix(multiply(subtract(targets, predictions), toWhite)));
  const directions = multiply(toWhite, eigenvectors);
  const actual = multiply(selectRows(targets, rows), directions);
  const predicted = multiply(selectRows(predictions, rows), directions);
  const errors = subtract(actual, predicted);
  let known = selectRows(modelled, rows);
  const kept: Float64Array[] = [];
  for (const j of indices(targets.columns).reverse()) {
    const target = selectColumns(actual, [j]);
    const error = variance(columnOf(errors, j));
    if (known.columns > 0) {
      const design = polynomialDesign(whitened(known), known.columns === 1 ? 5 : 3, known.columns <= 3);
      const unexplained =
        variance(new LeastSquares(design).residuals(target).values) * (1 + design.columns / rows.length);
      if (!(error < (1 - leastGain) * unexplained)) continue;
    }
    kept.push(columnOf(directions, j));
    known = joinColumns(known, selectColumns(predicted, [j]));
  }
  return fromColumns(kept, targets.columns);
}
