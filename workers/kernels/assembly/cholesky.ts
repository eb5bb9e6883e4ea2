// Cholesky factorisation and triangular solves in WebAssembly SIMD. All matrices are row-major f64 with one stride, in
// bytes, and all sizes are multiples of 4. Each routine halves its problem until the pieces fit the cache.

export function heapBase(): usize {
  return __heap_base;
}

function half(size: i32): i32 {
  return ((size + 4) >> 3) << 2;
}

function at(matrix: usize, stride: usize, row: i32, column: i32): usize {
  return matrix + <usize>row * stride + <usize>column * 8;
}

function addSums(c: usize, left: v128, right: v128, sign: v128): void {
  const sums = f64x2.add(v128.shuffle<f64>(left, right, 0, 2), v128.shuffle<f64>(left, right, 1, 3));
  v128.store(c, f64x2.add(v128.load(c), f64x2.mul(sign, sums)));
}

/** Four rows of C += sign · A Bᵀ, as dot products of rows. */
function addFourRows(c: usize, a0: usize, b: usize, stride: usize, columns: i32, inner: i32, sign: f64): void {
  const a1 = a0 + stride;
  const a2 = a1 + stride;
  const a3 = a2 + stride;
  const end = <usize>inner * 8;
  for (let j = 0; j < columns; j += 2) {
    const b0 = b + <usize>j * stride;
    const b1 = b0 + stride;
    let s00 = f64x2.splat(0);
    let s01 = s00;
    let s10 = s00;
    let s11 = s00;
    let s20 = s00;
    let s21 = s00;
    let s30 = s00;
    let s31 = s00;
    let k: usize = 0;
    do {
      const y0 = v128.load(b0 + k);
      const y1 = v128.load(b1 + k);
      let x = v128.load(a0 + k);
      s00 = f64x2.add(s00, f64x2.mul(x, y0));
      s01 = f64x2.add(s01, f64x2.mul(x, y1));
      x = v128.load(a1 + k);
      s10 = f64x2.add(s10, f64x2.mul(x, y0));
      s11 = f64x2.add(s11, f64x2.mul(x, y1));
      x = v128.load(a2 + k);
      s20 = f64x2.add(s20, f64x2.mul(x, y0));
      s21 = f64x2.add(s21, f64x2.mul(x, y1));
      x = v128.load(a3 + k);
      s30 = f64x2.add(s30, f64x2.mul(x, y0));
      s31 = f64x2.add(s31, f64x2.mul(x, y1));
      k += 16;
    } while (k < end);
    const signs = f64x2.splat(sign);
    const target = c + <usize>j * 8;
    addSums(target, s00, s01, signs);
    addSums(target + stride, s10, s11, signs);
    addSums(target + 2 * stride, s20, s21, signs);
    addSums(target + 3 * stride, s30, s31, signs);
  }
}

/** C += sign · A Bᵀ, with A rows × inner and B columns × inner. */
export function addProducts(
  c: usize,
  a: usize,
  b: usize,
  stride: usize,
  rows: i32,
  columns: i32,
  inner: i32,
  sign: f64,
): void {
  for (let k = 0; k < inner; k += 384) {
    for (let j = 0; j < columns; j += 64) {
      const right = at(b, stride, j, k);
      for (let i = 0; i < rows; i += 4) {
        const left = at(a, stride, i, k);
        addFourRows(at(c, stride, i, j), left, right, stride, min(64, columns - j), min(384, inner - k), sign);
      }
    }
  }
}

function solveFourColumns(b: usize, lower: usize, stride: usize, rows: i32): void {
  const l1 = lower + stride;
  const l2 = l1 + stride;
  const l3 = l2 + stride;
  const d0 = 1 / load<f64>(lower);
  const d1 = 1 / load<f64>(l1, 8);
  const d2 = 1 / load<f64>(l2, 16);
  const d3 = 1 / load<f64>(l3, 24);
  for (let i = 0; i < rows; i++) {
    const row = b + <usize>i * stride;
    const x0 = flushed(load<f64>(row) * d0);
    const x1 = flushed((load<f64>(row, 8) - x0 * load<f64>(l1)) * d1);
    const x2 = flushed((load<f64>(row, 16) - x0 * load<f64>(l2) - x1 * load<f64>(l2, 8)) * d2);
    const x3 = flushed((load<f64>(row, 24) - x0 * load<f64>(l3) - x1 * load<f64>(l3, 8) - x2 * load<f64>(l3, 16)) * d3);
    store<f64>(row, x0);
    store<f64>(row, x1, 8);
    store<f64>(row, x2, 16);
    store<f64>(row, x3, 24);
  }
}

/** Keeps later products clear of slow subnormal numbers. */
function flushed(x: f64): f64 {
  return abs(x) < 1e-100 ? 0 : x;
}

/** Replaces each row x of B by L⁻¹x. */
export function solveRows(b: usize, lower: usize, stride: usize, rows: i32, size: i32): void {
  if (size === 4) {
    solveFourColumns(b, lower, stride, rows);
    return;
  }
  const first = half(size);
  const rest = at(b, stride, 0, first);
  solveRows(b, lower, stride, rows, first);
  addProducts(rest, b, at(lower, stride, first, 0), stride, rows, size - first, first, -1);
  solveRows(rest, at(lower, stride, first, first), stride, rows, size - first);
}

/** The lower triangle of C −= A Aᵀ. */
function subtractSquare(c: usize, a: usize, stride: usize, size: i32, inner: i32): void {
  if (size === 4) {
    addProducts(c, a, a, stride, 4, 4, inner, -1);
    return;
  }
  const first = half(size);
  const below = at(a, stride, first, 0);
  subtractSquare(c, a, stride, first, inner);
  addProducts(at(c, stride, first, 0), below, a, stride, size - first, first, inner, -1);
  subtractSquare(at(c, stride, first, first), below, stride, size - first, inner);
}

function factorFour(a: usize, stride: usize): bool {
  for (let i = 0; i < 4; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = load<f64>(at(a, stride, i, j));
      for (let k = 0; k < j; k++) rest -= load<f64>(at(a, stride, i, k)) * load<f64>(at(a, stride, j, k));
      if (i === j && !(rest > 0)) return false;
      store<f64>(at(a, stride, i, j), i === j ? sqrt(rest) : rest / load<f64>(at(a, stride, j, j)));
    }
  }
  return true;
}

/** Replaces the lower triangle of A by L, with L Lᵀ = A. False when A is not positive definite. */
export function factor(a: usize, stride: usize, size: i32): bool {
  if (size === 4) return factorFour(a, stride);
  const first = half(size);
  if (!factor(a, stride, first)) return false;
  for (let i = first; i < size; i += 64) solveRows(at(a, stride, i, 0), a, stride, min(64, size - i), first);
  const corner = at(a, stride, first, first);
  subtractSquare(corner, at(a, stride, first, 0), stride, size - first, first);
  return factor(corner, stride, size - first);
}

/** x ← L⁻¹x. */
export function forward(x: usize, lower: usize, stride: usize, size: i32): void {
  for (let i = 0; i < size; i++) {
    const row = lower + <usize>i * stride;
    const end = <usize>i * 8;
    let even = f64x2.splat(0);
    let odd = even;
    let k: usize = 0;
    for (; k + 32 <= end; k += 32) {
      even = f64x2.add(even, f64x2.mul(v128.load(row + k), v128.load(x + k)));
      odd = f64x2.add(odd, f64x2.mul(v128.load(row + k, 16), v128.load(x + k, 16)));
    }
    even = f64x2.add(even, odd);
    let total = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
    for (; k < end; k += 8) total += load<f64>(row + k) * load<f64>(x + k);
    store<f64>(x + end, (load<f64>(x + end) - total) / load<f64>(row + end));
  }
}

/** x ← L⁻ᵀx. */
export function backward(x: usize, lower: usize, stride: usize, size: i32): void {
  for (let i = size - 1; i >= 0; i--) {
    const row = lower + <usize>i * stride;
    const end = <usize>i * 8;
    const value = load<f64>(x + end) / load<f64>(row + end);
    store<f64>(x + end, value);
    const values = f64x2.splat(value);
    let k: usize = 0;
    for (; k + 16 <= end; k += 16)
      v128.store(x + k, f64x2.sub(v128.load(x + k), f64x2.mul(values, v128.load(row + k))));
    if (k < end) store<f64>(x + k, load<f64>(x + k) - value * load<f64>(row + k));
  }
}
