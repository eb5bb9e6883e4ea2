// Exact profile intervals by plain methods that share nothing with the engine.
export const DROP_95 = 1.920729410347062;

function goldenMaximum(f, lower, upper) {
  let [a, b] = [lower, upper];
  for (let step = 0; step < 45; step++) {
    const [left, right] = [b - 0.618034 * (b - a), a + 0.618034 * (b - a)];
    if (f(left) < f(right)) a = left;
    else b = right;
  }
  return (a + b) / 2;
}

/** Cyclic coordinate search from `start`, which is changed in place. */
function maximise(logLik, ranges, start, held = -1) {
  let value = -Infinity;
  for (let sweep = 0, gain = 1; gain > 1e-9 && sweep < 5000; sweep++) {
    for (const [j, { lower, upper }] of ranges.entries()) {
      if (j !== held) start[j] = goldenMaximum((x) => logLik(start.with(j, x)), lower, upper);
    }
    gain = logLik(start) - value;
    value = logLik(start);
  }
  return value;
}

/** For a likelihood with one peak. An open end is the bound. `profile(j, x)` is the drop from the top. */
export function exactFit(parameters, logLik) {
  const ranges = Object.values(parameters);
  const estimate = ranges.map(({ lower, upper }) => (lower + upper) / 2);
  const top = maximise(logLik, ranges, estimate);
  const profile = (j, x) => top - maximise(logLik, ranges, estimate.with(j, x), j);
  const end = (j, bound) => {
    if (profile(j, bound) < DROP_95) return bound;
    let [inside, outside] = [estimate[j], bound];
    for (let step = 0; step < 18; step++) {
      const middle = (inside + outside) / 2;
      if (profile(j, middle) < DROP_95) inside = middle;
      else outside = middle;
    }
    return inside;
  };
  return { estimate, top, profile, intervals: ranges.map(({ lower, upper }, j) => [end(j, lower), end(j, upper)]) };
}

export function intervalsOf(parameters, result) {
  return Object.entries(parameters).map(([name, range]) =>
    ['lower', 'upper'].map((side) => result.intervals[name][side] ?? range[side]),
  );
}

export const average = (values) => values.reduce((total, value) => total + value, 0) / values.length;

/** The mean, over all ends, of |end − exact end| / exact width. */
export function intervalError(found, exact) {
  return average(
    exact.flatMap(([lower, upper], j) =>
      [lower, upper].map((end, side) => Math.abs(found[j][side] - end) / (upper - lower)),
    ),
  );
}
