import type { ScatterSeriesOption } from 'echarts';
import type { Parameter } from '../likelihood/parameters.ts';
import { indices, rowOf } from '../matrix.ts';
import { axisAround, place } from '../plots/axes.ts';
import { type Axes, levelLine, line, markers, type Point, pointLines, tooltipOf } from '../plots/marks.ts';
import { matrixPlots, type Panel, pagedPlots } from '../plots/panels.ts';
import type { Plot } from '../plots/plot.ts';
import type { Theme } from '../plots/theme.ts';
import { formatNumber } from '../text.ts';
import { backendText, type FlowTraining } from './flow.ts';
import type { TailSurface } from './kriged.ts';
import type { KrigedView, ShownPoint } from './view.ts';

/** A panel for each flow: they hold out different rows, so their losses cannot be compared. */
export function lossPlots(training: FlowTraining[]): Plot[] {
  const panels = training.map(({ curve }, member): Panel => {
    const x = { name: 'Epoch', scale: 'linear', lower: 0, upper: Math.max(10, curve.training.length - 1) } as const;
    const axes = {
      x,
      y: axisAround({ name: 'Loss', scale: 'linear' }, [...curve.training, ...curve.validation], 0.08),
    };
    const byEpoch = (losses: number[]): Point[] => losses.map((loss, epoch) => [epoch, loss]);
    return {
      ...axes,
      heading: `Flow ${member + 1}`,
      series: (theme) => [
        line(axes, byEpoch(curve.training), { name: 'Training rows', colour: theme.series[0]!, dash: 'dashed' }),
        line(axes, byEpoch(curve.validation), { name: 'Held-out rows', colour: theme.series[1]!, width: 2 }),
        markers(axes, theme, {
          name: 'Best epoch',
          points: [[curve.best, curve.validation[curve.best]!]],
          symbol: 'diamond',
          size: 11,
          colour: theme.text,
        }),
      ],
    };
  });
  const description = `Trained with ${backendText(training)}. The loss is minus the mean log-density. Training stops when it no longer falls on the held-out rows, and the best epoch is kept.`;
  return pagedPlots({ title: 'Training of the flows', description }, panels, 2, 170);
}

interface Dot {
  at: Point;
  colour: string;
  note: string;
}

/** Few enough to be drawn one by one, each in its own colour. The outline shows black on a dark ground. */
function dots(
  axes: Axes,
  theme: Theme,
  name: string,
  style: { colour: string; symbol: string; size: number },
  shown: Dot[],
) {
  const series: ScatterSeriesOption = {
    type: 'scatter',
    name,
    symbol: style.symbol,
    symbolSize: style.size,
    symbolKeepAspect: true,
    itemStyle: { color: style.colour, borderColor: theme.muted, borderWidth: 1, opacity: 1 },
    data: shown.map(({ at, colour }) => ({
      value: [place(axes.x, at[0]), place(axes.y, at[1])],
      itemStyle: { color: colour },
    })),
    tooltip: tooltipOf((i) => [...pointLines(axes, shown[i]!.at), shown[i]!.note]),
  };
  return shown.length > 0 ? [series] : [];
}

function wholeRange(parameter: Parameter): Axes['x'] {
  return axisAround(parameter, [parameter.lower, parameter.upper], 0.02);
}

/** With one parameter, points further below the top than this are drawn at the foot of the plot. */
const DEEPEST = -15;

export function designPlots({ parameters, points, estimate }: KrigedView): Plot[] {
  const panelOf = (axes: Axes, locate: (shown: Pick<ShownPoint, 'point' | 'logRatio'>) => Point): Panel => ({
    ...axes,
    series(theme) {
      const where = (state: ShownPoint['state'], colour: (ratio: number) => string): Dot[] =>
        points
          .filter((shown) => shown.state === state)
          .map((shown) => ({
            at: locate(shown),
            colour: colour(Math.exp(shown.logRatio ?? -Infinity)),
            note:
              state === 'far'
                ? 'No density was fitted here'
                : `Log-likelihood ratio: ${formatNumber(shown.logRatio!, 3)}`,
          }));
      const plain = (name: string, state: ShownPoint['state'], colour: string, symbol: string, size: number) =>
        dots(
          axes,
          theme,
          name,
          { colour, symbol, size },
          where(state, () => colour),
        );
      return [
        ...plain('Far from the top', 'far', theme.background, 'circle', 6),
        ...dots(
          axes,
          theme,
          'Observation inside the cloud',
          { colour: theme.ramp(0.5), symbol: 'circle', size: 10 },
          where('inside', theme.ramp),
        ),
        ...plain('Observation outside', 'outside', '#000000', 'rect', 8),
        markers(axes, theme, {
          name: 'Estimate',
          points: [locate({ point: estimate, logRatio: 0 })],
          symbol: 'diamond',
          size: 14,
          colour: theme.series[1]!,
        }),
      ];
    },
  });
  const caption = {
    title: 'Design points',
    description:
      'Each point has many simulations, from which its likelihood is estimated. At the black points the observation lies outside the cloud of simulated statistics, so that estimate is an extrapolation.',
    key: { name: 'Likelihood ratio', lower: 0, upper: 1, bands: 20 },
  };
  if (parameters.length > 1) {
    return matrixPlots(caption, parameters.length, (a, b) =>
      panelOf({ x: wholeRange(parameters[a]!), y: wholeRange(parameters[b]!) }, ({ point }) => [point[a]!, point[b]!]),
    );
  }
  const height = (logRatio = DEEPEST): number => Math.max(DEEPEST, logRatio);
  const y = axisAround({ name: 'Log-likelihood ratio', scale: 'linear' }, [
    0,
    ...points.map(({ logRatio }) => height(logRatio)),
  ]);
  return pagedPlots(caption, [
    panelOf({ x: wholeRange(parameters[0]!), y }, ({ point, logRatio }) => [point[0]!, height(logRatio)]),
  ]);
}

const LEAST_PROBABILITY = 1e-4;

export function tailPlots(parameters: Parameter[], { points, shares, smoothed, threshold }: TailSurface): Plot[] {
  const y = { name: 'Tail probability', scale: 'log', lower: LEAST_PROBABILITY / 1.5, upper: 1 } as const;
  const panels = parameters.map((parameter, j): Panel => {
    const positions = indices(points.rows).map((i) => rowOf(points, i)[j]!);
    const axes = { x: axisAround(parameter, positions), y };
    const at = (values: Float64Array): Point[] => positions.map((x, i) => [x, Math.max(LEAST_PROBABILITY, values[i]!)]);
    return {
      ...axes,
      series: (theme) => [
        markers(axes, theme, { name: 'Counted', points: at(shares), symbol: 'triangle', size: 8, colour: theme.muted }),
        markers(axes, theme, {
          name: 'Smoothed',
          points: at(smoothed),
          symbol: 'circle',
          size: 8,
          colour: theme.series[0]!,
        }),
        levelLine(axes, threshold, { name: 'End of the intervals', colour: theme.series[1]!, dash: 'dashed' }),
      ],
    };
  });
  const description =
    'At each design point, the share of its simulations that speak against it more strongly than the observation does. An interval ends where the highest of these probabilities crosses the line.';
  return pagedPlots({ title: 'Tail probabilities', description }, panels);
}
