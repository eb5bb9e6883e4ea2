import type { Matrix } from '../matrix.ts';

export interface Parameter {
  name: string;
  lower: number;
  upper: number;
  scale: 'linear' | 'log';
}

/** The engine works in the unit box, where each parameter runs from 0 to 1 on its own scale. */
export function toUnit({ lower, upper, scale }: Parameter, value: number): number {
  return scale === 'log' ? Math.log(value / lower) / Math.log(upper / lower) : (value - lower) / (upper - lower);
}

export function fromUnit({ lower, upper, scale }: Parameter, unit: number): number {
  if (unit === 1) return upper;
  return scale === 'log' ? lower * (upper / lower) ** unit : lower + unit * (upper - lower);
}

export function pointToUnit(parameters: readonly Parameter[], point: ArrayLike<number>): Float64Array {
  return Float64Array.from(parameters, (parameter, j) => toUnit(parameter, point[j]!));
}

export function pointFromUnit(parameters: readonly Parameter[], unit: ArrayLike<number>): Float64Array {
  return Float64Array.from(parameters, (parameter, j) => fromUnit(parameter, unit[j]!));
}

export function rowsToUnit(parameters: readonly Parameter[], points: Matrix): Matrix {
  return { ...points, values: points.values.map((value, at) => toUnit(parameters[at % points.columns]!, value)) };
}

export function rowsFromUnit(parameters: readonly Parameter[], units: Matrix): Matrix {
  return { ...units, values: units.values.map((unit, at) => fromUnit(parameters[at % units.columns]!, unit)) };
}
