import { DenseCholesky } from '../../kernels/cholesky.ts';
import { type Pattern, refuseDenseSize } from './blocks.ts';
import { minimumDegree } from './ordering.ts';
import { pick } from './vectors.ts';

/**
 * A sparse symmetric matrix of fixed pattern. After reordering, its first `head` columns are factorised one by one, and
 * the rest, which fill in, go to the dense kernels.
 */
export class SparseCholesky {
  /** Add the matrix here at the `positions` of its elements; `factor` then overwrites it. */
  readonly values: Float64Array;
  private readonly order: Int32Array;
  private readonly rank: Int32Array;
  private readonly head: number;
  /** Column j of the head is stored from starts[j], diagonal first. The tail's lower triangle follows, row by row. */
  private readonly starts: Int32Array;
  private readonly rowOf: Int32Array;
  /** Where a head column's rows in the tail begin. */
  private readonly splits: Int32Array;
  /** Element (i, j) of the tail is at tailBase[i] + j. */
  private readonly tailBase: Int32Array;
  private readonly tail: DenseCholesky;

  constructor(size: number, patterns: readonly Pattern[]) {
    const { order, reaches } = minimumDegree(size, patterns);
    const head = reaches.length;
    refuseDenseSize(size - head, 'random effects that are all linked to each other');
    this.head = head;
    this.order = Int32Array.from(order);
    this.rank = new Int32Array(size);
    order.forEach((node, position) => {
      this.rank[node] = position;
    });
    this.starts = new Int32Array(head + 1);
    this.splits = new Int32Array(head);
    this.rowOf = new Int32Array(reaches.reduce((total, reach) => total + reach.length + 1, 0));
    reaches.forEach((reach, j) => {
      const rows = reach.map((node) => this.rank[node]!).sort();
      const start = this.starts[j]!;
      this.rowOf[start] = j;
      this.rowOf.set(rows, start + 1);
      this.splits[j] = start + 1 + rows.filter((row) => row < head).length;
      this.starts[j + 1] = start + 1 + rows.length;
    });
    this.tailBase = new Int32Array(size);
    let stored = this.rowOf.length;
    for (let i = head; i < size; stored += ++i - head) this.tailBase[i] = stored - head;
    this.values = new Float64Array(stored);
    this.tail = new DenseCholesky(size - head);
  }

  positions({ rows, columns }: Pattern): Int32Array {
    return rows.map((row, k) => {
      const i = Math.max(this.rank[row]!, this.rank[columns[k]!]!);
      const j = Math.min(this.rank[row]!, this.rank[columns[k]!]!);
      if (j >= this.head) return this.tailBase[i]! + j;
      let low = this.starts[j]!;
      for (let high = this.starts[j + 1]! - 1; low < high; ) {
        const middle = (low + high) >> 1;
        if (this.rowOf[middle]! < i) low = middle + 1;
        else high = middle;
      }
      return low;
    });
  }

  /** False when the matrix is not positive definite. */
  factor(): boolean {
    const { values, starts, splits, rowOf, tailBase, head, tail } = this;
    for (let j = 0; j < head; j++) {
      const start = starts[j]!;
      const split = splits[j]!;
      const end = starts[j + 1]!;
      if (!(values[start]! > 0)) return false;
      const pivot = Math.sqrt(values[start]!);
      for (let a = start; a < end; a++) values[a]! /= pivot;
      for (let a = start + 1; a < split; a++) {
        for (let b = a, at = starts[rowOf[a]!]!; b < end; b++) {
          while (rowOf[at] !== rowOf[b]) at++;
          values[at]! -= values[a]! * values[b]!;
        }
      }
      for (let a = split; a < end; a++) {
        const base = tailBase[rowOf[a]!]!;
        const value = values[a]!;
        for (let b = split; b <= a; b++) values[base + rowOf[b]!]! -= value * values[b]!;
      }
    }
    for (let i = head; i < tailBase.length; i++)
      tail.lower.set(values.subarray(tailBase[i]! + head, tailBase[i]! + i + 1), (i - head) * tail.stride);
    return tail.factor();
  }

  logDeterminant(): number {
    let half = 0;
    for (let j = 0; j < this.head; j++) half += Math.log(this.values[this.starts[j]!]!);
    return 2 * half + this.tail.logDeterminant();
  }

  /** Reorders x and applies the head's part of L⁻¹. */
  private forwardHead(given: Float64Array): Float64Array {
    const { values, starts, rowOf } = this;
    const x = pick(given, this.order);
    for (let j = 0; j < this.head; j++) {
      if (x[j] === 0) continue;
      const value = x[j]! / values[starts[j]!]!;
      x[j] = value;
      for (let a = starts[j]! + 1; a < starts[j + 1]!; a++) x[rowOf[a]!]! -= values[a]! * value;
    }
    return x;
  }

  /** L⁻ᵀx in the original order, overwriting x. Of standard normal x, it makes a draw whose precision is the matrix. */
  backward(x: Float64Array): Float64Array {
    const { values, starts, rowOf } = this;
    this.tail.backward(x.subarray(this.head));
    for (let j = this.head - 1; j >= 0; j--) {
      let rest = x[j]!;
      for (let a = starts[j]! + 1; a < starts[j + 1]!; a++) rest -= values[a]! * x[rowOf[a]!]!;
      x[j] = rest / values[starts[j]!]!;
    }
    return pick(x, this.rank);
  }

  solve(given: Float64Array): Float64Array {
    const x = this.forwardHead(given);
    this.tail.forward(x.subarray(this.head));
    return this.backward(x);
  }

  /** xᵀA⁻¹x for `count` vectors. */
  inverseForms(count: number, vector: (index: number) => Float64Array): Float64Array {
    const ofHead = new Float64Array(count);
    const ofTail = this.tail.inverseForms(count, (index, rest) => {
      const x = this.forwardHead(vector(index));
      for (let j = 0; j < this.head; j++) ofHead[index]! += x[j]! * x[j]!;
      rest.set(x.subarray(this.head));
    });
    return ofTail.map((form, index) => form + ofHead[index]!);
  }

  /** The elements of the inverse on the pattern of the factor, laid out as `values`, by Takahashi's recurrence. */
  selectedInverse(): Float64Array {
    const { values, starts, splits, rowOf, tailBase, head, tail } = this;
    const inverse = new Float64Array(values.length);
    tail.invert();
    for (let i = 0; i < tailBase.length - head; i++)
      inverse.set(tail.inverse.subarray(i * tail.stride, i * tail.stride + i + 1), tailBase[head + i]! + head);
    for (let j = head - 1; j >= 0; j--) {
      const start = starts[j]!;
      const split = splits[j]!;
      const end = starts[j + 1]!;
      // The column first gathers Σ·l over its own rows.
      for (let a = start + 1; a < split; a++) {
        for (let b = a, at = starts[rowOf[a]!]!; b < end; b++) {
          while (rowOf[at] !== rowOf[b]) at++;
          inverse[a]! += inverse[at]! * values[b]!;
          if (b > a) inverse[b]! += inverse[at]! * values[a]!;
        }
      }
      for (let a = split; a < end; a++) {
        const base = tailBase[rowOf[a]!]!;
        const value = values[a]!;
        let total = inverse[base + rowOf[a]!]! * value;
        for (let b = split; b < a; b++) {
          const element = inverse[base + rowOf[b]!]!;
          total += element * values[b]!;
          inverse[b]! += element * value;
        }
        inverse[a]! += total;
      }
      const pivot = values[start]!;
      let diagonal = 1 / pivot;
      for (let a = start + 1; a < end; a++) {
        inverse[a]! /= -pivot;
        diagonal -= inverse[a]! * values[a]!;
      }
      inverse[start] = diagonal / pivot;
    }
    return inverse;
  }
}
