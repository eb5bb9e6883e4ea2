import { LIMITS } from '../../../shared/limits.ts';
import { formatCount, quote } from '../../../shared/text.ts';
import type { Random } from '../../numerics/random.ts';

/** A logical vector: 1, 0 or NaN. It differs from numbers only as an index. */
export class Mask extends Float64Array {}

/** Single values are unboxed, since simulations are mostly scalar loops. NaN stands for R's NA. */
export type Value = number | boolean | string | Float64Array;

/** A fault met while running. The interpreter adds the place. */
export class Fault extends Error {}

/** The state of one run of a model. */
export class Machine {
  variables: (Value | undefined)[] = [];
  /** Whether a variable's vector is known to be held by no other, so that it can be changed in place. */
  exclusive: boolean[] = [];
  jump: 'break' | 'next' | undefined = undefined;
  readonly random: Random;
  private work = 0;

  constructor(random: Random) {
    this.random = random;
  }

  charge(amount: number): void {
    this.work += amount;
    if (this.work <= LIMITS.work) return;
    throw new Fault(
      `One simulation took more than ${formatCount(LIMITS.work)} steps. Is there a loop that never ends?`,
    );
  }

  vector(length: number, logical = false): Float64Array {
    if (!(length >= 0)) throw new Fault(`A length must be zero or more, but here it is ${length}.`);
    if (length > LIMITS.vectorLength) {
      throw new Fault(`A vector may have at most ${formatCount(LIMITS.vectorLength)} elements.`);
    }
    this.charge(length + LIMITS.loopCost);
    return logical ? new Mask(Math.floor(length)) : new Float64Array(Math.floor(length));
  }

  /** A new vector of `values`, logical if `like` is. */
  copy(values: ArrayLike<number>, like?: Value): Float64Array {
    const copied = this.vector(values.length, like !== undefined && isLogical(like));
    copied.set(values);
    return copied;
  }
}

/** Arguments come in the order of the signature; an optional one with no default may be `undefined`. */
export type Builtin = (machine: Machine, ...args: Value[]) => Value;

export function isLogical(value: Value): boolean {
  return typeof value === 'boolean' || value instanceof Mask;
}

export function toLogical(flag: number): boolean | number {
  return Number.isNaN(flag) ? flag : flag !== 0;
}

export function asNumber(value: Value): number {
  if (typeof value === 'number') return value;
  if (typeof value === 'boolean') return value ? 1 : 0;
  if (typeof value === 'string') throw new Fault(`${quote(value)} is text, but a number is needed here.`);
  if (value.length !== 1) throw new Fault(`One number is needed here, but there are ${value.length}.`);
  return value[0]!;
}

export function asVector(value: Value): Float64Array {
  if (typeof value === 'object') return value;
  const vector = typeof value === 'boolean' ? new Mask(1) : new Float64Array(1);
  vector[0] = asNumber(value);
  return vector;
}

export function asCondition(value: Value): boolean {
  if (typeof value === 'boolean') return value;
  const flag = asNumber(value);
  if (Number.isNaN(flag)) throw new Fault('The condition is NA, so it is neither true nor false.');
  return flag !== 0;
}

export function mapValue(machine: Machine, value: Value, apply: (x: number) => number, logical = false): Value {
  if (typeof value !== 'object') return logical ? toLogical(apply(asNumber(value))) : apply(asNumber(value));
  const result = machine.vector(value.length, logical);
  for (let i = 0; i < value.length; i++) result[i] = apply(value[i]!);
  return result;
}

/** Applies an operation element by element, recycling the shorter side. */
export function zipValues(
  machine: Machine,
  left: Value,
  right: Value,
  apply: (x: number, y: number) => number,
  logical = false,
): Value {
  if (typeof left !== 'object' && typeof right !== 'object') {
    const single = apply(asNumber(left), asNumber(right));
    return logical ? toLogical(single) : single;
  }
  const x = asVector(left);
  const y = asVector(right);
  const result = machine.vector(x.length && y.length && Math.max(x.length, y.length), logical);
  for (let k = 0, i = 0, j = 0; k < result.length; k++) {
    result[k] = apply(x[i]!, y[j]!);
    if (++i === x.length) i = 0;
    if (++j === y.length) j = 0;
  }
  return result;
}

export function concatenate(machine: Machine, parts: Value[]): Float64Array {
  const vectors = parts.map(asVector);
  const length = vectors.reduce((total, part) => total + part.length, 0);
  const logical = length > 0 && vectors.every((part) => part.length === 0 || part instanceof Mask);
  const joined = machine.vector(length, logical);
  let at = 0;
  for (const part of vectors) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** first, first + step, … */
export function progression(machine: Machine, first: number, step: number, length: number): Float64Array {
  const result = machine.vector(length);
  for (let i = 0; i < result.length; i++) result[i] = first + i * step;
  return result;
}
