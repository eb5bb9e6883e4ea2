import { InputError } from '../../../shared/errors.ts';
import { MIXED_LIMITS } from '../../../shared/mixed/limits.ts';
import { formatCount } from '../../../shared/text.ts';

/** The positions (row ≥ column) of the stored elements of a symmetric matrix. */
export interface Pattern {
  rows: Int32Array;
  columns: Int32Array;
}

export function refuseDenseSize(size: number, what: string): void {
  if (size <= MIXED_LIMITS.denseSize) return;
  throw new InputError(
    `This model is too large for memory: it has ${formatCount(size)} ${what}, and the limit is ${formatCount(MIXED_LIMITS.denseSize)}. Use fewer, for example by rounding coordinates or by splitting the data into independent parts with %in%.`,
  );
}

/** The layout of a symmetric block-diagonal matrix: the lower triangle of each block, row after row. */
export class Blocks {
  readonly sizes: readonly number[];
  readonly size: number;
  readonly largest: number;
  /** The number of stored elements. */
  readonly length: number;
  /** The first column of each row's block. */
  readonly first: Int32Array;
  /** Element (i, j) is at base[i] + j, for first[i] ≤ j ≤ i. */
  readonly base: Int32Array;

  constructor(sizes: readonly number[]) {
    this.sizes = sizes;
    this.size = sizes.reduce((total, size) => total + size, 0);
    this.largest = sizes.reduce((most, size) => Math.max(most, size), 0);
    this.first = new Int32Array(this.size);
    this.base = new Int32Array(this.size);
    let row = 0;
    let stored = 0;
    for (const size of sizes) {
      for (let k = 0, first = row; k < size; k++, row++) {
        this.first[row] = first;
        this.base[row] = stored - first;
        stored += k + 1;
      }
    }
    this.length = stored;
  }

  /** Where (i, j) is stored, or −1 when it is zero. */
  position(i: number, j: number): number {
    if (this.first[i] !== this.first[j]) return -1;
    return i > j ? this.base[i]! + j : this.base[j]! + i;
  }

  /** The stored elements, from a function of their row and column. */
  fill(element: (i: number, j: number) => number): Float64Array {
    const values = new Float64Array(this.length);
    for (let i = 0, at = 0; i < this.size; i++) for (let j = this.first[i]!; j <= i; j++) values[at++] = element(i, j);
    return values;
  }

  pattern(): Pattern {
    return { rows: Int32Array.from(this.fill((i) => i)), columns: Int32Array.from(this.fill((_, j) => j)) };
  }

  multiply(values: Float64Array, x: Float64Array): Float64Array {
    const product = new Float64Array(this.size);
    for (let i = 0; i < this.size; i++) {
      const base = this.base[i]!;
      const xi = x[i]!;
      let total = values[base + i]! * xi;
      for (let j = this.first[i]!; j < i; j++) {
        const value = values[base + j]!;
        total += value * x[j]!;
        product[j]! += value * xi;
      }
      product[i] = total;
    }
    return product;
  }
}

export function multiplySparse({ rows, columns }: Pattern, values: Float64Array, x: Float64Array): Float64Array {
  const product = new Float64Array(x.length);
  for (let k = 0; k < rows.length; k++) {
    const i = rows[k]!;
    const j = columns[k]!;
    product[i]! += values[k]! * x[j]!;
    if (i !== j) product[j]! += values[k]! * x[i]!;
  }
  return product;
}
