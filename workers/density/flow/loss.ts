// The loss of a flow on a batch, with its gradient by the weights. TensorFlow runs the networks, forward and back.
// Its gradient tape is not used: on networks this small, keeping the tape costs more than the arithmetic.
import type { Tensor } from '@tensorflow/tfjs';
import type { FlowShape } from '../../../shared/surfaces/flow.ts';
import { LOG_TWO_PI } from '../../numerics/special.ts';
import type { Tf } from './backend.ts';
import { type Layer, layoutOf, OUTPUTS_PER_COLUMN } from './layout.ts';
import { transform, transformSlopes } from './transform.ts';

/** Rows × columns, and a weight for each row. */
export interface Batch {
  values: Float32Array;
  weights: Float32Array;
}

/** What one transform computed, kept for the way back. */
interface Pass {
  layers: Layer[];
  input: Float32Array;
  output: Float32Array;
  /** Per layer: its weights and its input. */
  matrices: Tensor[];
  units: Tensor[];
}

export class FlowLoss {
  private readonly tf: Tf;
  private readonly shape: FlowShape;
  private readonly networks: Layer[][];

  constructor(tf: Tf, shape: FlowShape) {
    this.tf = tf;
    this.shape = shape;
    this.networks = layoutOf(shape).networks;
  }

  /** The weighted mean of minus the log-density. Its gradient by the weights is written to `gradient`. */
  evaluate(weights: Float32Array, batch: Batch, gradient: Float32Array): number {
    const { columns, given } = this.shape;
    const shares = batch.weights.map((weight) => weight / batch.weights.length);
    const eachValue = (visit: (position: number, at: number, share: number) => void): void => {
      for (let i = 0, at = 0; i < shares.length; i++)
        for (let j = given; j < columns; j++, at += OUTPUTS_PER_COLUMN) visit(i * columns + j, at, shares[i]!);
    };
    return this.tf.tidy(() => {
      const values = batch.values.slice();
      let loss = 0;
      const passes = this.networks.map((layers) => {
        const pass = this.forward(layers, weights, values.slice());
        eachValue((position, at, share) => {
          loss -= share * transform(values, position, pass.output, at);
        });
        return pass;
      });
      const slopes = new Float32Array(values.length);
      eachValue((position, _, share) => {
        loss += (share * (values[position]! ** 2 + LOG_TWO_PI)) / 2;
        slopes[position] = share * values[position]!;
      });
      for (const pass of passes.reverse()) {
        const byOutput = new Float32Array(pass.output.length);
        eachValue((position, at, share) => {
          slopes[position] = transformSlopes(
            pass.input[position]!,
            pass.output,
            at,
            slopes[position]!,
            -share,
            byOutput,
          );
        });
        const byInput = this.backward(pass, byOutput, gradient);
        for (let position = 0; position < slopes.length; position++) slopes[position]! += byInput[position]!;
      }
      return loss;
    });
  }

  private forward(layers: Layer[], weights: Float32Array, input: Float32Array): Pass {
    const { tf } = this;
    const units: Tensor[] = [tf.tensor2d(input, [input.length / this.shape.columns, this.shape.columns])];
    const matrices = layers.map(({ inputs, outputs, offset, biasOffset }, l) => {
      const matrix = tf.tensor2d(weights.slice(offset, biasOffset), [inputs, outputs]);
      const sums = tf.add(tf.matMul(units[l]!, matrix), tf.tensor1d(weights.slice(biasOffset, biasOffset + outputs)));
      units.push(l < layers.length - 1 ? tf.tanh(sums) : sums);
      return matrix;
    });
    return { layers, input, output: units.pop()!.dataSync<'float32'>(), matrices, units };
  }

  /** Gives the slopes by the network's input. Factors are transposed first, as WebAssembly uses SIMD only then. */
  private backward({ layers, matrices, units }: Pass, byOutput: Float32Array, gradient: Float32Array): Float32Array {
    const { tf } = this;
    const rows = units[0]!.shape[0]!;
    const ones = tf.ones([1, rows]);
    let slope: Tensor = tf.tensor2d(byOutput, [rows, byOutput.length / rows]);
    for (let l = layers.length - 1; l >= 0; l--) {
      gradient.set(tf.matMul(tf.transpose(units[l]!), slope).dataSync(), layers[l]!.offset);
      gradient.set(tf.matMul(ones, slope).dataSync(), layers[l]!.biasOffset);
      slope = tf.matMul(slope, tf.transpose(matrices[l]!));
      if (l > 0) slope = tf.sub(slope, tf.mul(slope, tf.square(units[l]!)));
    }
    return slope.dataSync<'float32'>();
  }
}
