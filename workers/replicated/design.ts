import { InputError } from '../../shared/errors.ts';
import type { Model } from '../../shared/likelihood/model.ts';
import { pointFromUnit } from '../../shared/likelihood/parameters.ts';
import { leastDesignPoints, repeatedPoints, simulationBudget } from '../../shared/likelihood/schedule.ts';
import type { Settings } from '../../shared/likelihood/settings.ts';
import { fromRows, indices, type Matrix, rowOf } from '../../shared/matrix.ts';
import type { ReplicatedTasks } from '../../shared/tasks/replicated.ts';
import { formatCount, quote } from '../../shared/text.ts';
import { spaceFillingDesign } from '../likelihood/design.ts';
import { Region } from '../likelihood/region.ts';
import { Random } from '../numerics/random.ts';
import { declaredAtoms } from './atoms.ts';

export function checkSettings(model: Model, settings: Settings): void {
  declaredAtoms(model, settings);
  if (settings.density === 'mixture') return;
  throw new InputError(
    `The replicated workflow fits a mixture at each design point, so “density” cannot be ${quote(settings.density)}. Flows need the joint workflow.`,
  );
}

/** How many design points a round of `rows` realisations has. */
export function pointsIn(rows: number, { realizations }: Settings): number {
  return Math.max(1, Math.floor(rows / realizations));
}

/** Shares `rows` evenly among points of the unit box, and gives them in the user's units. */
export function realisationRows({ parameters }: Model, points: Float64Array[], rows: number): Matrix {
  const converted = points.map((point) => pointFromUnit(parameters, point));
  return fromRows(
    indices(rows).map((row) => converted[Math.floor((row * points.length) / rows)]!),
    parameters.length,
  );
}

/** Points spread over the region, some of them twice, which shows the kriging how large the noise is. */
export function firstDesign({ model, settings, count, round }: ReplicatedTasks['design']['input']): Matrix {
  checkSettings(model, settings);
  const p = model.parameters.length;
  const [budget, least] = [simulationBudget(settings, p), leastDesignPoints(p)];
  if (pointsIn(budget, settings) < least) {
    throw new InputError(
      `The replicated workflow needs at least ${least} design points of ${formatCount(settings.realizations)} realisations each, and “simulations” counts every realisation. Raise it from ${formatCount(budget)} to ${formatCount(least * settings.realizations)} or more, or lower “realizations”.`,
    );
  }
  const random = new Random(settings.seed, 'design', round);
  const points = pointsIn(count, settings);
  const distinct = Math.max(1, points - repeatedPoints(points));
  const design = spaceFillingDesign(new Region(model), distinct, settings.design, random);
  const chosen = [...indices(distinct), ...random.shuffle(indices(distinct)).slice(0, points - distinct)];
  return realisationRows(
    model,
    chosen.map((i) => rowOf(design, i)),
    count,
  );
}
