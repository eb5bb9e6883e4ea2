/** target += factor · x, over the length of x. */
export function addScaled(target: Float64Array, factor: number, x: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) target[i]! += factor * x[i]!;
  return target;
}

/** x + factor · y. */
export function plus(x: Float64Array, y: Float64Array, factor = 1): Float64Array {
  return addScaled(x.slice(), factor, y);
}

export function times(x: Float64Array, y: Float64Array): Float64Array {
  const product = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) product[i] = x[i]! * y[i]!;
  return product;
}

/** Σⱼ weights[j] · columns[j]. */
export function combine(length: number, columns: readonly Float64Array[], weights: ArrayLike<number>): Float64Array {
  const total = new Float64Array(length);
  columns.forEach((column, j) => {
    if (weights[j] !== 0) addScaled(total, weights[j]!, column);
  });
  return total;
}

export function largestSize(x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]!));
  return largest;
}

/** The sum of the values in each of `count` groups. */
export function sumsBy(groupOf: Int32Array, count: number, values: Float64Array): Float64Array {
  const sums = new Float64Array(count);
  for (let i = 0; i < groupOf.length; i++) sums[groupOf[i]!]! += values[i]!;
  return sums;
}

export function pick(values: ArrayLike<number>, positions: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(positions.length);
  for (let i = 0; i < picked.length; i++) picked[i] = values[positions[i]!]!;
  return picked;
}

/** Numbers the distinct keys in order of first appearance. */
export function distinctKeys<Key>(keys: readonly Key[]): {
  codes: Int32Array;
  firsts: number[];
  codeOf: Map<Key, number>;
} {
  const codeOf = new Map<Key, number>();
  const firsts: number[] = [];
  const codes = new Int32Array(keys.length);
  keys.forEach((key, i) => {
    let code = codeOf.get(key);
    if (code === undefined) {
      code = firsts.push(i) - 1;
      codeOf.set(key, code);
    }
    codes[i] = code;
  });
  return { codes, firsts, codeOf };
}
