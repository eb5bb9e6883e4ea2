// The flow of flow.ts in TensorFlow, which differentiates it by its weights.
import type { GradSaveFunc, Tensor } from '@tensorflow/tfjs';
import { indices } from '../../../shared/matrix.ts';
import type { FlowShape } from '../../../shared/surfaces/flow.ts';
import { LOG_TWO_PI } from '../../numerics/special.ts';
import type { Tf } from './backend.ts';
import { type Layer, layoutOf, OUTPUTS_PER_COLUMN } from './layout.ts';

/** Rows × columns, and a weight for each row. */
export interface Batch {
  values: Float32Array;
  weights: Float32Array;
}

/** A block of the flat weights that TensorFlow sees as one tensor, by position. */
interface Block {
  positions: Int32Array;
  shape: [number, number];
}

/** Splits a layer into its weights and biases. `outputs` picks some of its units. */
function blocksOf(layer: Layer, outputs = indices(layer.outputs)): Block[] {
  const weights = indices(layer.inputs).flatMap((i) => outputs.map((j) => layer.offset + i * layer.outputs + j));
  return [
    { positions: Int32Array.from(weights), shape: [layer.inputs, outputs.length] },
    { positions: Int32Array.from(outputs, (j) => layer.biasOffset + j), shape: [1, outputs.length] },
  ];
}

export class FlowLoss {
  private readonly tf: Tf;
  private readonly shape: FlowShape;
  private readonly blocks: Block[];
  private readonly dense: (...inputs: Tensor[]) => Tensor;

  constructor(tf: Tf, shape: FlowShape) {
    this.tf = tf;
    this.shape = shape;
    this.blocks = layoutOf(shape).networks.flatMap((layers) => {
      const last = layers.at(-1)!;
      const heads = indices(OUTPUTS_PER_COLUMN).map((head) =>
        indices(last.outputs).filter((j) => j % OUTPUTS_PER_COLUMN === head),
      );
      return [...layers.slice(0, -1).flatMap((layer) => blocksOf(layer)), ...blocksOf(last, heads.flat())];
    });
    // On WebAssembly only a product without transposed factors uses SIMD, so the gradient transposes them first.
    this.dense = tf.customGrad((...inputs) => {
      const [x, weights, bias, save] = inputs as [Tensor, Tensor, Tensor, GradSaveFunc];
      save([x, weights]);
      return {
        value: tf.add(tf.matMul(x, weights), bias),
        gradFunc: (slope: Tensor, saved: Tensor[]) => [
          tf.matMul(slope, tf.transpose(saved[1]!)),
          tf.matMul(tf.transpose(saved[0]!), slope),
          tf.matMul(tf.ones([1, slope.shape[0]!]), slope),
        ],
      };
    });
  }

  /** The weighted mean of minus the log-density. Its gradient by the weights is written to `gradient`. */
  evaluate(weights: Float32Array, batch: Batch, gradient: Float32Array): number {
    const { tf, blocks } = this;
    return tf.tidy(() => {
      const tensors = blocks.map(({ positions, shape }) => {
        const values = new Float32Array(positions.length);
        for (let i = 0; i < values.length; i++) values[i] = weights[positions[i]!]!;
        return tf.tensor2d(values, shape);
      });
      const { value, grads } = tf.valueAndGrads((...parts: Tensor[]) => this.loss(parts, batch))(tensors);
      blocks.forEach(({ positions }, b) => {
        const values = grads[b]!.dataSync();
        for (let i = 0; i < values.length; i++) gradient[positions[i]!] = values[i]!;
      });
      return value.dataSync()[0]! + ((this.shape.columns - this.shape.given) * LOG_TWO_PI) / 2;
    });
  }

  private loss(parts: Tensor[], batch: Batch): Tensor {
    const { tf } = this;
    const { columns, given, transforms, hiddenLayers } = this.shape;
    const rows = batch.weights.length;
    const all = tf.tensor2d(batch.values, [rows, columns]);
    const context = given > 0 ? tf.slice(all, [0, 0], [rows, given]) : undefined;
    const one = tf.scalar(1);
    const terms: Tensor[] = [];
    let x: Tensor = tf.slice(all, [0, given], [rows, columns - given]);
    for (let k = 0, at = 0; k < transforms; k++) {
      let units = context ? tf.concat([context, x], 1) : x;
      for (let l = 0; l < hiddenLayers; l++) units = tf.tanh(this.dense(units, parts[at++]!, parts[at++]!));
      const [shift, logScale, bend] = tf.split(this.dense(units, parts[at++]!, parts[at++]!), OUTPUTS_PER_COLUMN, 1);
      const u = tf.mul(tf.sub(x, shift!), tf.exp(logScale!));
      const a = tf.sub(tf.exp(bend!), one);
      const h = tf.tanh(u);
      x = tf.add(u, tf.mul(a, h));
      terms.push(logScale!, tf.log(tf.add(one, tf.mul(a, tf.sub(one, tf.square(h))))));
    }
    const losses = tf.sub(tf.mul(tf.square(x), 0.5), tf.addN(terms));
    const shares = batch.weights.map((weight) => weight / rows);
    return tf.sum(tf.mul(losses, tf.tensor2d(shares, [rows, 1])));
  }
}
