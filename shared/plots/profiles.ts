import type { Slice } from '../likelihood/fit.ts';
import { levelText } from '../likelihood/result-table.ts';
import { type CurveStyle, curvePanel } from './curves.ts';
import { type Fitted, pairPlots } from './likelihood.ts';
import { pagedPlots } from './panels.ts';
import type { Plot } from './plot.ts';

export type ProfileDepth = 'single' | 'pairs';

export interface Profiles {
  /** One for each parameter. */
  curves: Slice[];
  /** One for each pair, when they were asked for. With two parameters the surface is its own profile. */
  pairs: Slice[];
}

/** A profile may pass the maximum by this much before the reader is told. */
const TOLERATED_EXCESS = 0.05;

function excessNote(profiles: Slice[]): string {
  const highest = Math.max(...profiles.map(({ logRatio }) => Math.max(...logRatio.filter(Number.isFinite))));
  return highest > TOLERATED_EXCESS
    ? ` Caution: a profile rises ${highest.toFixed(2)} above the reported maximum, so the estimate is not the highest point. Add simulations and fit again.`
    : '';
}

export function profileCurvePlots({ parameters, fit, view }: Fitted, curves: Slice[], style: CurveStyle): Plot[] {
  const confidence = { level: fit.level, drop: view.intervalDrop };
  const far =
    style === 'whole' ? ' Far from the top there are few simulations, and the curve is only a rough guide.' : '';
  return pagedPlots(
    {
      title: 'Profile likelihoods',
      description: `The highest likelihood for each value of a parameter, over all values of the others. The ${levelText(fit.level)} confidence interval is where the curve is above the dashed line.${far}${excessNote(curves)}`,
    },
    curves.map(({ axes: [axis], nodes, logRatio }) =>
      curvePanel(parameters[axis!]!, fit.parameters[axis!]!, { nodes: nodes[0]!, logRatio }, confidence, style),
    ),
  );
}

export function profilePairPlots(fitted: Fitted, pairs: Slice[]): Plot[] {
  if (pairs.length === 0) return [];
  const level = levelText(fitted.fit.level);
  const description = `The highest likelihood for each pair of values, over all values of the other parameters. The solid line bounds the ${level} confidence region for the pair. The extent of the dashed line along an axis is that parameter’s ${level} interval.${excessNote(pairs)}`;
  return pairPlots({ title: 'Two-parameter profiles', description }, fitted, pairs, true);
}
