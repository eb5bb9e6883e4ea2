import { InputError } from '../../shared/errors.ts';
import { parse } from '../../shared/language/parse.ts';
import { placedConstraint } from '../../shared/language/places.ts';
import type { Expression } from '../../shared/language/syntax.ts';
import type { Model } from '../../shared/likelihood/model.ts';
import { fromUnit, type Parameter } from '../../shared/likelihood/parameters.ts';
import { fromRows, type Matrix, rowOf } from '../../shared/matrix.ts';
import { formatCount, quote, quoteAll } from '../../shared/text.ts';
import { Random } from '../numerics/random.ts';
import { maximum } from '../numerics/summaries.ts';
import { placing, scopeWithConstants } from '../simulation/formula.ts';
import type { Scope } from '../simulation/language/interpreter.ts';
import { asVector, type Machine, zipValues } from '../simulation/language/values.ts';

/** Negative where a condition holds, and growing with the violation, so that a search can follow its edge. */
type Margin = (machine: Machine) => number;

function compileMargin(scope: Scope, node: Expression): Margin {
  if (node.kind === 'block' && node.body.length === 1) return compileMargin(scope, node.body[0]!);
  if (node.kind === 'unary' && node.operator === '!') {
    const inner = compileMargin(scope, node.operand);
    return (machine) => -inner(machine);
  }
  if (node.kind === 'binary' && '&&||'.includes(node.operator)) {
    const [left, right] = [compileMargin(scope, node.left), compileMargin(scope, node.right)];
    const combine = node.operator.startsWith('&') ? Math.max : Math.min;
    return (machine) => combine(left(machine), right(machine));
  }
  if (node.kind === 'binary' && /^[<>]/.test(node.operator)) {
    const sides = [scope.compile(node.left), scope.compile(node.right)];
    const [small, large] = node.operator.startsWith('<') ? sides : sides.reverse();
    const atEquality = node.operator.endsWith('=') ? -Number.MIN_VALUE : Number.MIN_VALUE;
    const excess = (x: number, y: number): number => (x === y ? atEquality : x - y);
    return (machine) => maximum(asVector(zipValues(machine, small!(machine), large!(machine), excess)));
  }
  const evaluate = scope.compileNumber(node);
  return (machine) => (evaluate(machine) ? -1 : 1);
}

const MOST_FRUITLESS_TRIES = 200_000;
const MOST_TRIES = 20_000_000;

/** The part of the unit box where the constraints hold. */
export class Region {
  readonly dimensions: number;
  readonly constraints: readonly string[];
  private readonly parameters: Parameter[];
  private readonly scope: Scope;
  private readonly slots: number[];
  private readonly compiled: Margin[];
  private readonly random = new Random(0, 'constraints never draw');

  constructor({ parameters, constants, constraints }: Pick<Model, 'parameters' | 'constants' | 'constraints'>) {
    this.dimensions = parameters.length;
    this.parameters = parameters;
    this.constraints = constraints;
    this.scope = scopeWithConstants({ constants });
    this.slots = parameters.map(({ name }) => this.scope.slotOf(name));
    this.compiled = constraints.map((source, i) =>
      placing(placedConstraint(source, i), compileMargin(this.scope, parse(source))),
    );
  }

  /** One per constraint: below zero where it holds, NaN where it cannot be evaluated. */
  margins(point: Float64Array): number[] {
    const machine = this.scope.start(this.random);
    this.parameters.forEach((parameter, j) => {
      machine.variables[this.slots[j]!] = fromUnit(parameter, point[j]!);
    });
    return this.compiled.map((margin) => margin(machine));
  }

  contains(point: Float64Array): boolean {
    for (let j = 0; j < point.length; j++) if (!(point[j]! >= 0 && point[j]! <= 1)) return false;
    return this.compiled.length === 0 || this.margins(point).every((margin) => margin < 0);
  }

  /** The first `count` points inside the region, from batches of candidates. */
  collect(count: number, nextBatch: () => Matrix): Matrix {
    const kept: Float64Array[] = [];
    const everHeld = this.constraints.map(() => false);
    for (let tries = 0; kept.length < count; ) {
      const batch = nextBatch();
      for (let i = 0; i < batch.rows && kept.length < count; i++, tries++) {
        const point = rowOf(batch, i);
        if (this.contains(point)) kept.push(point.slice());
        else if (kept.length === 0) for (const [c, margin] of this.margins(point).entries()) everHeld[c] ||= margin < 0;
      }
      if (kept.length < count && tries > (kept.length === 0 ? MOST_FRUITLESS_TRIES : MOST_TRIES))
        throw this.refusal(kept.length, tries, everHeld);
    }
    return fromRows(kept, this.dimensions);
  }

  private refusal(found: number, tries: number, everHeld: boolean[]): InputError {
    const never = found === 0 ? this.constraints[everHeld.indexOf(false)] : undefined;
    const culprit = never ? `the constraint ${quote(never)}` : `the constraints ${quoteAll(this.constraints)} together`;
    const outcome = found === 0 ? 'No parameter values' : 'Too few parameter values';
    return new InputError(
      `${outcome} within the ranges satisfy ${culprit} (${formatCount(tries)} were tried). Change the constraints or the ranges.`,
    );
  }
}
