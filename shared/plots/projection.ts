import type { ProjectionView } from '../likelihood/fit.ts';
import type { Parameter } from '../likelihood/parameters.ts';
import { indices } from '../matrix.ts';
import { formatNumber } from '../text.ts';
import { axisAround } from './axes.ts';
import { cloud, levelLine, line, type Point, tooltipOf } from './marks.ts';
import { type Panel, pagedPlots } from './panels.ts';
import type { Plot } from './plot.ts';

const MOST_STATISTICS = 30;

export function predictionPlots(parameters: Parameter[], view: ProjectionView): Plot[] {
  const panels = view.parameters.map(({ name, actual, predicted, observed, explained }, j): Panel => {
    const x = axisAround({ name: `True ${name}`, scale: parameters[j]?.scale ?? 'linear' }, actual);
    const y = axisAround({ ...x, name: 'Predicted' }, [...actual, ...predicted, observed]);
    const axes = { x, y };
    const diagonal = [x.lower, x.upper].map((value): Point => [value, value]);
    return {
      ...axes,
      heading: `R² = ${explained.toFixed(2)}`,
      series: (theme) => [
        cloud(axes, {
          name: 'Simulations',
          colour: theme.series[0]!,
          rows: indices(actual.length),
          at: (row) => [actual[row]!, predicted[row]!],
          crowd: 2 * actual.length * view.parameters.length,
        }),
        line(axes, diagonal, { name: 'Perfect prediction', colour: theme.text, width: 1 }),
        levelLine(axes, observed, { name: 'Observed data', colour: theme.series[1]!, dash: 'dashed', width: 1.6 }),
      ],
    };
  });
  const description =
    'Each parameter as predicted from the statistics of a simulation that was left out of the training. The closer the points are to the diagonal, the more the statistics say about it.';
  return pagedPlots({ title: 'Predicted against true values', description }, panels, 3, 230);
}

export function importancePlots({ parameters, statistics }: ProjectionView): Plot[] {
  const count = Math.min(parameters.length > 3 ? 12 : MOST_STATISTICS, statistics.length);
  const panels = parameters.map(({ name, importance }): Panel => {
    const shown = indices(statistics.length)
      .sort((a, b) => importance[b]! - importance[a]!)
      .slice(0, count);
    const values = shown.map((s) => importance[s]!);
    const around = axisAround({ name: 'Importance', scale: 'linear' }, [0, ...values]);
    const x = { ...around, lower: Math.min(0, ...values) };
    return {
      x,
      y: x,
      heading: name,
      rowNames: shown.map((s) => statistics[s]!),
      series: (theme) => [
        {
          type: 'bar',
          data: values,
          barMaxWidth: 16,
          itemStyle: { color: theme.series[0] },
          tooltip: tooltipOf((i) => [statistics[shown[i]!]!, `Importance for ${name}: ${formatNumber(values[i]!, 3)}`]),
        },
      ],
    };
  });
  const selection = count < statistics.length ? ` The ${count} most important of ${statistics.length} are shown.` : '';
  const description = `How much the error in predicting a parameter grows, relative to its variance, when one statistic is shuffled. Statistics that say the same thing share their importance.${selection}`;
  return pagedPlots({ title: 'Importance of the statistics', description }, panels, 3, 90 + 14 * Math.max(4, count));
}
