import type { Matrix } from '../matrix.ts';
import type { Density, Mixture } from './density.ts';

/** One row per simulation, in the user's units. A failed simulation has a statistic that is not finite. */
export interface ReferenceTable {
  parameters: Matrix;
  statistics: Matrix;
}

/** A variable made from one statistic: standardised as it is or in logs, or its normal score. */
export type Basis = { statistic: number } & (
  | { kind: 'plain' | 'log'; lower: number; upper: number; centre: number; scale: number }
  | { kind: 'score'; knots: Float64Array; scores: Float64Array }
);

export interface Regression {
  bases: Basis[];
  /** Each term is a product of bases; the empty product is the intercept. */
  terms: number[][];
  /** Terms × targets. */
  coefficients: Matrix;
}

/** Node i is a leaf worth `cut[i]` when `variable[i]` is −1; otherwise its children are `left[i]` and the next. */
export interface Tree {
  variable: Int32Array;
  cut: Float64Array;
  left: Int32Array;
}

/** Predicts the parameters, in the unit box, from the statistics. */
export type Projector =
  | { kind: 'regression'; regression: Regression }
  | { kind: 'forest'; forests: Tree[][] }
  | { kind: 'stack'; regression: Regression; forests: Tree[][] };

/** An increasing transformation that brings one modelled statistic closer to a normal law. */
export interface Shape {
  family: 'box-cox' | 'yeo-johnson' | 'asinh';
  power: number;
  centre: number;
  scale: number;
  /** Beyond these values the transformation goes on as a straight line. */
  lower: number;
  upper: number;
}

/** The side of a threshold on one raw statistic on which the observation lies. */
export interface RegimeCut {
  statistic: number;
  threshold: number;
  above: boolean;
}

/** The way from a model's raw statistics to those that the density describes. */
export interface Reduction {
  /** The surface describes only the outcomes that pass all these cuts. */
  regime?: RegimeCut[];
  /** The raw statistics that are used. */
  statistics: number[];
  /** Each gives the projector's predictions × `directions`. With none, the statistics are modelled as they are. */
  projections: { projector: Projector; directions: Matrix }[];
  shapes: Shape[];
}

/** A fitted summary likelihood, for any observation near the one that it was made for. */
export interface Surface {
  reduction: Reduction;
  /** Mixtures on (parameters in the unit box, modelled statistics). They guide every search, whatever the density. */
  mixtures: Mixture[];
  density: Density;
  /** Steadies the mixtures in a thorough fit, where it predicts about as well as they do. */
  trend?: TrendFit;
  /** The log-density of simulated points below which the surface counts as an extrapolation. */
  supportFloor: number;
  /** The modelled statistics of the observation. */
  observed: Float64Array;
  /** Added to the log-likelihood to undo the shapes. */
  logJacobian: number;
  /** Local maxima in the unit box, highest first. */
  peaks: Float64Array[];
}

/** A sum of products of variables. */
export interface Polynomial {
  terms: number[][];
  coefficients: Float64Array;
}

/** The sinh-arcsinh law: sinh(tail · asinh((e − centre) / scale) − skew) is standard normal. */
export interface ResidualLaw {
  centre: number;
  scale: number;
  skew: number;
  tail: number;
}

/**
 * A smooth law of the modelled statistics given the parameters. Statistic j is `mean` + exp(`logScale`) · e, where both
 * are polynomials in the whitened parameters followed by the normal scores of the statistics before j.
 */
export interface Trend {
  centre: Float64Array;
  /** Whitened parameters are toWhite · (θ − centre). */
  toWhite: Matrix;
  statistics: { mean: Polynomial; logScale: Polynomial; residual: ResidualLaw }[];
}

export interface TrendFit {
  trend: Trend;
  /** The same terms fitted to reweighted rows. */
  replicates: Trend[];
  /** Its weight against the pool of mixtures. */
  share: number;
}
