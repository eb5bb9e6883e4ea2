// Where each weight of a flow lies in its one flat array, and which weights the masks leave.
import { indices } from '../../../shared/matrix.ts';
import type { FlowShape } from '../../../shared/surfaces/flow.ts';
import type { Random } from '../../numerics/random.ts';

/** Each transformed column gets a shift, a log-scale and a bend from the network. */
export const OUTPUTS_PER_COLUMN = 3;

/** Inputs × outputs weights from `offset` on, followed by a bias for each output. */
export interface Layer {
  inputs: number;
  outputs: number;
  offset: number;
  biasOffset: number;
  /** The mask. Units are in order of degree, so input i feeds the outputs from `firstFed[i]` on. */
  firstFed: Int32Array;
}

export interface Layout {
  /** The layers of each transform's network. */
  networks: Layer[][];
  size: number;
}

/** The masks of Germain et al. (2015). A unit of degree k depends on columns up to k only. */
export function layoutOf({ columns, given, transforms, hiddenLayers, width }: FlowShape): Layout {
  const lowest = Math.max(0, given - 1);
  const hidden = indices(width).map((unit) => lowest + Math.floor((unit * (columns - 1 - lowest)) / width));
  const last = indices(OUTPUTS_PER_COLUMN * (columns - given)).map(
    (unit) => given + Math.floor(unit / OUTPUTS_PER_COLUMN) - 1,
  );
  const degrees = [indices(columns), ...indices(hiddenLayers).map(() => hidden), last];
  let size = 0;
  const networks = indices(transforms).map(() =>
    degrees.slice(1).map((to, k): Layer => {
      const from = degrees[k]!;
      const offset = size;
      size += (from.length + 1) * to.length;
      const firstFed = Int32Array.from(from, (degree) => to.filter((other) => other < degree).length);
      return { inputs: from.length, outputs: to.length, offset, biasOffset: size - to.length, firstFed };
    }),
  );
  return { networks, size };
}

/** The positions of the weights that no mask removes. */
export function freeWeights({ networks }: Layout): Int32Array {
  const free: number[] = [];
  for (const { inputs, outputs, offset, firstFed } of networks.flat()) {
    for (let i = 0; i <= inputs; i++)
      for (let j = firstFed[i] ?? 0; j < outputs; j++) free.push(offset + i * outputs + j);
  }
  return Int32Array.from(free);
}

/** Last layers start at zero, so an untrained flow is the identity: a Gaussian linear regression on whitened rows. */
export function initialWeights({ networks, size }: Layout, random: Random): Float32Array {
  const weights = new Float32Array(size);
  for (const { inputs, outputs, offset, biasOffset, firstFed } of networks.flatMap((layers) => layers.slice(0, -1))) {
    for (let j = 0; j < outputs; j++) {
      const feeding = indices(inputs).filter((i) => firstFed[i]! <= j);
      for (const i of feeding) weights[offset + i * outputs + j] = (0.6 * random.normal()) / Math.sqrt(feeding.length);
      weights[biasOffset + j] = 0.3 * random.normal();
    }
  }
  return weights;
}
