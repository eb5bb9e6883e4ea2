import { componentCap } from '../likelihood/components.ts';
import type { FlowSettings } from '../likelihood/methods.ts';
import type { Matrix } from '../matrix.ts';

export type FlowOptions = Required<Omit<FlowSettings, 'template'>>;

const COMMON = { hiddenLayers: 2, batchSize: 100, validationShare: 0.05, maxEpochs: 500 };

/** `zuko-like` has no width of its own: it comes from the size of the problem. */
export const FLOW_TEMPLATES: Record<FlowSettings['template'], Omit<FlowOptions, 'width'> & { width?: number }> = {
  'zuko-like': { ...COMMON, transforms: 3, learningRate: 1e-3, patience: 30 },
  PSM19: { ...COMMON, transforms: 5, width: 50, learningRate: 1e-4, patience: 20 },
};

/** Infusion's rule: a power of two, four to eight times the width that gives as many weights as a mixture would have. */
export function automaticWidth(rows: number, columns: number, transforms: number): number {
  const components = Math.max(1, Math.floor(Math.min(componentCap(rows, columns), rows ** 0.31)));
  const weights = components * ((columns * (columns + 3)) / 2 + 1) - 1;
  const matching = (Math.sqrt(9 * columns ** 2 + (8 * weights) / transforms) - 3 * columns) / 2;
  return Math.max(8, 2 ** Math.floor(3 + Math.log2(matching)));
}

/** The options for a table of this size, where `columns` counts parameters and modelled statistics. */
export function flowOptions({ template, ...given }: FlowSettings, rows: number, columns: number): FlowOptions {
  const chosen = Object.entries(given).filter(([, value]) => value !== undefined);
  const options = { ...FLOW_TEMPLATES[template], ...Object.fromEntries(chosen) };
  return { ...options, width: options.width ?? automaticWidth(rows, columns, options.transforms) };
}

export interface FlowShape extends Pick<FlowOptions, 'transforms' | 'hiddenLayers' | 'width'> {
  /** The parameters, then the modelled statistics. */
  columns: number;
  /** The leading columns that are only conditioned on: all the parameters, or none in a joint flow. */
  given: number;
}

/** The mean of minus the log-density, by epoch. Epoch 0 is before any training. */
export interface LossCurve {
  training: number[];
  validation: number[];
  /** The epoch whose weights are kept. */
  best: number;
}

/** Flows trained on differently weighted rows. Their average is the density. */
export interface FlowDensity {
  kind: 'flow';
  shape: FlowShape;
  /** A row is centre + root · x, where x is what the flows see. The root is lower triangular. */
  whitening: { centre: Float64Array; root: Matrix };
  members: Float32Array[];
  training: FlowTraining[];
}

export type Backend = 'native-gpu' | 'native' | 'wasm';

const BACKEND_NAMES: Record<Backend, string> = {
  'native-gpu': 'TensorFlow on the graphics card',
  native: 'native TensorFlow',
  wasm: 'TensorFlow.js on WebAssembly',
};

/** How one member was trained. Meanwhile the progress lists them as `detail.training`. */
export interface FlowTraining {
  backend: Backend;
  curve: LossCurve;
}

/** Native TensorFlow may load in only one thread, so members can differ. */
export function backendText(training: FlowTraining[]): string {
  return [...new Set(training.map(({ backend }) => BACKEND_NAMES[backend]))].join(' and ');
}
