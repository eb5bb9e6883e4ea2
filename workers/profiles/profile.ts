import { type ParameterEstimate, type Range, type Slice, spanOf } from '../../shared/likelihood/fit.ts';
import { fromUnit, type Parameter, pointToUnit, rowsToUnit, toUnit } from '../../shared/likelihood/parameters.ts';
import { indices } from '../../shared/matrix.ts';
import type { ProfileInput } from '../../shared/tasks/profiles.ts';
import { FittedSurface } from '../likelihood/fitted.ts';
import { rankCandidates } from '../likelihood/search.ts';
import { clamp } from '../numerics/summaries.ts';
import { ProfileGrid } from './grid.ts';

const CURVE_NODES = { perPiece: 45, wholeRange: 25 };
const MOST_STARTS = 1500;

function evenly(from: number, to: number, count: number): number[] {
  return indices(count).map((i) => Math.min(to, from + ((to - from) * i) / (count - 1)));
}

/** Nodes in the unit box over a range, and beyond each end by a share of its width. */
function around(parameter: Parameter, range: Range, share: number, count: number): number[] {
  const [from, to] = range.map((end, side) => (end === null ? side : toUnit(parameter, end))) as [number, number];
  const margin = Math.max(share * (to - from), 1e-6);
  return evenly(Math.max(0, from - margin), Math.min(1, to + margin), count);
}

/** Dense about each piece of the confidence set, and passing exactly through the estimate and the ends. */
function curveNodes(parameter: Parameter, { estimate, pieces }: ParameterEstimate): number[] {
  const landmarks = [estimate, ...pieces.flat()].flatMap((value) => (value === null ? [] : toUnit(parameter, value)));
  return [
    ...landmarks.map((unit) => clamp(unit, 0, 1)),
    ...pieces.flatMap((piece) => around(parameter, piece, 0.6, CURVE_NODES.perPiece)),
    ...evenly(0, 1, CURVE_NODES.wholeRange),
  ]
    .sort((a, b) => a - b)
    .filter((node, i, all) => i === 0 || node - all[i - 1]! > 1e-12);
}

export function profile({ model, surface, fit, points, axes }: ProfileInput): Slice {
  const { parameters } = model;
  const landscape = new FittedSurface(model, surface).landscape(surface.observed);
  const side = parameters.length <= 4 ? 31 : parameters.length <= 8 ? 25 : 17;
  const sideFor = ({ pieces }: ParameterEstimate): number => (pieces.length > 1 ? 2 * side - 1 : side);
  const nodes = axes.map((axis) =>
    Float64Array.from(
      axes.length === 1
        ? curveNodes(parameters[axis]!, fit.parameters[axis]!)
        : around(parameters[axis]!, spanOf(fit.parameters[axis]!), 0.5, sideFor(fit.parameters[axis]!)),
    ),
  );
  const ends = axes.flatMap((axis) => fit.parameters[axis]!.ends.map(({ point }) => pointToUnit(parameters, point)));
  const simulated = rankCandidates(landscape, rowsToUnit(parameters, points)).points.slice(0, MOST_STARTS);
  const [top, ...otherPeaks] = surface.peaks;
  return {
    axes,
    nodes: nodes.map((units, k) => units.map((unit) => fromUnit(parameters[axes[k]!]!, unit))),
    logRatio: new ProfileGrid(landscape, top!, axes, nodes).solve([...otherPeaks, ...ends], simulated),
  };
}
