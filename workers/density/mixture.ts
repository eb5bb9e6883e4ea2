import type { Mixture } from '../../shared/likelihood/density.ts';
import { fromColumns, fromRows, indices, type Matrix, rowOf, selectColumns, zeros } from '../../shared/matrix.ts';
import { mixturePass, multiply, quadraticFeatureCount } from '../kernels/dense.ts';
import {
  apply,
  centred,
  cholesky,
  inverseFromCholesky,
  logDeterminant,
  submatrix,
  subtract,
  transpose,
} from '../numerics/linear.ts';
import type { Random } from '../numerics/random.ts';
import { LOG_TWO_PI } from '../numerics/special.ts';
import { dot, logSumExp, maximum } from '../numerics/summaries.ts';

/** A log-density or log-likelihood on the unit box. */
export interface LogDensity {
  /** The value at one point; its gradient is written when there is room for it. */
  at(point: Float64Array, gradient?: Float64Array): number;
  atRows(points: Matrix): Float64Array;
}

/** The equal-weight average of mixtures, which is again a mixture. */
export function pooled(mixtures: readonly Mixture[]): Mixture {
  return {
    weights: Float64Array.from(
      mixtures.flatMap(({ weights }) => [...weights].map((weight) => weight / mixtures.length)),
    ),
    means: fromRows(mixtures.flatMap(({ means }) => indices(means.rows).map((k) => rowOf(means, k)))),
    covariances: mixtures.flatMap(({ covariances }) => covariances),
  };
}

export function marginal({ weights, means, covariances }: Mixture, kept: readonly number[]): Mixture {
  return {
    weights,
    means: selectColumns(means, kept),
    covariances: covariances.map((covariance) => submatrix(covariance, kept)),
  };
}

/** Prepares the law of the other coordinates given those in `known`, with the log-density of the known values. */
export function conditioner(
  mixture: Mixture,
  known: readonly number[],
): (values: Float64Array) => { law: Mixture; logDensity: number } {
  const others = indices(mixture.means.columns).filter((j) => !known.includes(j));
  const parts = mixture.covariances.map((covariance, k) => {
    const root = cholesky(submatrix(covariance, known));
    const precision = inverseFromCholesky(root);
    const across = submatrix(covariance, others, known);
    const slopes = multiply(across, precision);
    return {
      precision,
      slopes,
      mean: rowOf(mixture.means, k),
      logScale: Math.log(mixture.weights[k]!) - (logDeterminant(root) + known.length * LOG_TWO_PI) / 2,
      covariance: subtract(submatrix(covariance, others), multiply(slopes, transpose(across))),
    };
  });
  const covariances = parts.map(({ covariance }) => covariance);
  return (values) => {
    const means = zeros(parts.length, others.length);
    const logWeights = Float64Array.from(parts, ({ precision, slopes, mean, logScale }, k) => {
      const offset = values.map((value, j) => value - mean[known[j]!]!);
      rowOf(means, k).set(apply(slopes, offset).map((shift, j) => shift + mean[others[j]!]!));
      return logScale - dot(offset, apply(precision, offset)) / 2;
    });
    const logDensity = logSumExp(logWeights);
    // The floor keeps a component that is the only one in its region from vanishing by underflow.
    const weights = logWeights.map((logWeight) => Math.exp(Math.max(-700, logWeight - logDensity)));
    return { law: { weights, means, covariances }, logDensity };
  };
}

/** Factorisations are shared between the laws that one conditioner gives. */
const factorisations = new WeakMap<Matrix, { root: Matrix; precision: Matrix; logScale: number }>();

function factorised(covariance: Matrix): { root: Matrix; precision: Matrix; logScale: number } {
  let known = factorisations.get(covariance);
  if (!known) {
    const root = cholesky(covariance);
    known = {
      root,
      precision: inverseFromCholesky(root),
      logScale: -(logDeterminant(root) + root.rows * LOG_TWO_PI) / 2,
    };
    factorisations.set(covariance, known);
  }
  return known;
}

export function drawFrom({ weights, means, covariances }: Mixture, random: Random, stretch = 1): Float64Array {
  const k = random.weighted(weights);
  const d = means.columns;
  const root = factorised(covariances[k]!).root.values;
  const point = new Float64Array(d);
  for (let j = 0; j < d; j++) {
    const noise = stretch * random.normal();
    point[j]! += means.values[k * d + j]!;
    for (let i = j; i < d; i++) point[i]! += root[i * d + j]! * noise;
  }
  return point;
}

/** Each component's weighted log-density as coefficients of (1, xᵢ, xᵢxⱼ): features × components. */
export function naturalParameters({ weights, means, covariances }: Mixture): Matrix {
  const d = means.columns;
  const columns = covariances.map((covariance, k) => {
    const { precision, logScale } = factorised(covariance);
    const linear = apply(precision, rowOf(means, k));
    const column = new Float64Array(quadraticFeatureCount(d));
    column[0] = Math.log(weights[k]!) + logScale - dot(linear, rowOf(means, k)) / 2;
    column.set(linear, 1);
    for (let i = 0, at = d + 1; i < d; i++) {
      for (let j = 0; j <= i; j++) column[at++] = -precision.values[i * d + j]! * (i === j ? 0.5 : 1);
    }
    return column;
  });
  return fromColumns(columns);
}

export class MixtureDensity implements LogDensity {
  readonly mixture: Mixture;
  private readonly precisions: Float64Array[];
  private readonly logScales: Float64Array;
  private readonly logTerms: Float64Array;
  /** Per component, the gradient of its log-density: −Σ⁻¹(x − μ). */
  private readonly pulls: Float64Array;
  private readonly offset: Float64Array;
  /** The likelihood and its guard both ask for the density of simulated points, one after the other. */
  private readonly last: { point: Float64Array; value: number; gradient: Float64Array };

  constructor(mixture: Mixture) {
    const { rows: components, columns: d } = mixture.means;
    const parts = mixture.covariances.map(factorised);
    this.mixture = mixture;
    this.precisions = parts.map(({ precision }) => precision.values);
    this.logScales = mixture.weights.map((weight, k) => Math.log(weight) + parts[k]!.logScale);
    this.logTerms = new Float64Array(components);
    this.pulls = new Float64Array(components * d);
    this.offset = new Float64Array(d);
    this.last = { point: new Float64Array(d).fill(Number.NaN), value: Number.NaN, gradient: new Float64Array(d) };
  }

  at(point: Float64Array, gradient?: Float64Array): number {
    const { last } = this;
    for (let j = 0; j < point.length; j++) if (point[j] !== last.point[j]) this.evaluate(point);
    gradient?.set(last.gradient);
    return last.value;
  }

  atRows(points: Matrix): Float64Array {
    // Measured from a component's mean, the quadratic terms do not cancel however narrow the mixture is.
    const origin = rowOf(this.mixture.means, 0);
    const shifted = { ...this.mixture, means: centred(this.mixture.means, origin) };
    return mixturePass(centred(points, origin), naturalParameters(shifted)).logDensities;
  }

  private evaluate(point: Float64Array): void {
    const { logTerms, pulls, offset, last } = this;
    const { rows: components, columns: d, values: means } = this.mixture.means;
    for (let k = 0; k < components; k++) {
      const precision = this.precisions[k]!;
      for (let j = 0; j < d; j++) offset[j] = point[j]! - means[k * d + j]!;
      let exponent = 0;
      for (let i = 0; i < d; i++) {
        let pull = 0;
        for (let j = 0; j < d; j++) pull -= precision[i * d + j]! * offset[j]!;
        pulls[k * d + i] = pull;
        exponent += pull * offset[i]!;
      }
      logTerms[k] = this.logScales[k]! + exponent / 2;
    }
    const top = maximum(logTerms);
    let total = 0;
    last.gradient.fill(0);
    for (let k = 0; k < components; k++) {
      if (logTerms[k]! < top - 36) continue;
      const share = Math.exp(logTerms[k]! - top);
      total += share;
      for (let j = 0; j < d; j++) last.gradient[j]! += share * pulls[k * d + j]!;
    }
    for (let j = 0; j < d; j++) last.gradient[j]! /= total;
    last.value = top + Math.log(total);
    last.point.set(point);
  }
}
