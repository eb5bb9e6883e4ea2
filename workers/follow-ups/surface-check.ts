// Compares fresh simulations with draws from the fitted surface at the same points, by what matters to inference.
import type { Answers } from '../../shared/follow-ups/answers.ts';
import { rowsToUnit } from '../../shared/likelihood/parameters.ts';
import type { Reduction } from '../../shared/likelihood/surface.ts';
import { columnOf, fromRows, indices, type Matrix, rowOf } from '../../shared/matrix.ts';
import type { Fit, Fresh } from '../../shared/tasks/follow-ups.ts';
import { formatNumber } from '../../shared/text.ts';
import { multiply } from '../kernels/dense.ts';
import { FittedSurface } from '../likelihood/fitted.ts';
import { cholesky, covarianceMatrix, inverseFromCholesky } from '../numerics/linear.ts';
import { Random } from '../numerics/random.ts';
import { normalCdf } from '../numerics/special.ts';
import { clamp, mean, quantile, standardDeviation } from '../numerics/summaries.ts';
import { dithered } from '../projection/dither.ts';
import { reduceRows } from '../projection/reduction.ts';
import type { Report } from '../serve.ts';
import { rowsOf } from './sampling.ts';

/** Draws from the surface for each fresh simulation. */
const DRAWS = 3;
/** In standard deviations: a few wild values must not decide a comparison of means. */
const CLIP = 4;
/** Differences smaller than this many standard deviations do not matter, however certain they are. */
const NEGLIGIBLE = 0.15;
const ALARM = 0.01;

interface Difference {
  /** Fresh minus predicted. */
  value: number;
  error: number;
  /** The same in standard deviations of the predicted values. */
  size: number;
}

/** `values` holds, for each point in turn, the fresh value and then the predicted ones. */
function difference(values: Float64Array): Difference {
  const table: Matrix = { rows: values.length / (1 + DRAWS), columns: 1 + DRAWS, values };
  const gaps = rowsOf(table).map((row) => row[0]! - mean(row.subarray(1)));
  const value = mean(gaps);
  const size = Math.abs(value) / standardDeviation(predicted(values)) || 0;
  return { value, error: standardDeviation(gaps) / Math.sqrt(gaps.length), size };
}

function predicted(values: Float64Array): Float64Array {
  return values.filter((_, at) => at % (1 + DRAWS) > 0);
}

function clipped(values: Float64Array): Float64Array {
  const [low, centre, high] = [0.16, 0.5, 0.84].map((share) => quantile(predicted(values), share)) as [
    number,
    number,
    number,
  ];
  return values.map((value) => clamp((2 * (value - centre)) / (high - low) || 0, -CLIP, CLIP));
}

export function checkSurface(fit: Fit, fresh: Fresh, reduction: Reduction, report: Report): Answers['surfaceCheck'] {
  const { model, surface, settings } = fit;
  const { density } = new FittedSurface(model, surface).densities;
  const random = new Random(settings.seed, 'surface check');
  const points = rowsToUnit(model.parameters, fresh.parameters);
  const modelled = reduceRows(reduction, dithered(fresh.statistics, random));
  const evaluated = rowsOf(points).flatMap((point, i) => {
    if (i % 50 === 0) report({ done: i, total: points.rows });
    return [rowOf(modelled, i), ...indices(DRAWS).map(() => density.draw(point, random))].map((statistics) => {
      const score = new Float64Array(point.length);
      return { logDensity: density.likelihood(statistics).at(point, score), score };
    });
  });
  // To first order, an estimate's error is the score times the inverse of the score's covariance.
  const scores = evaluated.map(({ score }) => score);
  const information = covarianceMatrix(fromRows(scores.filter((_, at) => at % (1 + DRAWS) > 0)));
  const errors = multiply(fromRows(scores), inverseFromCholesky(cholesky(information)));

  const differences = [difference(clipped(Float64Array.from(evaluated, ({ logDensity }) => logDensity)))];
  const parameters = model.parameters.map(({ name }, j) => {
    const z = clipped(columnOf(errors, j));
    const positions = columnOf(points, j);
    const middle = mean(positions);
    const shift = difference(z);
    const square = difference(z.map((value) => value * value));
    const tilt = difference(z.map((value, at) => value * (positions[Math.floor(at / (1 + DRAWS))]! - middle)));
    differences.push(shift, square, tilt);
    const variance = mean(predicted(z).map((value) => value * value)) || 1;
    const spread = Math.sqrt(Math.max(0, 1 + square.value / variance));
    return { name, shift: shift.value, shiftError: shift.error, spread, spreadError: square.error / (2 * variance) };
  });
  const pValues = differences.map(({ value, error }) =>
    Math.min(1, 2 * differences.length * normalCdf(-(Math.abs(value) / error || 0))),
  );
  const pValue = Math.min(...pValues);
  const differs = differences.some(({ size }, k) => size > NEGLIGIBLE && pValues[k]! < ALARM);
  const message = `Fresh simulations differ from what the fitted surface predicts (p = ${formatNumber(pValue, 2)}), so the intervals may be off. Refine further, or try another projection or density.`;
  return {
    pValue,
    simulations: points.rows,
    parameters,
    warnings: differs ? [{ code: 'surface-mismatch', message }] : [],
  };
}
