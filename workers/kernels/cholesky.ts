import { binary } from './binaries/cholesky.generated.ts';
import { KernelModule } from './module.ts';

interface CholeskyExports {
  addProducts(c: number, a: number, b: number, stride: number, m: number, n: number, k: number, sign: number): void;
  solveRows(b: number, lower: number, stride: number, rows: number, size: number): void;
  factor(a: number, stride: number, size: number): number;
  forward(x: number, lower: number, stride: number, size: number): void;
  backward(x: number, lower: number, stride: number, size: number): void;
}

const BLOCK = 64;

const padded = (count: number): number => 4 * Math.max(1, Math.ceil(count / 4));

/** A large symmetric matrix, kept in the kernels' memory: its Cholesky factor, solves and inverse. */
export class DenseCholesky {
  /** Element (i, j ≤ i) of `lower` and of `inverse` is at i · stride + j. */
  readonly stride: number;
  /** Write the matrix here; `factor` replaces it by L. */
  readonly lower: Float64Array;
  readonly inverse: Float64Array;
  private readonly rows: Float64Array;
  private readonly kernels: CholeskyExports;
  private size: number;

  /** It serves any size up to `capacity`. */
  constructor(capacity: number) {
    const module = new KernelModule<CholeskyExports>(binary);
    const height = padded(capacity);
    // A stride that is an odd number of cache lines spreads the rows over the cache.
    this.stride = 16 * Math.ceil((height + BLOCK) / 16) + 8;
    const area = height * this.stride;
    const arrays = module.scratch({ lower: area, inverse: area, rows: BLOCK * this.stride });
    this.lower = arrays.lower;
    this.inverse = arrays.inverse;
    this.rows = arrays.rows;
    this.kernels = module.exports;
    this.size = capacity;
  }

  /** False when the matrix is not positive definite. */
  factor(size = this.size): boolean {
    const { lower, stride } = this;
    this.size = size;
    for (let i = size; i < padded(size); i++) lower.fill(0, i * stride, i * stride + i)[i * stride + i] = 1;
    return this.kernels.factor(lower.byteOffset, 8 * stride, padded(size)) !== 0;
  }

  logDeterminant(): number {
    let half = 0;
    for (let i = 0; i < this.size; i++) half += Math.log(this.lower[i * this.stride + i]!);
    return 2 * half;
  }

  /** x ← L⁻¹x. */
  forward(x: Float64Array): void {
    this.substitute(this.kernels.forward, x);
  }

  /** x ← L⁻ᵀx. */
  backward(x: Float64Array): void {
    this.substitute(this.kernels.backward, x);
  }

  private substitute(kernel: CholeskyExports['forward'], x: Float64Array): void {
    this.rows.set(x);
    kernel(this.rows.byteOffset, this.lower.byteOffset, 8 * this.stride, this.size);
    x.set(this.rows.subarray(0, this.size));
  }

  /** Fills the lower triangle of `inverse`, as U Uᵀ with U = L⁻ᵀ. U is kept one block to the right, out of its way. */
  invert(): void {
    const { inverse, lower, stride, kernels } = this;
    const size = padded(this.size);
    const address = (matrix: Float64Array, i: number, j: number): number => matrix.byteOffset + 8 * (i * stride + j);
    inverse.fill(0, 0, size * stride);
    for (let i = 0; i < size; i++) inverse[i * stride + i + BLOCK] = 1;
    for (let first = 0; first < size; first += BLOCK) {
      const rows = Math.min(BLOCK, size - first);
      const block = address(inverse, first, first + BLOCK);
      kernels.solveRows(block, address(lower, first, first), 8 * stride, rows, size - first);
      const above = address(inverse, 0, first + BLOCK);
      kernels.addProducts(address(inverse, first, 0), block, above, 8 * stride, rows, first + rows, size - first, 1);
    }
  }

  /** xᵀA⁻¹x for `count` vectors, which `write` puts into the zeroed array that it is given. */
  inverseForms(count: number, write: (index: number, x: Float64Array) => void): Float64Array {
    const { rows, stride, size } = this;
    const forms = new Float64Array(count);
    for (let first = 0; first < count; first += BLOCK) {
      const height = Math.min(BLOCK, count - first);
      rows.fill(0);
      for (let i = 0; i < height; i++) write(first + i, rows.subarray(i * stride, i * stride + size));
      this.kernels.solveRows(rows.byteOffset, this.lower.byteOffset, 8 * stride, padded(height), padded(size));
      for (let i = 0; i < height; i++) {
        let total = 0;
        for (let at = i * stride; at < i * stride + size; at++) total += rows[at]! * rows[at]!;
        forms[first + i] = total;
      }
    }
    return forms;
  }
}
