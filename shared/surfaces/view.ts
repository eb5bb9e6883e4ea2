import type { Atom } from '../likelihood/methods.ts';
import { type Parameter, pointFromUnit } from '../likelihood/parameters.ts';
import { formatterOf, levelText, piecesText } from '../likelihood/result-table.ts';
import type { Surface } from '../likelihood/surface.ts';
import type { TextTable } from '../text-table.ts';
import type { FlowDensity } from './flow.ts';
import type { TailSurface } from './kriged.ts';

export interface ShownPoint {
  /** In the user's units. */
  point: Float64Array;
  /** Where the observation lies in the point's cloud. No density is fitted at a point that is `far` from the top. */
  state: 'inside' | 'outside' | 'far';
  /** The estimated log-likelihood, less that of the best point. */
  logRatio?: number;
}

export interface KrigedView {
  kind: 'kriged';
  parameters: Parameter[];
  estimate: Float64Array;
  points: ShownPoint[];
  atoms: Atom[];
  tail?: TailSurface;
}

/** What a fit by a flow or by kriging shows besides the surface. */
export type MethodView = Pick<FlowDensity, 'kind' | 'shape' | 'training'> | KrigedView;

export function methodView({ density, peaks }: Surface, parameters: Parameter[]): MethodView | undefined {
  if (density.kind === 'mixture') return undefined;
  if (density.kind === 'flow') return { kind: 'flow', shape: density.shape, training: density.training };
  const { design, atoms, tail } = density;
  const top = design.reduce(
    (best, { estimate }) => (estimate && estimate.logLik > best ? estimate.logLik : best),
    -Infinity,
  );
  const points = design.map(
    ({ point, estimate }): ShownPoint => ({
      point: pointFromUnit(parameters, point),
      state: estimate ? (estimate.outside ? 'outside' : 'inside') : 'far',
      logRatio: estimate && estimate.logLik - top,
    }),
  );
  return { kind: 'kriged', parameters, estimate: pointFromUnit(parameters, peaks[0]!), points, atoms, tail };
}

export function tailTable({ parameters, threshold }: TailSurface): TextTable {
  return {
    header: ['Parameter', `${levelText(1 - 2 * threshold)} interval from tail probabilities`],
    rows: parameters.map(({ name, estimate, pieces }) => [name, piecesText(pieces, formatterOf({ estimate, pieces }))]),
  };
}
