import { type Matrix, zeros } from '../../shared/matrix.ts';
import { Random } from './random.ts';

const BITS = 30;

/** Whether x generates every non-zero remainder modulo this polynomial over GF(2). */
function isPrimitive(polynomial: number, degree: number): boolean {
  let power = 1;
  for (let order = 1; order < 2 ** degree; order++) {
    power <<= 1;
    if (power >> degree) power ^= polynomial;
    if (power === 1) return order === 2 ** degree - 1;
  }
  return false;
}

/** Sobol's direction numbers. The free initial ones are fixed pseudo-random odd numbers, as Jäckel proposes. */
function directionNumbers(dimensions: number): Int32Array[] {
  const all = [Int32Array.from({ length: BITS }, (_, bit) => 1 << (BITS - 1 - bit))];
  for (let polynomial = 3; all.length < dimensions; polynomial += 2) {
    const degree = 31 - Math.clz32(polynomial);
    if (!isPrimitive(polynomial, degree)) continue;
    const random = new Random(0, 'sobol directions', polynomial);
    const numbers = new Int32Array(BITS);
    for (let bit = 0; bit < BITS; bit++) {
      if (bit < degree) {
        numbers[bit] = (2 * random.below(2 ** bit) + 1) << (BITS - 1 - bit);
        continue;
      }
      numbers[bit] = numbers[bit - degree]! >> degree;
      for (let lag = 1; lag <= degree; lag++)
        if ((polynomial >> (degree - lag)) & 1) numbers[bit]! ^= numbers[bit - lag]!;
    }
    all.push(numbers);
  }
  return all;
}

/** Matoušek's linear scramble: each binary digit gets a random sum of the digits before it. */
function scrambled(numbers: Int32Array, random: Random): Int32Array {
  const images = Array.from({ length: BITS }, (_, bit) => (1 << bit) | random.below(2 ** bit));
  return numbers.map((number) =>
    images.reduce((result, image, bit) => ((number >> bit) & 1 ? result ^ image : result), 0),
  );
}

/** A scrambled Sobol sequence in the open unit box. Each call gives the next points. */
export function sobolSequence(dimensions: number, random: Random): (count: number) => Matrix {
  const directions = directionNumbers(dimensions).map((numbers) => scrambled(numbers, random));
  const state = Int32Array.from(directions, () => random.below(2 ** BITS));
  let made = 0;
  return (count) => {
    const points = zeros(count, dimensions);
    for (let i = 0; i < count; i++) {
      made++;
      const changedBit = 31 - Math.clz32(made & -made);
      for (let j = 0; j < dimensions; j++) {
        points.values[i * dimensions + j] = (state[j]! + 0.5) / 2 ** BITS;
        state[j]! ^= directions[j]![changedBit]!;
      }
    }
    return points;
  };
}
