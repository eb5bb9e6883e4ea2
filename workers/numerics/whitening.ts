import { indices, type Matrix } from '../../shared/matrix.ts';
import { multiply } from '../kernels/dense.ts';
import { columnMeanSquares, expandTerms, monomials } from './least-squares.ts';
import { centred, cholesky, columnMeans, covarianceMatrix, invertLower, transpose } from './linear.ts';

/** x = centre + root · z, where z has mean zero and the identity as its covariance. */
export interface Whitening {
  centre: Float64Array;
  root: Matrix;
}

export function whiteningOf(data: Matrix): Whitening {
  const covariance = covarianceMatrix(data);
  // A statistic with no noise of its own would otherwise be whitened by its rounding error.
  for (let j = 0; j < data.columns; j++) covariance.values[j * data.columns + j]! *= 1 + 1e-7;
  return { centre: columnMeans(data), root: cholesky(covariance) };
}

export function whitened(data: Matrix, { centre, root }: Whitening = whiteningOf(data)): Matrix {
  return multiply(centred(data, centre), transpose(invertLower(root)));
}

export function standardised(data: Matrix): Matrix {
  const deviations = centred(data);
  const scales = columnMeanSquares(deviations).map((square) => Math.sqrt(square) || 1);
  const { rows, columns, values } = deviations;
  for (let i = 0, at = 0; i < rows; i++) for (let j = 0; j < columns; j++) values[at++]! /= scales[j]!;
  return deviations;
}

/** A regression design that is a polynomial in the columns of `data`, with an intercept. */
export function polynomialDesign(data: Matrix, degree: number, crossed: boolean): Matrix {
  return expandTerms(standardised(data), monomials(indices(data.columns), degree, crossed));
}
