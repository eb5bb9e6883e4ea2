// The sinh-arcsinh family of Jones and Pewsey: a normal law with a skew and a tail weight.
import type { ResidualLaw } from '../../../shared/likelihood/surface.ts';
import { identity } from '../../numerics/linear.ts';
import { maximiseInBox } from '../../numerics/maximise.ts';
import { LOG_TWO_PI } from '../../numerics/special.ts';
import { clamp } from '../../numerics/summaries.ts';

export interface Scored {
  /** The normal score of the residual, and its derivative. */
  score: number;
  scoreSlope: number;
  logDensity: number;
  logDensitySlope: number;
}

export function scoreResidual({ centre, scale, skew, tail }: ResidualLaw, residual: number): Scored {
  const x = (residual - centre) / scale;
  const root = Math.sqrt(1 + x * x);
  const growth = Math.exp(clamp(tail * Math.asinh(x) - skew, -100, 100));
  const score = (growth - 1 / growth) / 2;
  const cosh = (growth + 1 / growth) / 2;
  const scoreSlope = (cosh * tail) / (root * scale);
  return {
    score,
    scoreSlope,
    logDensity: Math.log(scoreSlope) - (score * score + LOG_TWO_PI) / 2,
    logDensitySlope: scoreSlope * score * (1 / (cosh * cosh) - 1) - x / (root * root * scale),
  };
}

export function residualOf({ centre, scale, skew, tail }: ResidualLaw, score: number): number {
  return centre + scale * Math.sinh((Math.asinh(score) + skew) / tail);
}

/** Standardised residuals are pooled in narrow bins, so that the fit costs the same for any number of rows. */
const BINS = 160;
const REACH = 8;

/** The unit box of the search, with the standard normal law at its middle. */
function lawAt(point: Float64Array): ResidualLaw {
  const [a, b, c, d] = Array.from(point, (x) => 2 * x - 1) as [number, number, number, number];
  return { centre: 3 * a, scale: Math.exp(2 * b), skew: 3 * c, tail: Math.exp(d) };
}

/** Maximum likelihood, for residuals whose variance is near 1. */
export function fitResidualLaw(residuals: Float64Array, weights: Float64Array): ResidualLaw {
  const [counts, totals] = [new Float64Array(BINS), new Float64Array(BINS)];
  for (let i = 0; i < residuals.length; i++) {
    const bin = clamp(Math.floor((BINS * (residuals[i]! + REACH)) / (2 * REACH)), 0, BINS - 1);
    counts[bin]! += weights[i]!;
    totals[bin]! += weights[i]! * residuals[i]!;
  }
  const logLikelihood = (point: Float64Array): number => {
    const law = lawAt(point);
    let total = 0;
    for (let bin = 0; bin < BINS; bin++)
      if (counts[bin]) total += counts[bin]! * scoreResidual(law, totals[bin]! / counts[bin]!).logDensity;
    return total;
  };
  const objective = (point: Float64Array, gradient: Float64Array): number => {
    const value = logLikelihood(point);
    for (let j = 0; j < point.length; j++)
      gradient[j] = (logLikelihood(point.with(j, point[j]! + 1e-8)) - value) / 1e-8;
    return value;
  };
  return lawAt(maximiseInBox(objective, new Float64Array(4).fill(0.5), identity(4, 30 * residuals.length)).point);
}
