import { indices } from '../../../shared/matrix.ts';
import type { Random } from '../../numerics/random.ts';
import { Blocks, multiplySparse, type Pattern } from '../algebra/blocks.ts';
import { SparseCholesky } from '../algebra/sparse-cholesky.ts';
import { pick } from '../algebra/vectors.ts';
import { type Correlation, type Elements, normalDraws, type Precision } from './structure.ts';

/** C = I. */
export function independence(size: number): Correlation {
  const diagonal = Int32Array.from(indices(size));
  const values = new Float64Array(size).fill(1);
  return {
    blocks: new Blocks(new Array<number>(size).fill(1)),
    dense: false,
    estimated: [],
    update() {},
    covariance: () => ({ values, slopes: [] }),
    pattern: () => ({ rows: diagonal, columns: diagonal }),
    precision: () => ({ values, slopes: [], logDeterminant: 0, covariances: values }),
    multiply: (x) => x,
    draw: (random) => normalDraws(random, size),
  };
}

/** A sparse matrix that is factorised again and again with new values. */
export class Refactorable {
  readonly cholesky: SparseCholesky;
  readonly positions: Int32Array;

  constructor(size: number, pattern: Pattern) {
    this.cholesky = new SparseCholesky(size, [pattern]);
    this.positions = this.cholesky.positions(pattern);
  }

  factor(values: Float64Array): boolean {
    this.cholesky.values.fill(0);
    for (let k = 0; k < values.length; k++) this.cholesky.values[this.positions[k]!] = values[k]!;
    return this.cholesky.factor();
  }
}

/** A correlation with one parameter, given by its sparse inverse. */
export class SparseCorrelation implements Correlation {
  readonly dense = false;
  readonly blocks: Blocks;
  readonly estimated: number[];
  private readonly layout: Pattern;
  private readonly matrix: Refactorable;
  private readonly position: number;
  private readonly compute: (value: number) => { values: Float64Array; slope: Float64Array };
  private value = Number.NaN;
  private current?: Precision;
  private elements?: Elements;

  /** `position` is that of the parameter in θ. */
  constructor(
    blocks: Blocks,
    layout: Pattern,
    parameter: { position: number; fixed: boolean },
    compute: SparseCorrelation['compute'],
  ) {
    this.blocks = blocks;
    this.layout = layout;
    this.position = parameter.position;
    this.estimated = parameter.fixed ? [] : [parameter.position];
    this.compute = compute;
    this.matrix = new Refactorable(blocks.size, layout);
  }

  update(theta: Float64Array): void {
    if (theta[this.position] === this.value) return;
    this.value = theta[this.position]!;
    this.elements = this.current = undefined;
    const { values, slope } = this.compute(this.value);
    if (!this.matrix.factor(values)) return;
    const { cholesky, positions } = this.matrix;
    this.current = {
      values,
      slopes: this.estimated.map(() => slope),
      logDeterminant: cholesky.logDeterminant(),
      covariances: pick(cholesky.selectedInverse(), positions),
    };
  }

  pattern(): Pattern {
    return this.layout;
  }

  precision(): Precision | undefined {
    return this.current;
  }

  /** dC = −C dQ C, with Q = C⁻¹. */
  multiply(x: Float64Array, slope?: number): Float64Array {
    const product = this.matrix.cholesky.solve(x);
    if (slope === undefined) return product;
    return this.matrix.cholesky
      .solve(multiplySparse(this.layout, this.current!.slopes[slope]!, product))
      .map((v) => -v);
  }

  covariance(): Elements {
    const elementsOf = (slope?: number): Float64Array => {
      let row: Float64Array;
      return this.blocks.fill((i, j) => {
        if (j === this.blocks.first[i])
          row = this.multiply(new Float64Array(this.blocks.size).fill(1, i, i + 1), slope);
        return row[j]!;
      });
    };
    this.elements ??= { values: elementsOf(), slopes: this.estimated.map((_, k) => elementsOf(k)) };
    return this.elements;
  }

  draw(random: Random): Float64Array {
    return this.matrix.cholesky.backward(normalDraws(random, this.blocks.size));
  }
}
