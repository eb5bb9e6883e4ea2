// Linear algebra on small matrices. Products of large ones are in ../kernels.
import { indices, type Matrix, selectColumns, selectRows, zeros } from '../../shared/matrix.ts';
import { crossProduct } from '../kernels/dense.ts';
import { descendingOrder } from './summaries.ts';

export function identity(n: number, diagonal = 1): Matrix {
  const matrix = zeros(n, n);
  for (let i = 0; i < n; i++) matrix.values[i * n + i] = diagonal;
  return matrix;
}

export function transpose({ rows, columns, values }: Matrix): Matrix {
  const result = zeros(columns, rows);
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < columns; j++) result.values[j * rows + i] = values[i * columns + j]!;
  return result;
}

export function scaled(matrix: Matrix, factor: number): Matrix {
  return { ...matrix, values: matrix.values.map((value) => value * factor) };
}

export function subtract(a: Matrix, b: Matrix): Matrix {
  return { ...a, values: a.values.map((value, at) => value - b.values[at]!) };
}

export function submatrix(matrix: Matrix, rows: readonly number[], columns = rows): Matrix {
  return selectColumns(selectRows(matrix, rows), columns);
}

/** A x. */
export function apply({ rows, columns, values }: Matrix, x: ArrayLike<number>): Float64Array {
  const result = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    let total = 0;
    for (let j = 0; j < columns; j++) total += values[i * columns + j]! * x[j]!;
    result[i] = total;
  }
  return result;
}

/** The lower triangular L with L Lᵀ = A, or undefined when A is not positive definite. */
export function tryCholesky({ rows: n, values }: Matrix): Matrix | undefined {
  const lower = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = values[i * n + j]!;
      for (let k = 0; k < j; k++) rest -= lower[i * n + k]! * lower[j * n + k]!;
      if (j === i && !(rest > 0)) return undefined;
      lower[i * n + j] = j < i ? rest / lower[j * n + j]! : Math.sqrt(rest);
    }
  }
  return { rows: n, columns: n, values: lower };
}

/** The Cholesky factor of a covariance, whose diagonal is raised a little if rounding has made it singular. */
export function cholesky(covariance: Matrix): Matrix {
  let lower = tryCholesky(covariance);
  for (let ridge = 1e-12; !lower && ridge < 1; ridge *= 100) {
    const raised = covariance.values.map((value, at) =>
      at % (covariance.rows + 1) ? value : value * (1 + ridge) + 1e-100,
    );
    lower = tryCholesky({ ...covariance, values: raised });
  }
  if (!lower) throw new Error('A covariance matrix is not positive definite.');
  return lower;
}

/** log det(L Lᵀ). */
export function logDeterminant({ rows: n, values }: Matrix): number {
  let half = 0;
  for (let i = 0; i < n; i++) half += Math.log(values[i * n + i]!);
  return 2 * half;
}

export function invertLower({ rows: n, values }: Matrix): Matrix {
  const inverse = zeros(n, n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = Number(i === j);
      for (let k = j; k < i; k++) rest -= values[i * n + k]! * inverse.values[k * n + j]!;
      inverse.values[i * n + j] = rest / values[i * n + i]!;
    }
  }
  return inverse;
}

/** (L Lᵀ)⁻¹. */
export function inverseFromCholesky(lower: Matrix): Matrix {
  const { rows: n, values } = invertLower(lower);
  const inverse = zeros(n, n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let total = 0;
      for (let k = i; k < n; k++) total += values[k * n + i]! * values[k * n + j]!;
      inverse.values[i * n + j] = total;
      inverse.values[j * n + i] = total;
    }
  }
  return inverse;
}

/** Solves L Lᵀ x = b. */
export function solveCholesky({ rows: n, values }: Matrix, b: ArrayLike<number>): Float64Array {
  const x = new Float64Array(b);
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < i; k++) x[i]! -= values[i * n + k]! * x[k]!;
    x[i]! /= values[i * n + i]!;
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) x[i]! -= values[k * n + i]! * x[k]!;
    x[i]! /= values[i * n + i]!;
  }
  return x;
}

export function columnMeans({ rows, columns, values }: Matrix): Float64Array {
  const totals = new Float64Array(columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) totals[j]! += values[i * columns + j]!;
  return totals.map((total) => total / rows);
}

export function centred(matrix: Matrix, centre = columnMeans(matrix)): Matrix {
  const { rows, columns, values } = matrix;
  const result = zeros(rows, columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) result.values[i * columns + j] = values[i * columns + j]! - centre[j]!;
  }
  return result;
}

/** The covariance of the columns, dividing by n. */
export function covarianceMatrix(data: Matrix): Matrix {
  const deviations = centred(data);
  return scaled(crossProduct(deviations, deviations), 1 / data.rows);
}

/** Eigenvalues from largest to smallest, with eigenvectors as columns, by Jacobi's rotations. */
export function symmetricEigen(matrix: Matrix): { eigenvalues: Float64Array; eigenvectors: Matrix } {
  const n = matrix.rows;
  const a = matrix.values.slice();
  const vectors = identity(n);
  const rotate = (
    values: Float64Array,
    first: number,
    second: number,
    step: number,
    cos: number,
    sin: number,
  ): void => {
    for (let k = 0; k < n * step; k += step) {
      const x = values[first + k]!;
      const y = values[second + k]!;
      values[first + k] = cos * x - sin * y;
      values[second + k] = sin * x + cos * y;
    }
  };
  for (let sweep = 0, rotated = true; rotated && sweep < 60; sweep++) {
    rotated = false;
    for (let i = 0; i < n; i++) {
      for (let j = i + 1; j < n; j++) {
        if (!(Math.abs(a[i * n + j]!) > 1e-15 * (Math.abs(a[i * n + i]!) + Math.abs(a[j * n + j]!)))) continue;
        const angle = Math.atan((2 * a[i * n + j]!) / (a[j * n + j]! - a[i * n + i]!)) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        rotate(a, i, j, n, cos, sin);
        rotate(a, i * n, j * n, 1, cos, sin);
        rotate(vectors.values, i, j, n, cos, sin);
        rotated = true;
      }
    }
  }
  const order = descendingOrder(indices(n).map((i) => a[i * n + i]!));
  return { eigenvalues: Float64Array.from(order, (i) => a[i * n + i]!), eigenvectors: selectColumns(vectors, order) };
}
