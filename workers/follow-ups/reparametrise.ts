import { InputError } from '../../shared/errors.ts';
import type { ParameterMap, Reparametrised } from '../../shared/follow-ups/reparametrisation.ts';
import type { Model } from '../../shared/likelihood/model.ts';
import { type Parameter, pointToUnit, rowsFromUnit, rowsToUnit, toUnit } from '../../shared/likelihood/parameters.ts';
import { columnOf, columnsOf, fromRows, indices, type Matrix, rowOf, selectRows } from '../../shared/matrix.ts';
import { formatNumber, listOf, quote } from '../../shared/text.ts';
import { Region } from '../likelihood/region.ts';
import { Random } from '../numerics/random.ts';
import { sobolSequence } from '../numerics/sobol.ts';
import { maximum, minimum } from '../numerics/summaries.ts';
import { evaluateFormulas } from './quantity.ts';
import { areIndependent } from './ratio-test.ts';
import { rowsOf } from './sampling.ts';

/** As a share of an old parameter's range. */
const INVERSE_TOLERANCE = 1e-6;
const SAMPLE_SIZE = 500;

/** Points spread over the ranges and constraints, in the user's units. */
export function spreadPoints(model: Model): Matrix {
  const next = sobolSequence(model.parameters.length, new Random(0, 'rehearsal'));
  return rowsFromUnit(
    model.parameters,
    new Region(model).collect(SAMPLE_SIZE, () => next(1024)),
  );
}

/** Random corners of the ranges, where simple formulas have their extremes. */
function corners(model: Model): Matrix {
  const random = new Random(0, 'corners');
  const region = new Region(model);
  const units = indices(SAMPLE_SIZE).map(() => Float64Array.from(model.parameters, () => random.below(2)));
  return rowsFromUnit(
    model.parameters,
    fromRows(
      units.filter((unit) => region.contains(unit)),
      model.parameters.length,
    ),
  );
}

function pointText({ parameters }: Model, point: Float64Array): string {
  return listOf(parameters.map(({ name }, j) => `${name} = ${formatNumber(point[j]!)}`));
}

function requireInverse(
  model: Model,
  { inverse }: ParameterMap,
  parameters: Parameter[],
  old: Matrix,
  mapped: Matrix,
): void {
  if (!inverse) return;
  const back = evaluateFormulas({ ...model, parameters }, inverse, mapped);
  const at = back.values.findIndex((value, k) => {
    const parameter = model.parameters[k % old.columns]!;
    return !(Math.abs(toUnit(parameter, value) - toUnit(parameter, old.values[k]!)) < INVERSE_TOLERANCE);
  });
  if (at < 0) return;
  const name = quote(model.parameters[at % old.columns]!.name);
  throw new InputError(
    `The inverse formula of ${name} does not undo the new parameters: from ${pointText(model, rowOf(old, Math.floor(at / old.columns)))} it gives ${formatNumber(back.values[at]!, 7)}.`,
  );
}

function crossedBounds(model: Model, { inverse }: ParameterMap, parameters: Parameter[]): Reparametrised['crossed'] {
  if (!inverse) return [];
  const box = { ...model, parameters, constraints: [] };
  const back = evaluateFormulas(box, inverse, fromRows([spreadPoints(box), corners(box)].flatMap(rowsOf)));
  return columnsOf(rowsToUnit(model.parameters, back)).map((units) => ({
    lower: units.some((unit) => !(unit > -INVERSE_TOLERANCE)),
    upper: units.some((unit) => !(unit < 1 + INVERSE_TOLERANCE)),
  }));
}

/** The new parameters with their ranges, and the table's points in them. The inverse is checked on those points. */
export function reparametrise(model: Model, map: ParameterMap, points: Matrix): Reparametrised {
  const region = new Region(model);
  const inRegion = rowsOf(rowsToUnit(model.parameters, points)).map((unit) => region.contains(unit));
  const inside = indices(points.rows).filter((i) => inRegion[i]);
  const mapped = evaluateFormulas(model, map.parameters, points);
  const [old, fresh] = [selectRows(points, inside), selectRows(mapped, inside)];
  const spread = spreadPoints(model);
  const extremes = [fresh, ...[spread, corners(model)].map((more) => evaluateFormulas(model, map.parameters, more))];
  const parameters = map.parameters.map(({ name, lower, upper, scale }, j): Parameter => {
    const allowed = (value: number): boolean => Number.isFinite(value) && (scale === 'linear' || value > 0);
    const bad = columnOf(fresh, j).findIndex((value) => !allowed(value));
    if (bad >= 0) {
      throw new InputError(
        `At ${pointText(model, rowOf(old, bad))}, the formula of ${quote(name)} gives ${formatNumber(rowOf(fresh, bad)[j]!)}, which a ${scale} scale cannot hold.`,
      );
    }
    const values = extremes.flatMap((matrix) => [...columnOf(matrix, j).filter(allowed)]);
    const [least, most] = [minimum(values), maximum(values)];
    const range = { name, lower: lower ?? least, upper: upper ?? most, scale };
    if (range.lower < most && range.upper > least && least < most) return range;
    throw new InputError(
      `${quote(name)} runs from ${formatNumber(least)} to ${formatNumber(most)} over the old ranges, which leaves nothing within its bounds.`,
    );
  });
  if (!rowsOf(spread).some((point) => areIndependent(model, map.parameters, pointToUnit(model.parameters, point))))
    throw new InputError('One of the new parameters is a function of the others, so they cannot replace the old ones.');
  requireInverse(model, map, parameters, old, fresh);
  // Rows outside the old region stay in the table only as far as the new ranges and constraints admit them.
  return { parameters, points: mapped, crossed: crossedBounds(model, map, parameters) };
}
