import type { Matrix } from '../matrix.ts';
import type { FlowDensity, FlowOptions, FlowShape, FlowTraining } from '../surfaces/flow.ts';

export interface FlowLesson {
  /** Parameters in the unit box, then modelled statistics. */
  joint: Matrix;
  /** The place of each row in the reference table, which decides its part in every training of this member. */
  rows: Int32Array;
  shape: FlowShape;
  options: FlowOptions;
  seed: number;
  member: number;
  /** Whether to weight the rows at random, so that members disagree as fits to other simulations would. */
  reweighted: boolean;
  /** Weights to go on from. */
  start?: Float32Array;
}

export interface TrainedFlow extends FlowTraining {
  weights: Float32Array;
  whitening: FlowDensity['whitening'];
}

export interface FlowTasks {
  train: { input: FlowLesson; output: TrainedFlow };
}
