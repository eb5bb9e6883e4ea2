import { type Matrix, zeros } from '../../shared/matrix.ts';
import { binary } from './binaries/dense.generated.ts';
import { KernelModule } from './module.ts';

interface DenseExports {
  multiplyAdd(
    c: number,
    a: number,
    aRow: number,
    aInner: number,
    b: number,
    rows: number,
    inner: number,
    columns: number,
  ): void;
  quadraticFeatures(features: number, width: number, data: number, rows: number, dimension: number): void;
  normaliseRows(terms: number, rows: number, columns: number, weights: number, logTotals: number): void;
}

const kernels = new KernelModule<DenseExports>(binary);
const { multiplyAdd, quadraticFeatures, normaliseRows } = kernels.exports;

/** Rows are streamed through the kernels in blocks that stay in the cache. */
const BLOCK = 64;

const padded = (count: number): number => 4 * Math.ceil(count / 4);

function copyRows(from: Float64Array, fromWidth: number, to: Float64Array, toWidth: number, rows: number): void {
  if (fromWidth === toWidth) {
    to.set(from.subarray(0, rows * fromWidth));
    return;
  }
  const width = Math.min(fromWidth, toWidth);
  for (let i = 0; i < rows; i++) for (let j = 0; j < width; j++) to[i * toWidth + j] = from[i * fromWidth + j]!;
}

function unpadded(values: Float64Array, rows: number, columns: number): Matrix {
  const matrix = zeros(rows, columns);
  copyRows(values, padded(columns), matrix.values, columns, rows);
  return matrix;
}

/** A B. */
export function multiply(a: Matrix, b: Matrix): Matrix {
  const width = padded(b.columns);
  const { left, right, block } = kernels.scratch({
    left: BLOCK * a.columns,
    right: b.rows * width,
    block: BLOCK * width,
  });
  copyRows(b.values, b.columns, right, width, b.rows);
  const product = zeros(a.rows, b.columns);
  for (let first = 0; first < a.rows; first += BLOCK) {
    const rows = Math.min(BLOCK, a.rows - first);
    copyRows(a.values.subarray(first * a.columns), a.columns, left, a.columns, rows);
    block.fill(0);
    multiplyAdd(block.byteOffset, left.byteOffset, 8 * a.columns, 8, right.byteOffset, padded(rows), a.columns, width);
    copyRows(block, width, product.values.subarray(first * b.columns), b.columns, rows);
  }
  return product;
}

/** Aᵀ B. */
export function crossProduct(a: Matrix, b: Matrix): Matrix {
  const height = padded(a.columns);
  const width = padded(b.columns);
  const { left, right, product } = kernels.scratch({
    left: BLOCK * height,
    right: BLOCK * width,
    product: height * width,
  });
  for (let first = 0; first < a.rows; first += BLOCK) {
    const rows = Math.min(BLOCK, a.rows - first);
    copyRows(a.values.subarray(first * a.columns), a.columns, left, height, rows);
    copyRows(b.values.subarray(first * b.columns), b.columns, right, width, rows);
    multiplyAdd(product.byteOffset, left.byteOffset, 8, 8 * height, right.byteOffset, height, rows, width);
  }
  return unpadded(product, a.columns, b.columns);
}

/** The length of φ(x) = (1, xᵢ, xᵢxⱼ for j ≤ i). */
export function quadraticFeatureCount(dimension: number): number {
  return ((dimension + 1) * (dimension + 2)) / 2;
}

/**
 * One pass of a Gaussian mixture over data. A component's log-density is linear in φ(x), with a column of
 * `coefficients`, so both halves of an EM step are matrix products. Gives each row's log-density and, with row
 * `weights`, the moments Σ weight · responsibility · φ(x) as features × components.
 */
export function mixturePass(
  data: Matrix,
  coefficients: Matrix,
  weights?: Float64Array,
): { logDensities: Float64Array; moments: Matrix } {
  const dimension = data.columns;
  const height = padded(coefficients.rows);
  const width = padded(coefficients.columns);
  const { x, features, natural, terms, rowWeights, logTotals, moments } = kernels.scratch({
    x: BLOCK * dimension,
    features: BLOCK * height,
    natural: height * width,
    terms: BLOCK * width,
    rowWeights: BLOCK,
    logTotals: BLOCK,
    moments: height * width,
  });
  natural.fill(-1e300, 0, width); // components that only pad have no weight
  copyRows(coefficients.values, coefficients.columns, natural, width, coefficients.rows);
  const logDensities = new Float64Array(data.rows);
  for (let first = 0; first < data.rows; first += BLOCK) {
    const rows = Math.min(BLOCK, data.rows - first);
    copyRows(data.values.subarray(first * dimension), dimension, x, dimension, rows);
    if (weights) rowWeights.set(weights.subarray(first, first + rows));
    quadraticFeatures(features.byteOffset, height, x.byteOffset, rows, dimension);
    terms.fill(0);
    multiplyAdd(
      terms.byteOffset,
      features.byteOffset,
      8 * height,
      8,
      natural.byteOffset,
      padded(rows),
      coefficients.rows,
      width,
    );
    normaliseRows(terms.byteOffset, rows, width, rowWeights.byteOffset, logTotals.byteOffset);
    logDensities.set(logTotals.subarray(0, rows), first);
    if (weights)
      multiplyAdd(moments.byteOffset, features.byteOffset, 8, 8 * height, terms.byteOffset, height, rows, width);
  }
  return { logDensities, moments: unpadded(moments, coefficients.rows, coefficients.columns) };
}
