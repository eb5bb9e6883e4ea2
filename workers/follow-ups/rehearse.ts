import { InputError } from '../../shared/errors.ts';
import { rowsToUnit } from '../../shared/likelihood/parameters.ts';
import type { FollowUpTasks } from '../../shared/tasks/follow-ups.ts';
import { quote } from '../../shared/text.ts';
import { Region } from '../likelihood/region.ts';
import { identity } from '../numerics/linear.ts';
import { climbUnder, hypothesisOf, withHeld } from './pinned.ts';
import { quantityOf } from './quantity.ts';
import { areIndependent, redundant } from './ratio-test.ts';
import { reparametrise, spreadPoints } from './reparametrise.ts';
import { rowsOf } from './sampling.ts';
import { unreachable } from './summit.ts';

const SEARCHES = 20;

/** Tries the formulas and hypotheses on points spread over the ranges, before any simulation is spent. */
export function rehearse({ model, targets, hypotheses, maps }: FollowUpTasks['rehearse']['input']): null {
  const spread = spreadPoints(model);
  const points = rowsOf(rowsToUnit(model.parameters, spread));
  for (const target of targets) {
    const quantity = quantityOf(model, target);
    if (!points.some((point) => Number.isFinite(quantity.at(point))))
      throw new InputError(`The formula of ${quote(target.name)} gives no number within the parameters’ ranges.`);
  }
  const region = new Region(model);
  const likelihood = {
    at: (_: Float64Array, gradient?: Float64Array) => {
      gradient?.fill(0);
      return 0;
    },
    atRows: ({ rows }: { rows: number }) => new Float64Array(rows),
  };
  for (const pins of hypotheses) {
    if (!points.some((point) => areIndependent(model, pins, point))) throw redundant(pins);
    const hypothesis = hypothesisOf(model, pins);
    const starts = [...points.filter((point) => region.contains(withHeld(hypothesis, point))), ...points];
    const reaches = (start: Float64Array): boolean =>
      climbUnder({ likelihood, region }, hypothesis, start, identity(start.length, 25)).value > -Infinity;
    if (!starts.slice(0, SEARCHES).some(reaches)) throw unreachable(pins);
  }
  for (const map of maps) reparametrise(model, map, spread);
  return null;
}
