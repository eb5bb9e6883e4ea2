import type { Polynomial, Trend } from '../../../shared/likelihood/surface.ts';
import { type Matrix, rowOf } from '../../../shared/matrix.ts';
import type { Random } from '../../numerics/random.ts';
import { clamp } from '../../numerics/summaries.ts';
import type { LogDensity } from '../mixture.ts';
import type { DensityModel } from '../model.ts';
import { residualOf, type Scored, scoreResidual } from './residual-law.ts';

/** Far from the fitted rows a polynomial could overflow. */
const MOST_LOG_SCALE = 40;

function evaluate({ terms, coefficients }: Polynomial, variables: Float64Array): number {
  let total = 0;
  for (let t = 0; t < terms.length; t++) {
    const term = terms[t]!;
    let product = coefficients[t]!;
    for (let k = 0; k < term.length; k++) product *= variables[term[k]!]!;
    total += product;
  }
  return total;
}

/** Adds `weight` × the polynomial's gradient to `slopes`. */
function addGradient(
  { terms, coefficients }: Polynomial,
  variables: Float64Array,
  weight: number,
  slopes: Float64Array,
): void {
  for (let t = 0; t < terms.length; t++) {
    const term = terms[t]!;
    for (let omitted = 0; omitted < term.length; omitted++) {
      let product = weight * coefficients[t]!;
      for (let k = 0; k < term.length; k++) if (k !== omitted) product *= variables[term[k]!]!;
      slopes[term[omitted]!]! += product;
    }
  }
}

/** Scores are squashed before later statistics use them, so that one outlier cannot blow up the others' polynomials. */
export const squashed = (score: number): number => score / Math.sqrt(1 + (score * score) / 64);

export class TrendModel implements DensityModel {
  private readonly trend: Trend;
  private readonly variables: Float64Array;

  constructor(trend: Trend) {
    this.trend = trend;
    this.variables = new Float64Array(trend.centre.length + trend.statistics.length);
  }

  likelihood(statistics: Float64Array): LogDensity {
    return {
      at: (point, gradient) => this.logDensity(point, statistics, gradient),
      atRows: (points: Matrix) =>
        new Float64Array(points.rows).map((_, i) => this.logDensity(rowOf(points, i), statistics)),
    };
  }

  draw(parameters: Float64Array, random: Random): Float64Array {
    const variables = this.startAt(parameters);
    return Float64Array.from(this.trend.statistics, ({ mean, logScale, residual }, j) => {
      const score = random.normal();
      variables[parameters.length + j] = squashed(score);
      return evaluate(mean, variables) + Math.exp(evaluate(logScale, variables)) * residualOf(residual, score);
    });
  }

  /** log f(t | θ). The gradient in θ is carried back from the last statistic to the first. */
  logDensity(point: Float64Array, statistics: Float64Array, gradient?: Float64Array): number {
    const p = point.length;
    const parts = this.trend.statistics;
    const variables = this.startAt(point);
    const steps: { scored: Scored; residual: number; scale: number }[] = [];
    let total = 0;
    for (let j = 0; j < parts.length; j++) {
      const logScale = clamp(evaluate(parts[j]!.logScale, variables), -MOST_LOG_SCALE, MOST_LOG_SCALE);
      const scale = Math.exp(logScale);
      const residual = (statistics[j]! - evaluate(parts[j]!.mean, variables)) / scale;
      const scored = scoreResidual(parts[j]!.residual, residual);
      variables[p + j] = squashed(scored.score);
      total += scored.logDensity - logScale;
      if (gradient) steps.push({ scored, residual, scale });
    }
    if (!gradient) return total;
    const slopes = new Float64Array(variables.length);
    for (let j = parts.length - 1; j >= 0; j--) {
      const { scored, residual, scale } = steps[j]!;
      const squashSlope = scored.score === 0 ? 1 : (variables[p + j]! / scored.score) ** 3;
      const byResidual = scored.logDensitySlope + slopes[p + j]! * squashSlope * scored.scoreSlope;
      addGradient(parts[j]!.mean, variables, -byResidual / scale, slopes);
      addGradient(parts[j]!.logScale, variables, -byResidual * residual - 1, slopes);
    }
    gradient.fill(0);
    for (let i = 0; i < p; i++)
      for (let k = 0; k <= i; k++) gradient[k]! += slopes[i]! * this.trend.toWhite.values[i * p + k]!;
    return total;
  }

  private startAt(point: Float64Array): Float64Array {
    const { centre, toWhite } = this.trend;
    for (let i = 0; i < point.length; i++) {
      let total = 0;
      for (let k = 0; k <= i; k++) total += toWhite.values[i * point.length + k]! * (point[k]! - centre[k]!);
      this.variables[i] = total;
    }
    return this.variables;
  }
}
