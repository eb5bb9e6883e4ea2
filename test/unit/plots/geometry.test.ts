import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { indices } from '../../../shared/matrix.ts';
import { axisAround, axisOption, ticks, tickText } from '../../../shared/plots/axes.ts';
import { contourLine, fieldAt } from '../../../shared/plots/contours.ts';
import { PALETTE_NAMES, themeOf } from '../../../shared/plots/theme.ts';
import { magnified, shifted, WHOLE, zoomed } from '../../../shared/plots/zoom.ts';

/** −½(u² + v²), where u is the first value and v the logarithm of the second. */
function bowl(reach) {
  const evenly = (count) => indices(count).map((i) => reach * ((2 * i) / (count - 1) - 1));
  const [us, vs] = [evenly(41), evenly(61)];
  const nodes = [us, vs.map(Math.exp)];
  return {
    x: axisAround({ name: 'u', scale: 'linear' }, nodes[0], 0),
    y: axisAround({ name: 'v', scale: 'log' }, nodes[1], 0),
    nodes,
    values: vs.flatMap((v) => us.map((u) => -(u * u + v * v) / 2)),
  };
}

describe('contours', () => {
  const radii = (line) => line.filter(([x]) => !Number.isNaN(x)).map(([x, y]) => Math.hypot(x, Math.log(y)));

  test.each([
    ['inside the grid', 3],
    ['and stay open where they leave the grid', 1.7],
  ])('lie on the exact circle %s', (_, reach) => {
    const found = radii(contourLine(bowl(reach), -2));
    expect(found.length).toBeGreaterThan(40);
    for (const radius of found) expect(radius).toBeCloseTo(2, 2);
  });

  test('the value under the pointer is interpolated, and absent outside', () => {
    expect(fieldAt(bowl(3), [1.23, Math.exp(-0.77)])).toBeCloseTo(-(1.23 ** 2 + 0.77 ** 2) / 2, 2);
    expect(fieldAt(bowl(3), [3.1, 1])).toBeUndefined();
  });
});

describe('axes', () => {
  const logLabels = (from, to, count) =>
    ticks('log', Math.log10(from), Math.log10(to), count).map((at) => tickText(10 ** at));

  test('a log axis is labelled with round values in the user’s units', () => {
    expect(logLabels(1e-6, 1e6, 4)).toEqual(['1e-5', '1', '100000']);
    expect(logLabels(0.3, 30, 6)).toEqual(['0.5', '1', '2', '5', '10', '20']);
    expect(logLabels(0.62, 0.95, 4)).toEqual(['0.7', '0.8', '0.9']);
  });

  test('every range has ticks inside it, with labels that differ', () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const scales = fc.constantFrom('linear', 'log');
    fc.assert(
      fc.property(scales, between(-20, 20), between(-5, 1.3), (scale, from, logWidth) => {
        const to = from + 10 ** logWidth;
        const positions = ticks(scale, from, to, 5);
        expect(positions.length).toBeGreaterThan(1);
        expect(positions.filter((at) => at < from - 1e-8 || at > to + 1e-8)).toEqual([]);
        expect(new Set(positions.map((at) => tickText(scale === 'log' ? 10 ** at : at))).size).toBe(positions.length);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  test('an axis has a width even for constant or missing values', () => {
    for (const values of [[0, 0], [7], [Number.NaN], []]) {
      const { lower, upper } = axisAround({ name: '', scale: 'linear' }, values);
      expect(upper).toBeGreaterThan(lower);
    }
  });

  test('zooming stays within the whole, and brings finer ticks', () => {
    const span = shifted(magnified(WHOLE, 10), 100);
    expect(span).toEqual({ start: 90, end: 100 });
    expect(magnified(span, 0.01)).toEqual(WHOLE);
    const axis = { name: 'x', scale: 'linear', lower: 0, upper: 100 };
    const xAxis = axisOption(axis, themeOf('light'), { direction: 'x', pixels: 310, labelled: true });
    expect(zoomed({ xAxis }, [span]).xAxis[0].axisLabel.customValues).toEqual([90, 92, 94, 96, 98, 100]);
  });
});

test.each(PALETTE_NAMES)('the %s ramp can be read by lightness alone', (palette) => {
  const luminance = (colour) =>
    [0.2126, 0.7152, 0.0722].reduce(
      (sum, weight, i) => sum + weight * (Number.parseInt(colour.slice(1 + 2 * i, 3 + 2 * i), 16) / 255) ** 2.2,
      0,
    );
  const steps = indices(12).map((i) => luminance(themeOf('light', palette).ramp(i / 11)));
  expect(steps.slice(1).filter((step, i) => step >= steps[i])).toEqual([]);
});
