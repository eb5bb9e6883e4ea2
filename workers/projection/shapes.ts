import type { Shape } from '../../shared/likelihood/surface.ts';
import { columnsOf, indices, type Matrix, selectRows, thinned, zeros } from '../../shared/matrix.ts';
import { columnMeanSquares, LeastSquares } from '../numerics/least-squares.ts';
import { argMax, clamp, maximum, minimum, quantileOfSorted, sorted, standardDeviation } from '../numerics/summaries.ts';
import { polynomialDesign } from '../numerics/whitening.ts';

/** The log-likelihood that a transformation must gain before it is preferred to none. */
const LEAST_GAIN = 3;
/** Shaped values are of order 1. An observation farther out than this would only overflow the densities. */
const FARTHEST = 100;

const boxCox = (logValue: number, power: number): number =>
  power === 0 ? logValue : Math.expm1(power * logValue) / power;

function curve({ family, power }: Shape, z: number): number {
  if (family === 'asinh') return Math.asinh(z);
  if (family === 'box-cox') return boxCox(Math.log(z), power);
  if (power === 1) return z;
  return z >= 0 ? boxCox(Math.log1p(z), power) : -boxCox(Math.log1p(-z), 2 - power);
}

export function logSlope({ family, power, centre, scale, lower, upper }: Shape, value: number): number {
  const z = (clamp(value, lower, upper) - centre) / scale;
  if (family === 'asinh') return -Math.log(scale * Math.sqrt(1 + z * z));
  return (power - 1) * (family === 'box-cox' ? Math.log(z) : Math.sign(z) * Math.log1p(Math.abs(z))) - Math.log(scale);
}

export function applyShape(shape: Shape, value: number): number {
  const inside = clamp(value, shape.lower, shape.upper);
  const shaped = curve(shape, (inside - shape.centre) / shape.scale);
  if (inside === value) return shaped;
  return shaped + clamp((value - inside) * Math.exp(logSlope(shape, inside)), -FARTHEST, FARTHEST);
}

export function applyShapes(shapes: readonly Shape[], matrix: Matrix): Matrix {
  return { ...matrix, values: matrix.values.map((value, at) => applyShape(shapes[at % matrix.columns]!, value)) };
}

/** The first candidate changes only the origin and the unit. */
function candidatesFor(column: Float64Array, sample: Float64Array): Shape[] {
  const ascending = sorted(sample);
  const centre = quantileOfSorted(ascending, 0.5);
  const scale =
    (quantileOfSorted(ascending, 0.84) - quantileOfSorted(ascending, 0.16)) / 2 || standardDeviation(column) || 1;
  const base = { centre, scale, lower: minimum(column), upper: maximum(column), power: 1 };
  const powers = base.lower > 0 ? [0.5, 0.25, 0, -0.25, -0.5, -1] : [];
  return [
    ...[1, 0, 0.4, 0.75, 1.25, 1.6, 2].map((power): Shape => ({ ...base, family: 'yeo-johnson', power })),
    ...[0.3, 1, 3].map((width): Shape => ({ ...base, family: 'asinh', scale: width * scale })),
    ...powers.map((power): Shape => ({ ...base, family: 'box-cox', power, centre: 0, scale: centre })),
  ];
}

/** For each statistic, the transformation under which a Gaussian regression on the parameters is most likely. */
export function chooseShapes(statistics: Matrix, parameters: Matrix, sampleSize = 600): Shape[] {
  const rows = thinned(indices(statistics.rows), sampleSize);
  const regression = new LeastSquares(polynomialDesign(selectRows(parameters, rows), 2, parameters.columns <= 6));
  return columnsOf(statistics).map((column) => {
    const sample = Float64Array.from(rows, (i) => column[i]!);
    const candidates = candidatesFor(column, sample);
    const shaped = zeros(rows.length, candidates.length);
    const logJacobians = new Float64Array(candidates.length);
    for (let i = 0, at = 0; i < rows.length; i++) {
      for (let c = 0; c < candidates.length; c++) {
        shaped.values[at++] = applyShape(candidates[c]!, sample[i]!);
        logJacobians[c]! += logSlope(candidates[c]!, sample[i]!);
      }
    }
    const errors = columnMeanSquares(regression.residuals(shaped));
    const scores = logJacobians.map(
      (total, c) => total - (rows.length / 2) * Math.log(errors[c]!) + (c === 0 ? LEAST_GAIN : 0),
    );
    return candidates[Math.max(0, argMax(scores))]!;
  });
}
