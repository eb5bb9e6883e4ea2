import { indices } from '../../shared/matrix.ts';
import { Random } from '../../workers/numerics/random.ts';

const DROPS = { intervalDrop: 1.920729, regionDrop: 2.995732 };
const HALF_WIDTH = Math.sqrt(2 * DROPS.intervalDrop);

/** What a fit would store if the log-likelihood were −½ Σ (θ − 10)², with a table of `rows` points. */
export function plotData(names, { rows = 300, statistics = ['s'] } = {}) {
  const p = names.length;
  const random = new Random(1, 'plot data');
  const logRatioAt = (point) => point.reduce((sum, value) => sum - (value - 10) ** 2 / 2, 0);
  const parameters = names.map((name) => ({ name, lower: 2, upper: 18, scale: 'linear' }));
  const points = { rows, columns: p, values: new Float64Array(rows * p).map(() => 6 + 8 * random.uniform()) };
  const fit = {
    simulations: rows,
    failed: 0,
    fittedRows: rows,
    thorough: true,
    level: 0.95,
    logLik: 0,
    precision: 0.1,
    components: { chosen: 3 },
    warnings: [],
    parameters: names.map((name, j) => {
      const ends = [10 - HALF_WIDTH, 10 + HALF_WIDTH];
      const endAt = (end) => ({
        point: Float64Array.from(names, (_, k) => (k === j ? end : 10)),
        ratioError: 0.1,
        error: 0.05,
      });
      return { name, estimate: 10, pieces: [ends], ends: ends.map(endAt) };
    }),
  };
  const side = p <= 2 ? 65 : 17;
  const nodes = Float64Array.from(indices(side), (i) => 6 + (8 * i) / (side - 1));
  const sliceOf = (axes) => ({
    axes,
    nodes: axes.map(() => nodes),
    logRatio: Float32Array.from(indices(side ** axes.length), (i) =>
      logRatioAt(axes.map((_, k) => nodes[Math.floor(i / side ** k) % side])),
    ),
  });
  const pairs = indices(p).flatMap((b) => indices(b).map((a) => [a, b]));
  const view = {
    ...DROPS,
    slices: (p === 1 ? [[0]] : pairs).map(sliceOf),
    points,
    logRatio: Float64Array.from(indices(rows), (i) => logRatioAt(points.values.subarray(i * p, (i + 1) * p))),
    firstLatest: Math.floor(0.8 * rows),
  };
  const actual = nodes;
  const projection = {
    method: 'forest',
    statistics,
    setAside: [],
    parameters: names.map((name) => ({
      name,
      actual,
      predicted: actual.map((value) => value + random.uniform() - 0.5),
      observed: 10,
      explained: 0.9,
      importance: Float64Array.from(statistics, (_, s) => s / statistics.length),
    })),
  };
  const table = {
    rows,
    failed: Math.ceil(rows / 10),
    points,
    pointFailed: indices(rows).map((i) => i % 10 === 0),
    histograms: statistics.map((name, s) => ({
      name,
      edges: Float64Array.of(0, 1, 2, 3),
      counts: Float64Array.of(5, 20, 7),
      observed: 1.5,
      shareBelow: 0.5 + s / (2 * statistics.length),
    })),
  };
  return { parameters, fit, view, projection, table, curves: indices(p).map((j) => sliceOf([j])) };
}
