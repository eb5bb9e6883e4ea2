import type { Answers, BootstrapInterval, Target } from '../../shared/follow-ups/answers.ts';
import type { Range } from '../../shared/likelihood/fit.ts';
import { fromUnit, rowsToUnit } from '../../shared/likelihood/parameters.ts';
import type { Warning } from '../../shared/problems.ts';
import type { Fit, Replicates } from '../../shared/tasks/follow-ups.ts';
import { formatPercent, quote } from '../../shared/text.ts';
import { confidenceDrop } from '../likelihood/intervals.ts';
import { normalQuantile } from '../numerics/special.ts';
import { clamp, mean, quantileOfSorted, sorted, standardDeviation } from '../numerics/summaries.ts';
import { meanStatistic } from './control.ts';
import { quantityOf } from './quantity.ts';
import { limitingAxes, quantitySet, rangesOf } from './quantity-set.ts';
import { rowsOf } from './sampling.ts';
import { Summit } from './summit.ts';

/** With more of the replicates than this on a bound, the bootstrap describes the range rather than the data. */
const MOST_AT_BOUND = 0.1;

/** The value of rank (n + 1) × probability, which is a replicate itself for 199 or 999 of them at the usual levels. */
export function orderStatistic(ascending: Float64Array, probability: number): number {
  const { length } = ascending;
  return quantileOfSorted(ascending, clamp(((length + 1) * probability - 1) / (length - 1), 0, 1));
}

export function classicalIntervals(
  estimate: number,
  replicates: Float64Array,
  level: number,
): Record<'percentile' | 'basic' | 'normal', [number, number]> {
  const ascending = sorted(replicates);
  const [lower, upper] = [orderStatistic(ascending, (1 - level) / 2), orderStatistic(ascending, (1 + level) / 2)];
  const centre = 2 * estimate - mean(replicates);
  const reach = normalQuantile((1 + level) / 2) * standardDeviation(replicates);
  return {
    percentile: [lower, upper],
    basic: [2 * estimate - upper, 2 * estimate - lower],
    normal: [centre - reach, centre + reach],
  };
}

export function bootstrapIntervals(fit: Fit, targets: Target[], replicates: Replicates): Answers['bootstrapIntervals'] {
  const { model, settings } = fit;
  const summit = new Summit(fit);
  const drop = confidenceDrop(settings.level);
  const points = rowsOf(rowsToUnit(model.parameters, replicates.estimates));
  const warnings: Warning[] = [];
  const intervals = targets.flatMap((target, k): BootstrapInterval[] => {
    const quantity = quantityOf(model, target);
    const { axis } = quantity;
    const estimate = quantity.at(summit.top.point);
    if (!Number.isFinite(estimate)) return [];
    // A parameter is resampled on its own scale, so that a log parameter's ends stay positive.
    const measure = (point: Float64Array): number => (axis === undefined ? quantity.at(point) : point[axis]!);
    const end = (value: number): number | null => {
      if (axis === undefined) return Number.isFinite(value) ? value : null;
      return value > 0 && value < 1 ? fromUnit(model.parameters[axis]!, value) : null;
    };
    const values = Float64Array.from(points, measure).filter(Number.isFinite);
    const { percentile, basic, normal } = classicalIntervals(measure(summit.top.point), values, settings.level);
    const { value: factor, error: factorError } = meanStatistic(replicates, k);
    const bounded = points.filter((point) => [-1, 1].some((side) => limitingAxes(quantity, point, side).length > 0));
    if (bounded.length > MOST_AT_BOUND * points.length) {
      const message = `${formatPercent(bounded.length / points.length)} of the bootstrap estimates of ${quote(target.name)} lie on a bound, so its bootstrap and Bartlett intervals are likely too short. Widen the range, or use the profile interval.`;
      warnings.push({ code: 'bootstrap-at-bound', message });
    }
    return [
      {
        name: target.name,
        estimate,
        profile: rangesOf(quantitySet(summit, quantity, drop)),
        bartlett: rangesOf(quantitySet(summit, quantity, drop * Math.max(factor, 1e-3))),
        percentile: percentile.map(end) as Range,
        basic: basic.map(end) as Range,
        normal: normal.map(end) as Range,
        factor,
        factorError,
      },
    ];
  });
  return { intervals, warnings };
}
