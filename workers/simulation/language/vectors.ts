import type { VectorFunctionName } from '../../../shared/language/functions.ts';
import { argMax, descendingOrder, maximum, sum } from '../../numerics/summaries.ts';
import { colon } from './operators.ts';
import {
  asCondition,
  asNumber,
  asVector,
  type Builtin,
  concatenate,
  Fault,
  isLogical,
  type Machine,
  progression,
  type Value,
  zipValues,
} from './values.ts';

function wholeNumber(value: Value, least: number, what: string): number {
  const number = Math.trunc(asNumber(value));
  if (!(number >= least)) throw new Fault(`${what} must be at least ${least}.`);
  return number;
}

function repeatEach(machine: Machine, x: Float64Array, counts: Float64Array): Float64Array {
  if (!counts.every((count) => count >= 0)) throw new Fault('A number of repeats must be zero or more.');
  const result = machine.vector(sum(counts.map(Math.trunc)), isLogical(x));
  for (let i = 0, at = 0; i < x.length; i++) {
    const end = at + Math.trunc(counts[i]!);
    result.fill(x[i]!, at, end);
    at = end;
  }
  return result;
}

function rep(machine: Machine, value: Value, times: Value, length: Value | undefined, each: Value): Value {
  const given = asVector(value);
  const x = repeatEach(machine, given, machine.vector(given.length).fill(asNumber(each)));
  const counts = asVector(times);
  if (length === undefined && counts.length !== 1) {
    if (counts.length !== x.length) throw new Fault('rep needs one value of times, or one for each element.');
    return repeatEach(machine, x, counts);
  }
  const total = length === undefined ? x.length * wholeNumber(times, 0, 'times') : asNumber(length);
  return machine.vector(total, isLogical(x)).map((_, i) => x[i % x.length] ?? Number.NaN);
}

function seq(machine: Machine, from?: Value, to?: Value, by?: Value, length?: Value): Value {
  if (to === undefined && by === undefined && length === undefined) {
    const only = asVector(from ?? 1);
    return only.length === 1 ? colon(machine, 1, only) : progression(machine, 1, 1, only.length);
  }
  const [first, last, step] = [from, to, by].map((value) => (value === undefined ? undefined : asNumber(value)));
  if (length !== undefined) {
    const count = Math.ceil(asNumber(length));
    if (last === undefined) return progression(machine, first ?? 1, step ?? 1, count);
    if (first === undefined) return progression(machine, last - (count - 1) * (step ?? 1), step ?? 1, count);
    if (step !== undefined) throw new Fault('seq takes at most three of from, to, by and length.out.');
    return progression(machine, first, (last - first) / Math.max(1, count - 1), count);
  }
  if (step === undefined) return colon(machine, first ?? 1, last ?? 1);
  const distance = (last ?? 1) - (first ?? 1);
  const steps = distance === 0 ? 0 : distance / step;
  if (!(steps >= 0)) throw new Fault('In seq, by leads away from the end.');
  return progression(machine, first ?? 1, step, Math.floor(steps + 1e-10) + 1);
}

function diff(machine: Machine, value: Value, lag: Value, differences: Value): Value {
  const gap = wholeNumber(lag, 1, 'lag');
  let x = asVector(value);
  for (let left = wholeNumber(differences, 1, 'differences'); left > 0 && x.length > 0; left--) {
    const next = machine.vector(Math.max(0, x.length - gap));
    for (let i = 0; i < next.length; i++) next[i] = x[i + gap]! - x[i]!;
    x = next;
  }
  return x;
}

function ifelse(machine: Machine, test: Value, yes: Value, no: Value): Value {
  if (typeof test === 'boolean' && typeof (test ? yes : no) !== 'object') return test ? yes : no;
  const flags = asVector(test);
  const choices = [asVector(no), asVector(yes)];
  const result = machine.vector(flags.length, isLogical(yes) && isLogical(no));
  flags.forEach((flag, i) => {
    const source = choices[Number(flag !== 0)]!;
    result[i] = Number.isNaN(flag) ? flag : (source[i % source.length] ?? Number.NaN);
  });
  return result;
}

function tabulate(machine: Machine, bin: Value, nbins?: Value): Value {
  const bins = machine.copy(asVector(bin)).filter((x) => x >= 1);
  const counts = machine.vector(nbins === undefined ? Math.max(1, maximum(bins)) : asNumber(nbins));
  for (const x of bins) if (x < counts.length + 1) counts[Math.trunc(x) - 1]!++;
  return counts;
}

function running(combine: (total: number, x: number) => number): Builtin {
  return (machine, x) => {
    const result = machine.copy(asVector(x));
    for (let i = 1; i < result.length; i++) result[i] = combine(result[i - 1]!, result[i]!);
    return result;
  };
}

function parallel(choose: (x: number, y: number) => number): Builtin {
  return (machine, first, ...others) => {
    if (first === undefined) throw new Fault('At least one argument is needed.');
    return others.reduce((result, other) => zipValues(machine, result, other, choose), first);
  };
}

function positionOfLargest(machine: Machine, x: Float64Array): Value {
  const position = argMax(x);
  machine.charge(x.length);
  return position < 0 ? machine.vector(0) : position + 1;
}

/** How many elements head and tail keep: n, or all but −n. */
function keptCount(x: Float64Array, n: Value): number {
  const count = Math.trunc(asNumber(n));
  return count >= 0 ? Math.min(count, x.length) : Math.max(0, x.length + count);
}

export const VECTORS: Record<VectorFunctionName, Builtin> = {
  c: (machine, ...parts) => concatenate(machine, parts),
  rep,
  seq,
  seq_len: (machine, length) => progression(machine, 1, 1, asNumber(length)),
  seq_along: (machine, x) => progression(machine, 1, 1, asVector(x).length),
  numeric: (machine, length) => machine.vector(asNumber(length)),
  length: (_, x) => (typeof x === 'object' ? x.length : 1),
  cumsum: running((total, x) => total + x),
  cumprod: running((total, x) => total * x),
  cummax: running(Math.max),
  cummin: running(Math.min),
  diff,
  sort: (machine, x, decreasing) => {
    const ascending = machine
      .copy(asVector(x), x)
      .filter((value) => !Number.isNaN(value))
      .sort();
    return asCondition(decreasing) ? ascending.reverse() : ascending;
  },
  order: (machine, x) => {
    const keys = machine.copy(asVector(x)).map((value) => (Number.isNaN(value) ? -Infinity : -value));
    return machine.copy(descendingOrder(keys).map((i) => i + 1));
  },
  rev: (machine, x) => machine.copy(asVector(x), x).reverse(),
  which: (machine, x) =>
    machine
      .copy(asVector(x))
      .map((flag, i) => (flag ? i + 1 : 0))
      .filter((position) => position > 0),
  'which.max': (machine, x) => positionOfLargest(machine, asVector(x)),
  'which.min': (machine, x) =>
    positionOfLargest(
      machine,
      asVector(x).map((value) => -value),
    ),
  ifelse,
  pmin: parallel(Math.min),
  pmax: parallel(Math.max),
  unique: (machine, x) => machine.copy([...new Set(machine.copy(asVector(x)))], x),
  head: (machine, x, n) => machine.copy(asVector(x).subarray(0, keptCount(asVector(x), n)), x),
  tail: (machine, x, n) => machine.copy(asVector(x).subarray(asVector(x).length - keptCount(asVector(x), n)), x),
  tabulate,
};
