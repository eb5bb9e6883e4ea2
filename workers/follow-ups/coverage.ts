import type { Answers, Coverage, Target } from '../../shared/follow-ups/answers.ts';
import { rowsToUnit } from '../../shared/likelihood/parameters.ts';
import { levelText } from '../../shared/likelihood/result-table.ts';
import { columnOf } from '../../shared/matrix.ts';
import type { Fit, Replicates } from '../../shared/tasks/follow-ups.ts';
import { formatPercent, quote } from '../../shared/text.ts';
import { chiSquareQuantile, normalQuantile } from '../numerics/special.ts';
import { mean } from '../numerics/summaries.ts';
import { quantityOf } from './quantity.ts';
import { rowsOf } from './sampling.ts';

export function wilsonInterval(share: number, count: number, level: number): [number, number] {
  const z = normalQuantile((1 + level) / 2);
  const centre = share + (z * z) / (2 * count);
  const reach = z * Math.sqrt((share * (1 - share)) / count + (z * z) / (4 * count * count));
  const shrink = 1 + (z * z) / count;
  return [Math.max(0, (centre - reach) / shrink), Math.min(1, (centre + reach) / shrink)];
}

/** A profile interval holds the truth exactly when the likelihood-ratio test of the truth does not reject it. */
export function measureCoverage(fit: Fit, targets: Target[], replicates: Replicates): Answers['coverage'] {
  const { model, settings, surface } = fit;
  const critical = chiSquareQuantile(settings.level, 1);
  const points = rowsOf(rowsToUnit(model.parameters, replicates.estimates));
  const dataSets = points.length;
  const measured = targets.flatMap((target, k): Coverage[] => {
    const quantity = quantityOf(model, target);
    const truth = quantity.at(surface.peaks[0]!);
    if (!Number.isFinite(truth)) return [];
    const errors = Float64Array.from(points, (point) => quantity.at(point) - truth);
    const statistics = columnOf(replicates.statistics, k);
    const missed = errors.filter((_, i) => statistics[i]! > critical);
    const coverage = 1 - missed.length / dataSets;
    const finite = errors.filter(Number.isFinite);
    return [
      {
        name: target.name,
        truth,
        coverage,
        standardError: Math.sqrt((coverage * (1 - coverage)) / dataSets),
        range: wilsonInterval(coverage, dataSets, 0.95),
        tooLow: missed.filter((error) => error < 0).length / dataSets,
        tooHigh: missed.filter((error) => error > 0).length / dataSets,
        bias: mean(finite),
        rmse: Math.sqrt(mean(finite.map((error) => error * error))),
      },
    ];
  });
  const warnings = measured.flatMap(({ name, coverage }) => {
    // Shared among the targets, so that many parameters do not bring a false alarm.
    const [least, most] = wilsonInterval(coverage, dataSets, 1 - 0.02 / measured.length);
    if (least <= settings.level && settings.level <= most) return [];
    const message = `The ${levelText(settings.level)} intervals of ${quote(name)} held the truth in ${formatPercent(coverage)} of the data sets: they are too ${coverage < settings.level ? 'short' : 'long'}. Compare the Bartlett interval.`;
    return [{ code: 'coverage-off', message }];
  });
  return { dataSets, targets: measured, warnings };
}
