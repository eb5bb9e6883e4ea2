import type { Target } from '../../shared/follow-ups/answers.ts';
import { placedFormula } from '../../shared/follow-ups/formulas.ts';
import { parse } from '../../shared/language/parse.ts';
import type { NamedFormula } from '../../shared/likelihood/follow-ups.ts';
import type { Model } from '../../shared/likelihood/model.ts';
import { fromUnit, pointFromUnit } from '../../shared/likelihood/parameters.ts';
import { fromRows, indices, type Matrix, rowOf } from '../../shared/matrix.ts';
import { derivatives } from '../likelihood/search.ts';
import { Random } from '../numerics/random.ts';
import { placing, scopeWithConstants } from '../simulation/formula.ts';

/** A parameter or a function of the parameters. It takes a point of the unit box, and gives the user's units. */
export interface Quantity {
  name: string;
  /** Set for a parameter. */
  axis?: number;
  at(point: Float64Array): number;
}

/** A formula as a function of the parameters in the user's units. */
export function compileFormula(model: Model, named: NamedFormula): (parameters: Float64Array) => number {
  const scope = scopeWithConstants(model);
  const slots = model.parameters.map(({ name }) => scope.slotOf(name));
  const evaluate = placing(placedFormula(named), scope.compileNumber(parse(named.formula)));
  const random = new Random(0, 'these formulas never draw');
  return (parameters) => {
    const machine = scope.start(random);
    for (let j = 0; j < slots.length; j++) machine.variables[slots[j]!] = parameters[j]!;
    return evaluate(machine);
  };
}

/** A column for each formula, and a row for each point. */
export function evaluateFormulas(model: Model, formulas: NamedFormula[], points: Matrix): Matrix {
  const compiled = formulas.map((formula) => compileFormula(model, formula));
  const rows = indices(points.rows).map((i) => compiled.map((evaluate) => evaluate(rowOf(points, i))));
  return fromRows(rows, formulas.length);
}

export function quantityOf(model: Model, { name, formula }: Target): Quantity {
  if (formula === undefined) {
    const axis = model.parameters.findIndex((parameter) => parameter.name === name);
    return { name, axis, at: (point) => fromUnit(model.parameters[axis]!, point[axis]!) };
  }
  const evaluate = compileFormula(model, { name, formula });
  return { name, at: (point) => evaluate(pointFromUnit(model.parameters, point)) };
}

export function gradientOf(quantity: Quantity, point: Float64Array): Float64Array {
  return derivatives((x) => [quantity.at(x)], point).values;
}
