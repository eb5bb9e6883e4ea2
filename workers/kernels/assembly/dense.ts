// Dense kernels in WebAssembly SIMD. Pointers and strides are in bytes; matrices hold f64.

export function heapBase(): usize {
  return __heap_base;
}

/**
 * C += A B, with C rows × columns and B inner × columns, both row-major and tight.
 * A(i, k) lies at a + i·aRow + k·aInner, so that swapped strides transpose it. `rows` and `columns` are multiples of 4.
 */
export function multiplyAdd(
  c: usize,
  a: usize,
  aRow: usize,
  aInner: usize,
  b: usize,
  rows: i32,
  inner: i32,
  columns: i32,
): void {
  const stride = <usize>columns * 8;
  for (let j = 0; j < columns; j += 4) {
    for (let i = 0; i < rows; i += 4) {
      const c0 = c + <usize>i * stride + <usize>j * 8;
      const c1 = c0 + stride;
      const c2 = c1 + stride;
      const c3 = c2 + stride;
      let s00 = v128.load(c0);
      let s01 = v128.load(c0, 16);
      let s10 = v128.load(c1);
      let s11 = v128.load(c1, 16);
      let s20 = v128.load(c2);
      let s21 = v128.load(c2, 16);
      let s30 = v128.load(c3);
      let s31 = v128.load(c3, 16);
      let upper = a + <usize>i * aRow;
      let lower = upper + 2 * aRow;
      let pb = b + <usize>j * 8;
      for (let k = inner; k > 0; k--) {
        const b0 = v128.load(pb);
        const b1 = v128.load(pb, 16);
        let x = v128.load64_splat(upper);
        s00 = f64x2.add(s00, f64x2.mul(x, b0));
        s01 = f64x2.add(s01, f64x2.mul(x, b1));
        x = v128.load64_splat(upper + aRow);
        s10 = f64x2.add(s10, f64x2.mul(x, b0));
        s11 = f64x2.add(s11, f64x2.mul(x, b1));
        x = v128.load64_splat(lower);
        s20 = f64x2.add(s20, f64x2.mul(x, b0));
        s21 = f64x2.add(s21, f64x2.mul(x, b1));
        x = v128.load64_splat(lower + aRow);
        s30 = f64x2.add(s30, f64x2.mul(x, b0));
        s31 = f64x2.add(s31, f64x2.mul(x, b1));
        upper += aInner;
        lower += aInner;
        pb += stride;
      }
      v128.store(c0, s00);
      v128.store(c0, s01, 16);
      v128.store(c1, s10);
      v128.store(c1, s11, 16);
      v128.store(c2, s20);
      v128.store(c2, s21, 16);
      v128.store(c3, s30);
      v128.store(c3, s31, 16);
    }
  }
}

/** For each row x of `data`, writes 1, the xᵢ, and the xᵢxⱼ with j ≤ i, into a row of `width` values. */
export function quadraticFeatures(features: usize, width: i32, data: usize, rows: i32, dimension: i32): void {
  for (let row = 0; row < rows; row++) {
    const x = data + <usize>(row * dimension) * 8;
    let out = features + <usize>(row * width) * 8;
    store<f64>(out, 1);
    out += 8;
    for (let i = 0; i < dimension; i++) store<f64>(out + <usize>i * 8, load<f64>(x + <usize>i * 8));
    out += <usize>dimension * 8;
    for (let i = 0; i < dimension; i++) {
      const xi = v128.load64_splat(x + <usize>i * 8);
      let j = 0;
      for (; j < i; j += 2) v128.store(out + <usize>j * 8, f64x2.mul(xi, v128.load(x + <usize>j * 8)));
      if (j === i) v128.store64_lane(out + <usize>j * 8, f64x2.mul(xi, xi), 0);
      out += <usize>(i + 1) * 8;
    }
  }
}

/** exp(x) for x ≤ 0, as 2ᵏ·exp(r) with |r| ≤ ln(2)/2. The floor of −300 keeps later products clear of slow subnormals. */
function expOfNegative(x: v128): v128 {
  const floored = f64x2.pmax(x, f64x2.splat(-300));
  // Adding 1.5·2⁵² rounds to an integer, and leaves that integer in the low bits.
  const shifter = f64x2.splat(6755399441055744);
  const shifted = f64x2.add(f64x2.mul(floored, f64x2.splat(Math.LOG2E)), shifter);
  const r = f64x2.sub(floored, f64x2.mul(f64x2.sub(shifted, shifter), f64x2.splat(Math.LN2)));
  const r2 = f64x2.mul(r, r);
  // The [5/5] Padé approximant, (even + odd) / (even − odd), is exact to 1e-15 here.
  const even = f64x2.add(
    f64x2.mul(f64x2.add(f64x2.mul(r2, f64x2.splat(30)), f64x2.splat(3360)), r2),
    f64x2.splat(30240),
  );
  const odd = f64x2.mul(f64x2.add(f64x2.mul(f64x2.add(r2, f64x2.splat(420)), r2), f64x2.splat(15120)), r);
  return i64x2.add(f64x2.div(f64x2.add(even, odd), f64x2.sub(even, odd)), i64x2.shl(shifted, 52));
}

/** Turns each row of log-terms into shares that sum to the row's weight, and writes the log of its total. */
export function normaliseRows(terms: usize, rows: i32, columns: i32, weights: usize, logTotals: usize): void {
  const stride = <usize>columns * 8;
  for (let row = 0; row < rows; row++) {
    const first = terms + <usize>row * stride;
    const end = first + stride;
    let top = v128.load(first);
    for (let at = first + 16; at < end; at += 16) top = f64x2.pmax(top, v128.load(at));
    top = f64x2.pmax(top, v128.shuffle<f64>(top, top, 1, 0));
    let sums = f64x2.splat(0);
    for (let at = first; at < end; at += 16) {
      const term = expOfNegative(f64x2.sub(v128.load(at), top));
      v128.store(at, term);
      sums = f64x2.add(sums, term);
    }
    const total = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
    const factor = f64x2.splat(load<f64>(weights + <usize>row * 8) / total);
    for (let at = first; at < end; at += 16) v128.store(at, f64x2.mul(v128.load(at), factor));
    store<f64>(logTotals + <usize>row * 8, f64x2.extract_lane(top, 0) + Math.log(total));
  }
}
