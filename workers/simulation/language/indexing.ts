import { maximum } from '../../numerics/summaries.ts';
import { asVector, Fault, isLogical, type Machine, Mask, toLogical, type Value } from './values.ts';

/** The zero-based positions that an R index selects from `length` elements. NaN stays NaN. */
function positionsOf(machine: Machine, index: Value, length: number): number[] {
  const selector = asVector(index);
  const positions: number[] = [];
  machine.charge(selector.length);
  if (selector instanceof Mask) {
    const span = selector.length && Math.max(length, selector.length);
    machine.charge(span);
    for (let i = 0; i < span; i++) {
      const flag = selector[i % selector.length]!;
      if (flag !== 0) positions.push(Number.isNaN(flag) ? flag : i);
    }
  } else if (selector.some((i) => i <= -1)) {
    if (!selector.every((i) => i < 1))
      throw new Fault('An index cannot mix negative numbers with positive ones or NA.');
    const dropped = new Set(selector.map((i) => Math.trunc(-i) - 1));
    machine.charge(length);
    for (let i = 0; i < length; i++) if (!dropped.has(i)) positions.push(i);
  } else {
    for (const i of selector) if (!(i < 1)) positions.push(Math.trunc(i) - 1);
  }
  return positions;
}

export function readElements(machine: Machine, target: Value, index: Value): Value {
  const vector = asVector(target);
  if (typeof index === 'number' && index >= 1) {
    const element = vector[Math.trunc(index) - 1] ?? Number.NaN;
    return vector instanceof Mask ? toLogical(element) : element;
  }
  const selected = positionsOf(machine, index, vector.length).map((i) => vector[i] ?? Number.NaN);
  return machine.copy(selected, vector);
}

/** target[index] = value. The vector grows as needed, and is copied unless it is `exclusive`. */
export function writeElements(machine: Machine, target: Value, exclusive: boolean, index: Value, value: Value): Value {
  let vector = asVector(target);
  const inPlace = exclusive && (!(vector instanceof Mask) || isLogical(value)) && value !== target;
  if (inPlace && typeof index === 'number' && typeof value === 'number' && index >= 1 && index <= vector.length) {
    vector[Math.trunc(index) - 1] = value;
    return vector;
  }
  const positions = positionsOf(machine, index, vector.length);
  const values = asVector(value);
  if (values.length === 0 && positions.length > 0) throw new Fault('There is no value to store.');
  if (positions.length > 0 && positions.length % values.length !== 0) {
    throw new Fault(`${values.length} values do not fit into ${positions.length} places.`);
  }
  const known = positions.filter((i) => !Number.isNaN(i));
  if (known.length < positions.length && values.length > 1) throw new Fault('An index is NA.');
  const length = Math.max(vector.length, maximum(known) + 1);
  if (!inPlace || length > vector.length) {
    const logical = (vector instanceof Mask || vector.length === 0) && isLogical(value);
    const grown = machine.vector(length, logical).fill(Number.NaN, vector.length);
    grown.set(vector);
    vector = grown;
  }
  for (let k = 0; k < known.length; k++) vector[known[k]!] = values[k % values.length]!;
  return vector;
}
