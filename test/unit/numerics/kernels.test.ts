import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indices, rowOf, selectRows } from '../../../shared/matrix.ts';
import { crossProduct, mixturePass, multiply, quadraticFeatureCount } from '../../../workers/kernels/dense.ts';
import { LeastSquares } from '../../../workers/numerics/least-squares.ts';
import {
  cholesky,
  identity,
  inverseFromCholesky,
  symmetricEigen,
  transpose,
} from '../../../workers/numerics/linear.ts';
import { maximiseInBox } from '../../../workers/numerics/maximise.ts';
import { Random } from '../../../workers/numerics/random.ts';
import { sobolSequence } from '../../../workers/numerics/sobol.ts';
import { expectClose, randomMatrix } from '../../support/matrices.ts';

const total = (count, term) => indices(count).reduce((sum, k) => sum + term(k), 0);
const plainProduct = (a, b) =>
  indices(a.rows).flatMap((i) =>
    indices(b.columns).map((j) => total(a.columns, (k) => rowOf(a, i)[k] * rowOf(b, k)[j])),
  );
const forSizes = (check) =>
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 150 }),
      fc.integer({ min: 1, max: 9 }),
      fc.integer({ min: 1, max: 11 }),
      check,
    ),
    { seed: 1, numRuns: 40 },
  );

test('matrix products equal plain loops, at every size of remainder', () => {
  forSizes((rows, inner, columns) => {
    const [a, b, c] = [randomMatrix(rows, inner, 1), randomMatrix(inner, columns, 2), randomMatrix(rows, columns, 3)];
    expectClose(multiply(a, b).values, plainProduct(a, b));
    expectClose(crossProduct(a, c).values, plainProduct(transpose(a), c));
  });
});

test('a mixture pass equals plain log-sum-exp and plain weighted moments', () => {
  forSizes((rows, d, components) => {
    const data = randomMatrix(rows, d, 1);
    const coefficients = randomMatrix(quadraticFeatureCount(d), components, 2);
    const weights = randomMatrix(rows, 1, 3).values.map(Math.abs);
    const features = indices(rows).map((i) => {
      const x = [...rowOf(data, i)];
      return [1, ...x, ...x.flatMap((xi, a) => x.slice(0, a + 1).map((xj) => xi * xj))];
    });
    const terms = features.map((phi) =>
      indices(components).map((k) => Math.exp(total(phi.length, (f) => phi[f] * rowOf(coefficients, f)[k]))),
    );
    const totals = terms.map((row) => total(components, (k) => row[k]));
    const moments = indices(coefficients.rows).flatMap((f) =>
      indices(components).map((k) => total(rows, (i) => (weights[i] * terms[i][k] * features[i][f]) / totals[i])),
    );
    const pass = mixturePass(data, coefficients, weights);
    expectClose(pass.logDensities, totals.map(Math.log), 1e-11);
    expectClose(pass.moments.values, moments, 1e-11);
  });
});

test('the inverse and the eigenvectors rebuild their matrix', () => {
  const data = randomMatrix(30, 6);
  const matrix = crossProduct(data, data);
  expectClose(plainProduct(matrix, inverseFromCholesky(cholesky(matrix))), identity(6).values);
  const { eigenvalues, eigenvectors } = symmetricEigen(matrix);
  expectClose(
    plainProduct(matrix, eigenvectors),
    eigenvectors.values.map((value, at) => value * eigenvalues[at % 6]),
  );
});

test('leave-one-out predictions equal refitting without each row', () => {
  const [design, target] = [randomMatrix(20, 3, 1), randomMatrix(20, 1, 2)];
  const refitted = indices(20).map((i) => {
    const others = indices(20).filter((row) => row !== i);
    return plainProduct(
      selectRows(design, [i]),
      new LeastSquares(selectRows(design, others)).coefficients(selectRows(target, others)),
    )[0];
  });
  expectClose(new LeastSquares(design).leaveOneOut(target).values, refitted);
});

test('the search follows a curved valley, and stops on a bound', () => {
  const valley =
    (peak) =>
    ([x, y], gradient) => {
      gradient.set([2000 * (peak - x) + 4e5 * x * (y - x * x), -2e5 * (y - x * x)]);
      return -1000 * (peak - x) ** 2 - 1e5 * (y - x * x) ** 2;
    };
  const start = Float64Array.of(0.1, 0.9);
  expectClose(maximiseInBox(valley(0.7), start, identity(2, 100)).point, [0.7, 0.49], 1e-4);
  expectClose(maximiseInBox(valley(1.5), start, identity(2, 100)).point, [1, 1], 1e-4);
  expectClose(maximiseInBox(valley(0.7), start, identity(2, 100), [0]).point, [0.1, 0.01], 1e-4);
});

test('256 Sobol points fill every 1/256 of each axis, and every 1/16 × 1/16 of the first two', () => {
  const points = sobolSequence(20, new Random(1, 'test'))(256);
  const cells = (cellOf) => new Set(indices(256).map((i) => cellOf(rowOf(points, i)))).size;
  for (const j of indices(20)) expect(cells((point) => Math.floor(256 * point[j]))).toBe(256);
  expect(cells(([x, y]) => Math.floor(16 * x) + Math.floor(16 * y) / 16)).toBe(256);
});
