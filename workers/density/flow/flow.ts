// A trained flow, evaluated on typed arrays. loss.ts is the same function in TensorFlow.
import type { FlowShape } from '../../../shared/surfaces/flow.ts';
import { LOG_TWO_PI } from '../../numerics/special.ts';
import { type Layer, layoutOf, OUTPUTS_PER_COLUMN } from './layout.ts';
import { tanh, transform, transformSlopes, untransformed } from './transform.ts';

/**
 * A masked autoregressive flow from whitened rows to standard normal noise. In each transform, a masked network
 * decides from the columns before j what is done to column j.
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
      row[j] = this.units.reduceRight((z, units) => untransformed(z, units.at(-1)!, at), noise[j - known.length]!);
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
        const logSlope = transform(end, j, output, at);
        if (j >= first) logDeterminant += logSlope;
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
      gradient[j] = transformSlopes(units[0]![j]!, output, at, gradient[j]!, j >= first ? 1 : 0, byOutput);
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
