import { expect, test } from 'vitest';
import { cauchyFunction, correlationsAt, matern, maternFunction } from '../../../workers/mixed/matern.ts';

const valuesOf = (correlation, s) => {
  const out = new Float64Array(4);
  correlation(s, out);
  return out;
};

test('half-integer smoothness gives the closed forms', () => {
  for (const s of [1e-10, 1e-3, 0.3, 1, 7, 40]) {
    expect(matern(s, 0.5) / Math.exp(-s)).toBeCloseTo(1, 12);
    expect(matern(s, 1.5) / ((1 + s) * Math.exp(-s))).toBeCloseTo(1, 12);
    expect(matern(s, 2.5) / ((1 + s + (s * s) / 3) * Math.exp(-s))).toBeCloseTo(1, 12);
  }
  expect(matern(0, 0.005)).toBe(1);
  expect(matern(1e-10, 50)).toBeCloseTo(1, 12);
});

test.each([
  ['Matérn', maternFunction, [0.8]],
  ['Cauchy', cauchyFunction, [1.3, 0.7]],
])('%s derivatives match differences, and interpolation matches the function', (_, make, shapes) => {
  const h = 1e-6;
  const at = valuesOf(make(...shapes), 1.7);
  expect(at[1]).toBeCloseTo((valuesOf(make(...shapes), 1.7 * Math.exp(h))[0] - at[0]) / h, 5);
  shapes.forEach((shape, k) => {
    expect(at[2 + k]).toBeCloseTo((valuesOf(make(...shapes.with(k, shape + h)), 1.7)[0] - at[0]) / h, 5);
  });
  const logs = Float64Array.from({ length: 3001 }, (_, i) => Math.log(i / 100));
  const values = new Float64Array(logs.length);
  correlationsAt(make(...shapes), logs, Math.log(2), [values]);
  expect(values[0]).toBe(1);
  for (let i = 1; i < logs.length; i += 7) expect(values[i]).toBeCloseTo(valuesOf(make(...shapes), i / 50)[0], 11);
});
