import type { ParameterEstimate } from '../likelihood/fit.ts';
import type { Parameter } from '../likelihood/parameters.ts';
import { levelText } from '../likelihood/result-table.ts';
import { type Axis, axisAround, place } from './axes.ts';
import { levelLine, line, markers, type Point, pointLines } from './marks.ts';
import type { Panel } from './panels.ts';

export const LOG_RATIO = 'Log-likelihood ratio';

/** Log-likelihood ratios at ascending values of one parameter. NaN where constraints fail. */
export interface Curve {
  nodes: ArrayLike<number>;
  logRatio: ArrayLike<number>;
}

/** `top` and `ratio` show the neighbourhood of the interval; `whole` all that was computed. */
export type CurveStyle = 'top' | 'ratio' | 'whole';

interface Confidence {
  level: number;
  drop: number;
}

/** Half the quantiles of χ² with one degree of freedom. */
const USUAL_LEVELS: Confidence[] = [
  { level: 0.99, drop: 3.3174483 },
  { level: 0.95, drop: 1.9207294 },
];

function curveAt({ nodes, logRatio }: Curve, axis: Axis, value: number): number {
  const next = Array.from(nodes).findIndex((node, i) => i > 0 && node >= value);
  if (next < 0 || value < nodes[0]!) return Number.NaN;
  const [from, to] = [place(axis, nodes[next - 1]!), place(axis, nodes[next]!)];
  const share = (place(axis, value) - from) / (to - from);
  return (1 - share) * logRatio[next - 1]! + share * logRatio[next]!;
}

export function curvePanel(
  parameter: Parameter,
  { estimate, pieces }: ParameterEstimate,
  curve: Curve,
  confidence: Confidence,
  style: CurveStyle,
): Panel {
  const other = USUAL_LEVELS.find(({ level }) => level !== confidence.level)!;
  const floor = -Math.ceil(1.7 * Math.max(confidence.drop, other.drop));
  const [nodes, values] = [Array.from(curve.nodes), Array.from(curve.logRatio)];
  const nearTop = (i: number): boolean => [i - 1, i, i + 1].some((k) => values[k]! > floor);
  const x = axisAround(parameter, [estimate, ...nodes.filter((_, i) => style === 'whole' || nearTop(i))], 0.01);
  const y: Axis =
    style === 'ratio'
      ? { name: 'Likelihood ratio', scale: 'linear', lower: 0, upper: 1.05 }
      : axisAround({ name: LOG_RATIO, scale: 'linear' }, [0, floor, ...(style === 'whole' ? values : [])]);
  const axes = { x, y };
  const shown = (logRatio: number): number => (style === 'ratio' ? Math.exp(logRatio) : logRatio);
  // An interval that a constraint cuts short ends above the confidence line.
  const endHeight = (end: number): number => {
    const height = curveAt(curve, x, end);
    return Math.abs(height + confidence.drop) > 0.05 ? height : -confidence.drop;
  };
  const ends = pieces.flat().flatMap((end): Point[] => (end === null ? [] : [[end, shown(endHeight(end))]]));
  return {
    ...axes,
    series: (theme) => [
      line(
        axes,
        nodes.map((node, i) => [node, shown(values[i]!)]),
        { colour: theme.series[0]!, width: 2 },
      ),
      markers(axes, theme, {
        name: 'Estimate',
        points: [[estimate, shown(0)]],
        symbol: 'diamond',
        size: 12,
        colour: theme.series[1]!,
      }),
      markers(axes, theme, { name: 'Interval ends', points: ends, symbol: 'circle', size: 8, colour: theme.text }),
      ...[confidence, other].map(({ level, drop }, i) =>
        levelLine(axes, shown(-drop), {
          name: `${levelText(level)} confidence`,
          colour: i === 0 ? theme.text : theme.muted,
          dash: i === 0 ? 'dashed' : 'dotted',
          width: 1,
        }),
      ),
    ],
    readOut(value) {
      const logRatio = curveAt(curve, x, value);
      return Number.isFinite(logRatio) ? pointLines(axes, [value, shown(logRatio)]) : undefined;
    },
  };
}
