import { type Matrix, rowOf, zeros } from '../../shared/matrix.ts';
import { crossProduct, multiply } from '../kernels/dense.ts';
import { cholesky, inverseFromCholesky, subtract } from './linear.ts';
import { dot } from './summaries.ts';

/** Least squares on one design (rows × terms), for any number of targets. */
export class LeastSquares {
  private readonly design: Matrix;
  private readonly inverseGram: Matrix;

  constructor(design: Matrix) {
    const gram = crossProduct(design, design);
    // A trace of ridge keeps collinear terms harmless.
    for (let j = 0; j < gram.rows; j++) gram.values[j * gram.rows + j]! *= 1 + 1e-11;
    this.design = design;
    this.inverseGram = inverseFromCholesky(cholesky(gram));
  }

  coefficients(targets: Matrix): Matrix {
    return multiply(this.inverseGram, crossProduct(this.design, targets));
  }

  residuals(targets: Matrix): Matrix {
    return subtract(targets, multiply(this.design, this.coefficients(targets)));
  }

  /** Each row's prediction by the fit without it: y − e / (1 − h), with h the row's leverage. */
  leaveOneOut(targets: Matrix): Matrix {
    const { rows, columns, values } = this.residuals(targets);
    const weighted = multiply(this.design, this.inverseGram);
    const predictions = zeros(rows, columns);
    for (let i = 0; i < rows; i++) {
      const rest = Math.max(1e-6, 1 - dot(rowOf(weighted, i), rowOf(this.design, i)));
      for (let at = i * columns; at < (i + 1) * columns; at++)
        predictions.values[at] = targets.values[at]! - values[at]! / rest;
    }
    return predictions;
  }
}

/** Products of up to `degree` of the variables, the empty one first. Without `crossed`, only powers. */
export function monomials(variables: readonly number[], degree: number, crossed = true): number[][] {
  const terms: number[][] = [[]];
  for (const term of terms) {
    if (term.length === degree) break;
    const last = variables.indexOf(term.at(-1) ?? variables[0]!);
    const next = crossed || term.length === 0 ? variables.slice(last) : [term[0]!];
    terms.push(...next.map((variable) => [...term, variable]));
  }
  return terms;
}

/** A column for each term: the product of the columns of `variables` that it lists. */
export function expandTerms({ rows, columns, values }: Matrix, terms: readonly number[][]): Matrix {
  const design = zeros(rows, terms.length);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let t = 0; t < terms.length; t++) {
      const term = terms[t]!;
      let product = 1;
      for (let k = 0; k < term.length; k++) product *= values[i * columns + term[k]!]!;
      design.values[at++] = product;
    }
  }
  return design;
}

export function columnMeanSquares({ rows, columns, values }: Matrix): Float64Array {
  const totals = new Float64Array(columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) totals[j]! += values[i * columns + j]! ** 2;
  return totals.map((total) => total / rows);
}
