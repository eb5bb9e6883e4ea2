// A trained flow, evaluated on typed arrays. loss.ts is the same function in TensorFlow.
import { indices } from '../../../shared/matrix.ts';
import type { FlowShape } from '../../../shared/surfaces/flow.ts';
import { LOG_TWO_PI } from '../../numerics/special.ts';
import { type Layer, layoutOf, OUTPUTS_PER_COLUMN } from './layout.ts';

/** Twice as fast as Math.tanh, and as exact in absolute terms. */
const tanh = (x: number): number => 1 - 2 / (Math.exp(2 * x) + 1);

/** Solves u + a tanh u = z for a > −1, by Newton's steps, which from zero cannot cycle: the curve bends one way only. */
function unbent(z: number, a: number): number {
  let u = 0;
  for (let step = 0, move = 1; step < 100 && Math.abs(move) > 1e-13; step++) {
    const h = tanh(u);
    move = (z - u - a * h) / (1 + a * (1 - h * h));
    u += move;
  }
  return u;
}

/**
 * A masked autoregressive flow from whitened rows to standard normal noise. Each transform takes column j to
 * z = u + a tanh u, where u = (x − shift) · exp(logScale) and a = exp(bend) − 1, and a masked network computes
 * the three from the columns before j. Without the bend, the first statistic could only be Gaussian.
 */
export class Flow {
  private readonly shape: FlowShape;
  private readonly weights: Float32Array;
  private readonly networks: Layer[][];
  /** Per transform: its input, then the output of each layer. */
  private readonly units: Float64Array[][];
  /** The derivatives of the log-density by the units of one transform. */
  private readonly slopes: Float64Array[];
  private readonly end: Float64Array;

  constructor(shape: FlowShape, weights: Float32Array) {
    const { networks } = layoutOf(shape);
    const room = (): Float64Array[] =>
      [shape.columns, ...networks[0]!.map(({ outputs }) => outputs)].map((length) => new Float64Array(length));
    this.shape = shape;
    this.weights = weights;
    this.networks = networks;
    this.units = networks.map(room);
    this.slopes = room();
    this.end = new Float64Array(shape.columns);
  }

  /** The log-density of the columns from `first` on, given those before. `gradient` gets its slope along every column. */
  logDensity(row: Float64Array, first: number, gradient?: Float64Array): number {
    let total = this.forward(row, first);
    for (let j = first; j < row.length; j++) total -= (this.end[j]! ** 2 + LOG_TWO_PI) / 2;
    if (gradient) {
      for (let j = 0; j < row.length; j++) gradient[j] = j < first ? 0 : -this.end[j]!;
      for (let k = this.networks.length - 1; k >= 0; k--) this.backward(k, first, gradient);
    }
    return total;
  }

  toNoise(row: Float64Array): Float64Array {
    this.forward(row, row.length);
    return this.end.slice();
  }

  /** The row that begins with `known` and whose other columns give this noise. */
  fromNoise(known: Float64Array, noise: ArrayLike<number>): Float64Array {
    const row = new Float64Array(this.shape.columns);
    row.set(known);
    for (let j = known.length; j < row.length; j++) {
      this.forward(row, row.length);
      const at = OUTPUTS_PER_COLUMN * (j - this.shape.given);
      row[j] = indices(this.networks.length).reduceRight(
        (z, k) => {
          const output = this.units[k]!.at(-1)!;
          return output[at]! + unbent(z, Math.expm1(output[at + 2]!)) * Math.exp(-output[at + 1]!);
        },
        noise[j - known.length]!,
      );
    }
    return row;
  }

  /** Gives the log-determinant of the Jacobian of the columns from `first` on. */
  private forward(row: Float64Array, first: number): number {
    const { end, shape } = this;
    let logDeterminant = 0;
    end.set(row);
    for (let k = 0; k < this.networks.length; k++) {
      const output = this.runNetwork(k);
      for (let j = shape.given, at = 0; j < shape.columns; j++, at += OUTPUTS_PER_COLUMN) {
        const u = (end[j]! - output[at]!) * Math.exp(output[at + 1]!);
        const a = Math.exp(output[at + 2]!) - 1;
        const h = tanh(u);
        end[j] = u + a * h;
        if (j >= first) logDeterminant += output[at + 1]! + Math.log(1 + a * (1 - h * h));
      }
    }
    return logDeterminant;
  }

  private runNetwork(k: number): Float64Array {
    const { weights } = this;
    const [layers, units] = [this.networks[k]!, this.units[k]!];
    units[0]!.set(this.end);
    for (let l = 0; l < layers.length; l++) {
      const { inputs, outputs, offset, biasOffset, firstFed } = layers[l]!;
      const from = units[l]!;
      const to = units[l + 1]!;
      for (let j = 0; j < outputs; j++) to[j] = weights[biasOffset + j]!;
      for (let i = 0, at = offset; i < inputs; i++, at += outputs) {
        const value = from[i]!;
        for (let j = firstFed[i]!; j < outputs; j++) to[j]! += value * weights[at + j]!;
      }
      if (l < layers.length - 1) for (let j = 0; j < outputs; j++) to[j] = tanh(to[j]!);
    }
    return units[layers.length]!;
  }

  /** Turns the gradient by the output of transform k into that by its input. */
  private backward(k: number, first: number, gradient: Float64Array): void {
    const { weights, slopes, shape } = this;
    const [layers, units] = [this.networks[k]!, this.units[k]!];
    const [output, byOutput] = [units[layers.length]!, slopes[layers.length]!];
    for (let j = shape.given, at = 0; j < shape.columns; j++, at += OUTPUTS_PER_COLUMN) {
      const scale = Math.exp(output[at + 1]!);
      const u = (units[0]![j]! - output[at]!) * scale;
      const a = Math.exp(output[at + 2]!) - 1;
      const h = tanh(u);
      const stretch = 1 + a * (1 - h * h);
      const counted = j >= first ? 1 : 0;
      const byU = gradient[j]! * stretch - (counted * 2 * a * h * (1 - h * h)) / stretch;
      byOutput[at] = -byU * scale;
      byOutput[at + 1] = byU * u + counted;
      byOutput[at + 2] = (a + 1) * (gradient[j]! * h + (counted * (1 - h * h)) / stretch);
      gradient[j] = byU * scale;
    }
    for (let l = layers.length - 1; l >= 0; l--) {
      const { inputs, outputs, offset, firstFed } = layers[l]!;
      const later = slopes[l + 1]!;
      for (let i = 0, at = offset; i < inputs; i++, at += outputs) {
        let slope = 0;
        for (let j = firstFed[i]!; j < outputs; j++) slope += later[j]! * weights[at + j]!;
        if (l === 0) gradient[i]! += slope;
        else slopes[l]![i] = slope * (1 - units[l]![i]! ** 2);
      }
    }
  }
}
