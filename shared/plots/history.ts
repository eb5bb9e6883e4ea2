import type { FitSummary } from '../likelihood/fit.ts';
import type { Parameter } from '../likelihood/parameters.ts';
import { formatterOf, levelText, piecesText } from '../likelihood/result-table.ts';
import { counted } from '../text.ts';
import { axisAround } from './axes.ts';
import { line, markers, type Point } from './marks.ts';
import { type Panel, pagedPlots } from './panels.ts';
import type { Plot } from './plot.ts';

function historyPanel(parameter: Parameter, j: number, history: FitSummary[]): Panel {
  const steps = history.map(({ simulations, parameters }) => ({ simulations, ...parameters[j]! }));
  const bars = steps.flatMap(({ simulations, pieces }) =>
    pieces.flatMap(([lower, upper]) =>
      [lower ?? parameter.lower, upper ?? parameter.upper, Number.NaN].map((end): Point => [simulations, end]),
    ),
  );
  const open = steps.flatMap(({ simulations, pieces }) =>
    [parameter.lower, parameter.upper].flatMap((bound, side): Point[] =>
      pieces.some((piece) => piece[side] === null) ? [[simulations, bound]] : [],
    ),
  );
  const sizes = steps.map(({ simulations }) => simulations);
  const axes = {
    x: axisAround({ name: 'Simulations', scale: 'linear' }, [0, ...sizes], 0.05),
    y: axisAround(
      parameter,
      bars.map(([, end]) => end),
      0.08,
    ),
  };
  const estimates = steps.map(({ simulations, estimate }): Point => [simulations, estimate]);
  const interval = `${levelText(history.at(-1)!.level)} confidence interval`;
  const describe = (i: number): string[] => {
    const step = steps[i]!;
    const format = formatterOf(step);
    return [
      `${parameter.name}: ${format(step.estimate)}`,
      `${interval}: ${piecesText(step.pieces, format)}`,
      `After ${counted(step.simulations, 'simulation')}`,
    ];
  };
  return {
    ...axes,
    series: (theme) => [
      line(axes, estimates, { colour: theme.series[1]!, width: 1 }),
      markers(axes, theme, {
        name: 'Estimate',
        points: estimates,
        symbol: 'diamond',
        size: 11,
        colour: theme.series[1]!,
        lines: describe,
      }),
      line(axes, bars, { name: interval, colour: theme.series[0]!, width: 2 }),
      ...(open.length > 0
        ? [markers(axes, theme, { name: 'Open end', points: open, symbol: 'rect', size: 7, colour: theme.text })]
        : []),
    ],
    readOut(size) {
      const gaps = sizes.map((other) => Math.abs(other - size));
      return describe(gaps.indexOf(Math.min(...gaps)));
    },
  };
}

export function historyPlots(parameters: Parameter[], history: FitSummary[]): Plot[] {
  if (history.length === 0) return [];
  return pagedPlots(
    {
      title: 'Estimates by iteration',
      description: 'Estimates and intervals should settle as simulations are added. If they still drift, add more.',
    },
    parameters.map((parameter, j) => historyPanel(parameter, j, history)),
  );
}
