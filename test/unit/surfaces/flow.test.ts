import { beforeAll, describe, expect, test } from 'vitest';
import { fromRows, indices } from '../../../shared/matrix.ts';
import { automaticWidth, flowOptions } from '../../../shared/surfaces/flow.ts';
import { chooseBackend, loadTensorFlow } from '../../../workers/density/flow/backend.ts';
import { Flow } from '../../../workers/density/flow/flow.ts';
import { freeWeights, layoutOf } from '../../../workers/density/flow/layout.ts';
import { FlowLoss } from '../../../workers/density/flow/loss.ts';
import { FlowModel } from '../../../workers/density/flow/model.ts';
import { trainFlow } from '../../../workers/density/flow/train.ts';
import { Random } from '../../../workers/numerics/random.ts';
import { mean, sum } from '../../../workers/numerics/summaries.ts';

const CONDITIONAL = { columns: 4, given: 2, transforms: 3, hiddenLayers: 2, width: 9 };
const JOINT = { ...CONDITIONAL, given: 0 };
const WHITENING = {
  centre: Float64Array.of(0.5, 0.4, 1, -2),
  root: fromRows([
    [0.3, 0, 0, 0],
    [0.1, 0.2, 0, 0],
    [0.5, -0.2, 0.7, 0],
    [-0.3, 0.4, 0.2, 0.6],
  ]),
};

let tf: Awaited<ReturnType<typeof loadTensorFlow>>['tf'];
beforeAll(async () => {
  ({ tf } = await loadTensorFlow());
});

/** Weights far from the identity, with the masked ones at zero. */
function randomWeights(shape, seed = 1) {
  const layout = layoutOf(shape);
  const random = new Random(seed, 'weights');
  const weights = new Float32Array(layout.size);
  for (const at of freeWeights(layout)) weights[at] = 0.25 * random.normal();
  return weights;
}

const randomRow = (random) => Float64Array.from(indices(4), () => random.normal());
const nudged = (point, j, step) => point.with(j, point[j] + step);

/** Each row's log-density, written plainly in TensorFlow so that its tape can differentiate it. */
function tensorLogDensities(shape, weights, rows) {
  const transformed = shape.columns - shape.given;
  let x = rows;
  let total = tf.zeros([rows.shape[0]]);
  for (const layers of layoutOf(shape).networks) {
    const output = layers.reduce((units, { inputs, outputs, offset, biasOffset }, l) => {
      const matrix = weights.slice(offset, inputs * outputs).reshape([inputs, outputs]);
      const sums = units.matMul(matrix).add(weights.slice(biasOffset, outputs));
      return l < layers.length - 1 ? sums.tanh() : sums;
    }, x);
    const [shift, logScale, bend] = tf.unstack(output.reshape([-1, transformed, 3]), 2);
    const u = x.slice([0, shape.given]).sub(shift).mul(logScale.exp());
    const a = bend.exp().sub(1);
    const z = u.add(a.mul(u.tanh()));
    total = total.add(logScale.add(a.div(u.cosh().square()).add(1).log()).sum(1));
    x = shape.given > 0 ? tf.concat([x.slice([0, 0], [-1, shape.given]), z], 1) : z;
  }
  return total.sub(
    x
      .slice([0, shape.given])
      .square()
      .add(Math.log(2 * Math.PI))
      .sum(1)
      .div(2),
  );
}

describe.each([
  ['conditional', CONDITIONAL],
  ['joint', JOINT],
])('a %s flow', (_, shape) => {
  const weights = randomWeights(shape);
  const flow = new Flow(shape, weights);
  const density = { kind: 'flow', shape, whitening: WHITENING, members: [weights, randomWeights(shape, 2)] };
  const model = new FlowModel(density);
  const parameters = Float64Array.of(0.7, 0.3);

  test('inverts', () => {
    const random = new Random(1, 'rows');
    for (const row of indices(50).map(() => randomRow(random).map((x) => 3 * x))) {
      const noise = flow.toNoise(row).subarray(shape.given);
      const back = flow.fromNoise(row.subarray(0, shape.given), noise);
      for (const j of indices(4)) expect(back[j]).toBeCloseTo(row[j], 9);
    }
  });

  test('has a lower triangular Jacobian, whose diagonal gives the density', () => {
    const row = randomRow(new Random(2, 'rows'));
    const noise = flow.toNoise(row);
    let logDensity = 0;
    for (const j of indices(4)) {
      const [up, down] = [1e-5, -1e-5].map((step) => flow.toNoise(nudged(row, j, step)));
      const slopes = up.map((z, i) => (z - down[i]) / 2e-5);
      for (const i of indices(4)) expect(slopes[i] === 0).toBe(i < j || (i !== j && i < shape.given));
      if (j >= shape.given) logDensity += Math.log(slopes[j]) - (noise[j] ** 2 + Math.log(2 * Math.PI)) / 2;
    }
    expect(flow.logDensity(row, shape.given)).toBeCloseTo(logDensity, 6);
  });

  test('integrates to 1 over the statistics, and draws from that law', () => {
    // Nodes spread by sinh reach the tails in few steps.
    const step = 0.04;
    const nodes = indices(201).map((i) => (i - 100) * step);
    const cells = nodes.flatMap((a) =>
      nodes.map((b) => {
        const statistics = Float64Array.of(1 + Math.sinh(a), -2 + Math.sinh(b));
        const area = Math.cosh(a) * Math.cosh(b) * step * step;
        return { statistics, mass: area * Math.exp(model.likelihood(statistics).at(parameters)) };
      }),
    );
    expect(sum(cells.map(({ mass }) => mass))).toBeCloseTo(1, 3);
    const random = new Random(1, 'draws');
    const draws = indices(4000).map(() => model.draw(parameters, random));
    for (const feature of [([a]) => Math.tanh(a - 1), ([a, b]) => Math.tanh(a - 1) * Math.tanh(b + 2)]) {
      const expected = sum(cells.map(({ statistics, mass }) => mass * feature(statistics)));
      expect(Math.abs(mean(draws.map(feature)) - expected)).toBeLessThan(0.035);
    }
  });

  test('gives the slope of the likelihood', () => {
    const likelihood = model.likelihood(Float64Array.of(1.5, -1.6));
    const gradient = new Float64Array(2);
    likelihood.at(parameters, gradient);
    for (const j of indices(2)) {
      const [up, down] = [1e-6, -1e-6].map((step) => likelihood.at(nudged(parameters, j, step)));
      expect(gradient[j]).toBeCloseTo((up - down) / 2e-6, 5);
    }
  });

  test('has the values and the training gradient that TensorFlow derives', () => {
    const random = new Random(3, 'rows');
    const rows = indices(20).map(() => randomRow(random).map(Math.fround));
    const batch = {
      values: new Float32Array(fromRows(rows).values),
      weights: Float32Array.from(rows, () => 2 * random.uniform()),
    };
    const gradient = new Float32Array(weights.length);
    const loss = new FlowLoss(tf, shape).evaluate(weights, batch, gradient);
    tf.tidy(() => {
      const tensor = tf.tensor2d(batch.values, [20, 4]);
      const values = tensorLogDensities(shape, tf.tensor1d(weights), tensor).dataSync();
      for (const [i, row] of rows.entries()) expect(flow.logDensity(row, shape.given)).toBeCloseTo(values[i], 3);
      const objective = (w) => tensorLogDensities(shape, w, tensor).mul(tf.tensor1d(batch.weights)).mean().neg();
      const { value, grad } = tf.valueAndGrad(objective)(tf.tensor1d(weights));
      expect(loss).toBeCloseTo(value.dataSync()[0], 3);
      for (const [at, slope] of grad.dataSync().entries()) expect(gradient[at]).toBeCloseTo(slope, 3);
    });
  });
});

describe('training', () => {
  // One statistic with two modes, which no affine flow of one column could fit.
  const random = new Random(1, 'table');
  const rows = indices(1000).map(() => {
    const parameter = random.uniform();
    return [parameter, 2 * parameter + (random.uniform() < 0.5 ? -1 : 1) + 0.3 * random.normal()];
  });
  const lesson = (options, rest = {}) => ({
    joint: fromRows(rows),
    rows: Int32Array.from(indices(rows.length)),
    shape: { columns: 2, given: 1, transforms: 3, hiddenLayers: 1, width: 8 },
    options: { learningRate: 0.01, batchSize: 100, validationShare: 0.1, patience: 10, maxEpochs: 60, ...options },
    seed: 1,
    member: 0,
    reweighted: false,
    ...rest,
  });
  const train = (...given) => trainFlow(lesson(...given), () => {});

  test('learns a law with two modes, and goes on from earlier weights', async () => {
    const { weights, whitening, curve } = await train();
    const model = new FlowModel({ kind: 'flow', shape: lesson().shape, whitening, members: [weights] });
    const at = (statistic) => model.likelihood(Float64Array.of(statistic)).at(Float64Array.of(0.5));
    const atMode = Math.log(0.5 / (0.3 * Math.sqrt(2 * Math.PI)));
    for (const mode of [0, 2]) expect(Math.abs(at(mode) - atMode)).toBeLessThan(0.3);
    expect(at(1)).toBeLessThan(atMode - 2);
    const resumed = await train({ maxEpochs: 1 }, { start: weights });
    expect(resumed.curve.validation[0]).toBe(curve.validation[curve.best]);
  });

  test('keeps the best epoch and not the last', async () => {
    const few = { joint: fromRows(rows.slice(0, 40)), rows: Int32Array.from(indices(40)) };
    const { weights, curve } = await train({ learningRate: 0.05, patience: 80, maxEpochs: 80 }, few);
    expect(curve.validation.at(-1)).toBeGreaterThan(curve.validation[curve.best] + 0.05);
    expect(curve.validation[curve.best]).toBe(Math.min(...curve.validation));
    const stopped = await train({ learningRate: 0.05, patience: 80, maxEpochs: curve.best }, few);
    expect(weights).toEqual(stopped.weights);
  });

  test('is seeded, reports every epoch, and leaves no tensor behind', async () => {
    const before = tf.memory().numTensors;
    const epochs = [];
    const first = await trainFlow(lesson({ maxEpochs: 3 }), ({ done }) => epochs.push(done));
    expect(epochs).toEqual([1, 2, 3]);
    expect((await train({ maxEpochs: 3 })).weights).toEqual(first.weights);
    expect((await train({ maxEpochs: 3 }, { seed: 2 })).weights).not.toEqual(first.weights);
    expect(tf.memory().numTensors).toBe(before);
  });
});

test('templates give the defaults, and the width follows Infusion’s rule', () => {
  const widths = [1, 2, 3, 6, 8, 15].map((p) => automaticWidth(1000 * (3 * p - 1), 2 * p, 3));
  expect(widths).toEqual([16, 32, 64, 128, 128, 256]);
  expect(flowOptions({ template: 'PSM19', patience: 7, width: undefined }, 5000, 4)).toMatchObject({
    transforms: 5,
    width: 50,
    learningRate: 1e-4,
    patience: 7,
  });
});

describe('the backend', () => {
  const absent = () => {
    throw new Error('Cannot find module');
  };

  test('is a native package that loads, the one for the graphics card first', async () => {
    const native = { ...tf, setBackend: async (name) => name === 'tensorflow' };
    expect((await chooseBackend(() => native)).backend).toBe('native-gpu');
    expect((await chooseBackend((name) => (name.endsWith('gpu') ? absent() : native))).backend).toBe('native');
  });

  test('is WebAssembly when the native ones are absent or cannot compute', async () => {
    expect((await chooseBackend(absent)).backend).toBe('wasm');
    expect((await chooseBackend(() => ({ ...tf, setBackend: async () => true, sum: absent }))).backend).toBe('wasm');
  });
});
