/** Each use of randomness has its own family of streams, so that no use disturbs another. */
function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

/** A bijection of 32-bit integers in which every input bit affects every output bit. */
function scramble(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/** The xoshiro128** generator of Blackman and Vigna. */
export class Random {
  private s0: number;
  private s1: number;
  private s2: number;
  private s3: number;
  private spareNormal = Number.NaN;

  /** The stream for one purpose and one row, tree or replicate. It depends on nothing else. */
  constructor(seed: number, purpose: string, ...path: number[]) {
    const keys = [seed | 0, Math.floor(seed / 2 ** 32) | 0, hashText(purpose), ...path];
    const word = (lane: number): number =>
      keys.reduce((state, key) => scramble((scramble(state) + key) | 0), Math.imul(lane, 0x9e3779b9));
    this.s0 = word(1);
    this.s1 = word(2);
    this.s2 = word(3);
    this.s3 = word(4) | 1;
  }

  uint32(): number {
    const scaled = Math.imul(this.s1, 5);
    const result = Math.imul((scaled << 7) | (scaled >>> 25), 9);
    const shifted = this.s1 << 9;
    this.s2 ^= this.s0;
    this.s3 ^= this.s1;
    this.s1 ^= this.s2;
    this.s0 ^= this.s3;
    this.s2 ^= shifted;
    this.s3 = (this.s3 << 11) | (this.s3 >>> 21);
    return result >>> 0;
  }

  /** Uniform on (0, 1), ends excluded, with 52 random bits. */
  uniform(): number {
    return ((this.uint32() >>> 6) * 2 ** 26 + (this.uint32() >>> 6) + 0.5) / 2 ** 52;
  }

  /** Uniform on 0, 1, …, count − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Standard normal, by the polar method. */
  normal(): number {
    if (!Number.isNaN(this.spareNormal)) {
      const spare = this.spareNormal;
      this.spareNormal = Number.NaN;
      return spare;
    }
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radius = x * x + y * y;
      if (radius >= 1) continue;
      const factor = Math.sqrt((-2 * Math.log(radius)) / radius);
      this.spareNormal = y * factor;
      return x * factor;
    }
  }

  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Moves a uniform random choice of `count` items to the front, in random order. */
  shuffle<Items extends { length: number; [index: number]: unknown }>(items: Items, count = items.length): Items {
    for (let i = 0; i < count; i++) {
      const j = i + this.below(items.length - i);
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
    return items;
  }

  /** An index drawn in proportion to `weights`, which sum to `total`. */
  weighted(weights: ArrayLike<number>, total = 1): number {
    let remaining = this.uniform() * total;
    let last = 0;
    for (let i = 0; i < weights.length; i++) {
      if (weights[i]! <= 0) continue;
      last = i;
      remaining -= weights[i]!;
      if (remaining <= 0) break;
    }
    return last;
  }
}
