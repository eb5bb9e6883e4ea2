import type { Mixture } from '../likelihood/density.ts';
import type { ParameterEstimate } from '../likelihood/fit.ts';
import type { Atom } from '../likelihood/methods.ts';
import type { Matrix } from '../matrix.ts';

/** A Gaussian process with a Matérn correlation of smoothness 4, on the distance √Σ(scaleⱼ Δθⱼ)². */
export interface Covariance {
  scales: Float64Array;
  variance: number;
  /** The factor by which the noise exceeds its assumed shape. */
  noiseFactor: number;
}

/** The realisations at one design point, or one replicate of them. */
export interface DesignPoint {
  /** In the unit box. */
  point: Float64Array;
  realizations: number;
  /** Absent at a point that is too far from the top to be worth a density. */
  estimate?: PointEstimate;
  /** The variance of its value in the kriging. Absent when it has no part there. */
  noise?: number;
}

export interface PointEstimate {
  /** The density of the modelled statistics. Absent when all are on atoms. */
  law?: Mixture;
  /** The realisations with the observation's atoms and kind of outcome, and the log of their share. */
  matching: number;
  logShare: number;
  logLik: number;
  /** Whether the observation lies outside the convex hull of the matching realisations. */
  outside: boolean;
}

export interface TailSurface {
  /** The design points, in the user's units, with the share of their realisations in the tail and its smoothed value. */
  points: Matrix;
  shares: Float64Array;
  smoothed: Float64Array;
  /** The probability at which intervals end. */
  threshold: number;
  parameters: Pick<ParameterEstimate, 'name' | 'estimate' | 'pieces'>[];
}

/** Log-likelihoods estimated at design points and smoothed by kriging. */
export interface KrigedDensity {
  kind: 'kriged';
  design: DesignPoint[];
  covariance: Covariance;
  /** Declared or found. The surface holds only for observations that are on the same ones as its own. */
  atoms: Atom[];
  tail?: TailSurface;
}
