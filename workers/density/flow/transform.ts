// One column's part of a transform: z = u + a tanh u, where u = (x − shift) · exp(logScale) and a = exp(bend) − 1.
// The three are `output[at]` and the next two. Without the bend, the first statistic could only be Gaussian.

type Output = Float32Array | Float64Array;

/** Twice as fast as Math.tanh, and as exact in absolute terms. */
export function tanh(x: number): number {
  return 1 - 2 / (Math.exp(2 * x) + 1);
}

/** Replaces `values[j]` by z, and gives log dz/dx. */
export function transform(values: Output, j: number, output: Output, at: number): number {
  const u = (values[j]! - output[at]!) * Math.exp(output[at + 1]!);
  const a = Math.exp(output[at + 2]!) - 1;
  const h = tanh(u);
  values[j] = u + a * h;
  return output[at + 1]! + Math.log(1 + a * (1 - h * h));
}

/** The slope by x of `byZ` · z + `byLog` · log dz/dx. Its slopes by the three outputs go to `byOutput`. */
export function transformSlopes(
  x: number,
  output: Output,
  at: number,
  byZ: number,
  byLog: number,
  byOutput: Output,
): number {
  const scale = Math.exp(output[at + 1]!);
  const u = (x - output[at]!) * scale;
  const a = Math.exp(output[at + 2]!) - 1;
  const h = tanh(u);
  const stretch = 1 + a * (1 - h * h);
  const pull = (byLog * (1 - h * h)) / stretch;
  const byU = byZ * stretch - 2 * a * h * pull;
  byOutput[at] = -byU * scale;
  byOutput[at + 1] = byU * u + byLog;
  byOutput[at + 2] = (a + 1) * (byZ * h + pull);
  return byU * scale;
}

/** The x that gives z. Newton's steps from zero cannot cycle, as the curve bends only one way on each side. */
export function untransformed(z: number, output: Output, at: number): number {
  const a = Math.expm1(output[at + 2]!);
  let u = 0;
  for (let step = 0, move = 1; step < 100 && Math.abs(move) > 1e-13; step++) {
    const h = tanh(u);
    move = (z - u - a * h) / (1 + a * (1 - h * h));
    u += move;
  }
  return output[at]! + u * Math.exp(-output[at + 1]!);
}
