import { InputError } from '../../shared/errors.ts';
import { fromColumns, indices, joinColumns, type Matrix, selectColumns, zeros } from '../../shared/matrix.ts';
import type { MatrixName } from '../../shared/mixed/analysis.ts';
import { MIXED_LIMITS } from '../../shared/mixed/limits.ts';
import { formatCount } from '../../shared/text.ts';
import { DenseCholesky } from '../kernels/cholesky.ts';
import { crossProduct, multiply } from '../kernels/dense.ts';
import { submatrix, transpose } from '../numerics/linear.ts';
import type { Fit } from './fit.ts';
import { symmetricMatrix } from './laplace.ts';
import { DenseCorrelation } from './structures/dense-correlation.ts';
import { rowLeverages } from './summarise.ts';
import type { Term } from './term.ts';

function refuseSize(rows: number, columns: number): void {
  if (rows * columns <= MIXED_LIMITS.cells / 2) return;
  throw new InputError(
    `This needs a matrix of ${formatCount(rows)} by ${formatCount(columns)}, and the limit is ${formatCount(MIXED_LIMITS.cells / 2)} elements.`,
  );
}

const varianceOf = ({ covariance, width }: Term, a: number): number => covariance.values[a * width + a]!;

/** ZL, with L the lower Cholesky factor of the correlations, so that each effect v keeps its own variance λ. */
function loadingsOf(term: Term): Matrix {
  const { correlation, levels, width, levelOf } = term;
  const { blocks } = correlation;
  const root = new DenseCorrelation(blocks, [], () => correlation.covariance()).root([0, 1e-12, 1e-9, 1e-6]);
  const matrix = zeros(levelOf.length, levels * width);
  term
    .mix(
      transpose(term.loading),
      term.covariates.map(({ values }) => values),
    )
    .forEach((loading, a) => {
      const deviation = Math.sqrt(varianceOf(term, a));
      levelOf.forEach((level, i) => {
        for (let j = blocks.first[level]!; j <= level; j++)
          matrix.values[(i * width + a) * levels + j] = (loading[i]! / deviation) * root[blocks.base[level]! + j]!;
      });
    });
  return matrix;
}

function inverseOf({ rows: size, values }: Matrix): Matrix {
  const dense = new DenseCholesky(size);
  for (let i = 0; i < size; i++) dense.lower.set(values.subarray(i * size, i * size + i + 1), i * dense.stride);
  if (!dense.factor()) throw new InputError('The matrix cannot be made, as the model is singular at its estimates.');
  dense.invert();
  return symmetricMatrix(size, (i, j) => dense.inverse[i * dense.stride + j]!);
}

function withRowsScaled(matrix: Matrix, factors: ArrayLike<number>): Matrix {
  return { ...matrix, values: matrix.values.map((value, at) => value * factors[Math.floor(at / matrix.columns)]!) };
}

/** A = [X M; 0 I] and the diagonal of Ω = diag(W, Λ⁻¹). */
function augmented({ model, state }: Fit): { design: Matrix; weights: number[]; n: number; p: number; q: number } {
  const [n, p] = [model.y.length, model.design.length];
  const q = model.terms.reduce((total, { levels, width }) => total + levels * width, 0);
  refuseSize(n + q, p + q);
  const top = model.terms.map(loadingsOf).reduce(
    joinColumns,
    fromColumns(
      model.design.map(({ values }) => values),
      n,
    ),
  );
  const design = zeros(n + q, p + q);
  design.values.set(top.values);
  for (let j = 0; j < q; j++) design.values[(n + j) * (p + q) + p + j] = 1;
  const precisions = model.terms.flatMap((term) =>
    indices(term.width * term.levels).map((j) => 1 / varianceOf(term, Math.floor(j / term.levels))),
  );
  return { design, weights: [...state.rows.weights, ...precisions], n, p, q };
}

/** (AᵀΩA)⁻¹. */
const covarianceOf = (design: Matrix, weights: ArrayLike<number>): Matrix =>
  inverseOf(crossProduct(design, withRowsScaled(design, weights)));

const leftInverseOf = (design: Matrix, weights: ArrayLike<number>): Matrix =>
  transpose(multiply(withRowsScaled(design, weights), covarianceOf(design, weights)));

function betweenLevels({ model }: Fit, name: 'scaled_dist' | 'correlation'): Matrix {
  const term = model.terms.find(({ structure, source }) =>
    name === 'correlation' ? source.structure : structure.spatial,
  );
  if (!term)
    throw new InputError(
      `The matrix “${name}” needs a ${name === 'correlation' ? 'correlated' : 'Matern or Cauchy'} term.`,
    );
  refuseSize(term.levels, term.levels);
  const [values, apart] =
    name === 'correlation'
      ? [term.correlation.covariance().values, 0]
      : [term.structure.spatial!.scaledDistances(), Infinity];
  return symmetricMatrix(term.levels, (i, j) => values[term.correlation.blocks.position(i, j)] ?? apart);
}

export function matrixOf(fit: Fit, name: MatrixName): Matrix {
  const { model, state } = fit;
  if (name === 'scaled_dist' || name === 'correlation') return betweenLevels(fit, name);
  const fixed = fromColumns(
    model.design.map(({ values }) => values),
    model.y.length,
  );
  if (name === 'model.matrix') return fixed;
  if (name === 'fixef_left_ginv') return leftInverseOf(fixed, state.rows.weights);
  const { design, weights, n, p, q } = augmented(fit);
  const ofEffects = indices(q).map((j) => p + j);
  switch (name) {
    case 'ZAL':
      return submatrix(design, indices(n), ofEffects);
    case 'AugX':
      return design;
    case 'wAugX':
      return withRowsScaled(design, weights.map(Math.sqrt));
    case 'wei_AugX':
      return withRowsScaled(design, weights);
    case 'beta_v_cov':
      return covarianceOf(design, weights);
    case 'v_condcov':
      return covarianceOf(selectColumns(design, ofEffects), weights);
    case 'left_ginv':
      return leftInverseOf(design, weights);
    case 'left_ginv_unaugmented':
      return submatrix(leftInverseOf(design, weights), indices(p), indices(n));
    case 'hat_matrix':
      refuseSize(n + q, n + q);
      return multiply(design, leftInverseOf(design, weights));
  }
}

/** The leverages of the rows, then of the random effects. */
export function hatDiagonal(fit: Fit): Float64Array {
  const { design, weights, n, p, q } = augmented(fit);
  const { values } = covarianceOf(design, weights);
  return Float64Array.from([
    ...rowLeverages(fit.state),
    ...indices(q).map((j) => values[(p + j) * (p + q + 1)]! * weights[n + j]!),
  ]);
}
