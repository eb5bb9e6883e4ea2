import type { Matrix } from '../matrix.ts';
import type { FlowDensity } from '../surfaces/flow.ts';
import type { KrigedDensity } from '../surfaces/kriged.ts';

/** A Gaussian mixture with full covariances. */
export interface Mixture {
  weights: Float64Array;
  /** Components × dimensions. */
  means: Matrix;
  covariances: Matrix[];
}

/** What gives the likelihood. `mixture` is the pool of the surface's own mixtures. */
export type Density = { kind: 'mixture' } | FlowDensity | KrigedDensity;
