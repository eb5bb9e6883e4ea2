import type { Matrix } from '../../shared/matrix.ts';

/** A row that was not fitted, as one term sees it. */
export interface NewEffect {
  covariates: Float64Array;
  /** −1 for a new level. */
  level: number;
  /** A new level's correlations with the fitted ones, unless all are zero, and with itself. */
  correlations?: Float64Array;
  variance: number;
}

export interface Inversion {
  /** The diagonal of S: the variance of each row's random part, given the data and β. */
  variances: Float64Array;
  /** For each term, tr(V⁻¹ ∂K): by each element of G, and by each estimated parameter of C. */
  traces: { covariance: Matrix; correlation: number[] }[];
}

/**
 * The linear algebra of a model whose random part has covariance K between rows and whose rows have weights W.
 * V = W⁻¹ + K and S = (K⁻¹ + W)⁻¹. There are two ways to it, by the rows' covariance and by the effects' precision.
 */
export interface System {
  /** For the terms' present parameters. Gives log det(I + KW), or NaN when the matrix is not positive definite. */
  factor(weights: Float64Array): number;
  /** (I − WS) r. With r = Wz this is V⁻¹z. */
  unexplained(r: Float64Array): Float64Array;
  /** S r, and the same `unexplained`, of which it is K times. */
  smooth(r: Float64Array): { smoothed: Float64Array; unexplained: Float64Array };
  invert(): Inversion;
  /** k₀ − cᵀV⁻¹c for new rows, each given as one effect per term. */
  conditionalVariances(rows: readonly NewEffect[][]): Float64Array;
}

/** xᵀ M y. */
export function bilinear({ rows, values }: Matrix, x: ArrayLike<number>, y: ArrayLike<number>): number {
  let total = 0;
  for (let a = 0; a < rows; a++) for (let b = 0; b < rows; b++) total += x[a]! * values[a * rows + b]! * y[b]!;
  return total;
}
