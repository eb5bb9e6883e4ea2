import { InputError } from '../../../shared/errors.ts';
import { type Matrix, zeros } from '../../../shared/matrix.ts';
import { DenseCholesky } from '../../kernels/cholesky.ts';
import { multiply } from '../../kernels/dense.ts';
import type { Random } from '../../numerics/random.ts';
import { type Blocks, type Pattern, refuseDenseSize } from '../algebra/blocks.ts';
import { type Correlation, type Elements, normalDraws, type Precision } from './structure.ts';

/** The share by which the diagonal is raised before C is factorised, as smooth fields are singular to rounding. */
const JITTER = 1e-10;

/** Refuses blocks that would take more memory than the largest single one allowed. */
export function refuseDenseBlocks(sizes: readonly number[], label: string): void {
  const equivalent = Math.round(Math.sqrt(sizes.reduce((total, size) => total + size * size, 0)));
  refuseDenseSize(equivalent, `correlated ${sizes.length > 1 ? 'sites’ worth of pairs' : 'sites'} in ${label}`);
}

/** A correlation given by its elements. */
export class DenseCorrelation implements Correlation {
  readonly dense = true;
  readonly blocks: Blocks;
  readonly estimated: number[];
  private readonly compute: (theta: Float64Array) => Elements;
  private theta: Float64Array = new Float64Array(0);
  private cache: { elements?: Elements; precision?: Precision; root?: Float64Array } = {};
  private kernel?: DenseCholesky;

  constructor(blocks: Blocks, estimated: number[], compute: (theta: Float64Array) => Elements) {
    this.blocks = blocks;
    this.estimated = estimated;
    this.compute = compute;
  }

  update(theta: Float64Array): void {
    if (this.estimated.some((at) => theta[at] !== this.theta[at])) this.cache = {};
    this.theta = theta.slice();
  }

  covariance(): Elements {
    this.cache.elements ??= this.compute(this.theta);
    return this.cache.elements;
  }

  pattern(): Pattern {
    return this.blocks.pattern();
  }

  multiply(x: Float64Array, slope?: number): Float64Array {
    const { values, slopes } = this.covariance();
    return this.blocks.multiply(slope === undefined ? values : slopes[slope]!, x);
  }

  /** Factorises each block in turn. False when one is not positive definite. */
  private eachFactor(visit: (kernel: DenseCholesky, offset: number, size: number) => void, jitter = JITTER): boolean {
    const { values } = this.covariance();
    this.kernel ??= new DenseCholesky(this.blocks.largest);
    const { kernel } = this;
    let offset = 0;
    for (const size of this.blocks.sizes) {
      for (let i = 0, at = offset; i < size; at += ++i) {
        kernel.lower.set(values.subarray(at, at + i + 1), i * kernel.stride);
        kernel.lower[i * kernel.stride + i]! *= 1 + jitter;
      }
      if (!kernel.factor(size)) return false;
      visit(kernel, offset, size);
      offset += (size * (size + 1)) / 2;
    }
    return true;
  }

  /** Allowing for elements that were rounded to a few digits. */
  isValid(): boolean {
    return this.eachFactor(() => {}, 1e-6);
  }

  precision(): Precision | undefined {
    if (this.cache.precision) return this.cache.precision;
    const given = this.covariance();
    const values = new Float64Array(this.blocks.length);
    const slopes = given.slopes.map(() => new Float64Array(values.length));
    let logDeterminant = 0;
    const factorised = this.eachFactor((kernel, offset, size) => {
      logDeterminant -= kernel.logDeterminant();
      kernel.invert();
      packLower(kernel.inverse, kernel.stride, size, values.subarray(offset), 1);
      slopes.forEach((slope, k) => {
        const inverse = unpacked(values.subarray(offset), size);
        const product = multiply(inverse, multiply(unpacked(given.slopes[k]!.subarray(offset), size), inverse));
        packLower(product.values, size, size, slope.subarray(offset), -1);
      });
    });
    if (!factorised) return undefined;
    const covariances = given.values.slice();
    for (let i = 0; i < this.blocks.size; i++) covariances[this.blocks.position(i, i)]! *= 1 + JITTER;
    this.cache.precision = { values, slopes, logDeterminant, covariances };
    return this.cache.precision;
  }

  /** The lower Cholesky factor, laid out by the blocks. */
  root(jitters = [JITTER, 1e-8, 1e-6]): Float64Array {
    if (this.cache.root) return this.cache.root;
    const root = new Float64Array(this.blocks.length);
    const keep = (kernel: DenseCholesky, offset: number, size: number): void =>
      packLower(kernel.lower, kernel.stride, size, root.subarray(offset), 1);
    if (!jitters.some((jitter) => this.eachFactor(keep, jitter)))
      throw new InputError('The correlations are not positive definite, so they describe no random effect.');
    this.cache.root = root;
    return root;
  }

  draw(random: Random): Float64Array {
    const { size, first, base } = this.blocks;
    const root = this.root();
    const normals = normalDraws(random, size);
    return normals.map((_, i) => {
      let total = 0;
      for (let j = first[i]!; j <= i; j++) total += root[base[i]! + j]! * normals[j]!;
      return total;
    });
  }
}

function packLower(square: Float64Array, stride: number, size: number, packed: Float64Array, sign: number): void {
  for (let i = 0, at = 0; i < size; i++) for (let j = 0; j <= i; j++) packed[at++] = sign * square[i * stride + j]!;
}

function unpacked(packed: Float64Array, size: number): Matrix {
  const { values } = zeros(size, size);
  for (let i = 0, at = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) values[i * size + j] = values[j * size + i] = packed[at++]!;
  }
  return { rows: size, columns: size, values };
}
