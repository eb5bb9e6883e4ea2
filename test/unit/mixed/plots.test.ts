import { expect, test } from 'vitest';
import { krigedMaps } from '../../../shared/mixed/maps.ts';
import { themeOf } from '../../../shared/plots/theme.ts';
import { krigedMap } from '../../../workers/mixed/map.ts';
import { predict } from '../../../workers/mixed/predict.ts';
import { viewsOf } from '../../../workers/mixed/views.ts';
import { mean, variance } from '../../../workers/numerics/summaries.ts';
import { fieldData, fitOf, fixing, tableOf } from '../../support/mixed.ts';

const data = fieldData(151, 2);
const formula = 'y ~ x + Matern(1 | east + north)';

test.each([
  ['Euclidean', 1, 1],
  ['Euclidean', 8, 1],
  ['Euclidean', 0.1, 1],
  ['EarthChord', 1, 0.5],
])('a map has a true aspect ratio (%s, stretched %d times)', (method, stretch, eastward) => {
  const places = {
    ...data,
    east: data.east.map((east) => stretch * east),
    north: data.north.map((north) => north + 55),
  };
  const fit = fitOf(
    { formula, distance: { method }, settings: fixing({ rho: 0.1, nu: 0.5, lambda: 1, phi: 1 }) },
    places,
  );
  const [plot] = krigedMaps(krigedMap(fit, 6), 'response');
  for (const width of [380, 1000]) {
    const { grid, xAxis, yAxis } = plot.build(themeOf('light'), { width, height: plot.height });
    const pixelsPerUnit = (pixels, [{ min, max }]) => pixels / (max - min);
    expect(pixelsPerUnit(grid[0].width, xAxis) / pixelsPerUnit(grid[0].height, yAxis)).toBeCloseTo(eastward, 2);
  }
});

test('the map, the partial effect, the variogram and the residuals describe the fit', () => {
  const fit = fitOf({ formula, settings: fixing({ nu: 1 }) }, data);
  const { nodes, linear, variance: ofMap } = krigedMap(fit, 4);
  const medianX = data.x.toSorted((a, b) => a - b)[75];
  const direct = predict(fit, tableOf({ east: [nodes[0][1]], north: [nodes[1][2]], x: [medianX] }));
  expect([linear[9], ofMap[9]]).toEqual([expect.closeTo(direct.linear[0], 8), expect.closeTo(direct.variance[0], 8)]);
  const { effects, distance, residuals } = viewsOf(fit, 0.95, 1);
  const [{ at, mean: curve }] = effects;
  expect((curve.at(-1) - curve[0]) / (at.at(-1) - at[0])).toBeCloseTo(0.5, 0.5);
  for (const { observed, expected } of distance[0].variogram.slice(1, 6))
    expect(Math.abs(Math.log(observed / expected))).toBeLessThan(0.4);
  expect(mean(residuals.quantiles)).toBeCloseTo(0.5, 0.7);
  expect(12 * variance(residuals.quantiles)).toBeCloseTo(1, 0.3);
});
