// Goodness of fit: is what the estimates leave unexplained in the statistics as large in simulations as in the data?
import type { Answers } from '../../shared/follow-ups/answers.ts';
import { rowsToUnit } from '../../shared/likelihood/parameters.ts';
import { columnOf, columnsOf, fromColumns, fromRows, indices, type Matrix, rowOf } from '../../shared/matrix.ts';
import type { Warning } from '../../shared/problems.ts';
import type { Fit, Fresh, Replicates } from '../../shared/tasks/follow-ups.ts';
import { formatNumber, quote } from '../../shared/text.ts';
import { multiply } from '../kernels/dense.ts';
import { columnMeanSquares, LeastSquares } from '../numerics/least-squares.ts';
import { cholesky, covarianceMatrix, invertLower, transpose } from '../numerics/linear.ts';
import { normalQuantile } from '../numerics/special.ts';
import { countBelow, dot, maximum, minimum, quantile, sorted } from '../numerics/summaries.ts';
import { polynomialDesign } from '../numerics/whitening.ts';
import { rowsOf } from './sampling.ts';

/** Of a statistic's unit variance, this much counts as rounding and as error of the regression. */
const NOISE_VARIANCE = 0.01;
/** A statistic that keeps less of its variance than this is determined by the estimates. */
const SPARE_VARIANCE = 0.03;
const ROWS_PER_TERM = 10;
const MOST_CORRELATED = 300;
const TAIL_SHARE = 0.1;

/** The number of values at least as large as each. */
function ranksFromTop(values: ArrayLike<number>): Float64Array {
  const ascending = sorted(values);
  return Float64Array.from(values, (value) => values.length - countBelow(ascending, value));
}

/** Normal scores. Ranks would hide how far an outlier lies, so the two outermost values move out with their gaps. */
function outlierScores(values: Float64Array): Float64Array {
  const n = values.length;
  const ascending = sorted(values);
  const asSmall = ranksFromTop(values.map((value) => -value));
  const tail = Math.ceil(TAIL_SHARE * n);
  const beyond = (value: number, next: number, inner: number): number =>
    Math.log1p(Math.abs(value - next) / (Math.abs(next - inner) || Math.abs(value - next) / 2));
  return values.map((value, i) => {
    const score = normalQuantile((countBelow(ascending, value) + asSmall[i]!) / (2 * n));
    if (value > ascending[n - 2]!) return score + 2 * beyond(value, ascending[n - 2]!, ascending[n - 1 - tail]!);
    return value < ascending[1]! ? score - 2 * beyond(value, ascending[1]!, ascending[tail]!) : score;
  });
}

function unexplained(scores: Matrix, estimates: Matrix): Matrix {
  const varying = columnsOf(estimates).filter((column) => minimum(column) < maximum(column));
  if (varying.length === 0) return scores;
  const p = varying.length;
  const room = scores.rows / ROWS_PER_TERM;
  const design = polynomialDesign(
    fromColumns(varying.map(outlierScores)),
    2 * p + 1 <= room ? 2 : 1,
    ((p + 1) * (p + 2)) / 2 <= room,
  );
  return new LeastSquares(design).residuals(scores);
}

/** Squared Mahalanobis distances, with correlations shrunk as the statistics grow many for the rows. */
function distances(standard: Matrix): number[] {
  const { rows, columns } = standard;
  let white = standard;
  if (columns <= MOST_CORRELATED) {
    const covariance = covarianceMatrix(standard);
    for (const j of indices(columns)) rowOf(covariance, j)[j]! += NOISE_VARIANCE + columns / rows;
    white = multiply(standard, transpose(invertLower(cholesky(covariance))));
  }
  return rowsOf(white).map((row) => dot(row, row));
}

/** The observation is the first row, and is treated exactly like the simulations, so its rank gives the p-value. */
export function goodnessOfFit(fit: Fit, fresh: Fresh, { estimates }: Replicates): Answers['goodnessOfFit'] {
  const { model, observed, surface } = fit;
  const all = columnsOf(fromRows([observed, ...rowsOf(fresh.statistics)]));
  const scores = fromColumns(all.map(outlierScores));
  const units = fromRows([surface.peaks[0]!, ...rowsOf(rowsToUnit(model.parameters, estimates))]);
  const left = unexplained(scores, units);
  const informative = all.filter((column) => minimum(column) < maximum(column)).length;
  const powerless = informative <= model.parameters.length || maximum(columnMeanSquares(left)) < SPARE_VARIANCE;
  const residuals = powerless ? scores : left;
  const spreads = columnMeanSquares(residuals).map((variance) => Math.sqrt(variance + NOISE_VARIANCE));
  const standard = { ...residuals, values: residuals.values.map((value, at) => value / spreads[at % all.length]!) };
  // One rank answers to many small departures, the other to one large one.
  const overall = ranksFromTop(distances(standard));
  const largest = ranksFromTop(rowsOf(standard).map((row) => maximum(row.map(Math.abs))));
  const pValue = ranksFromTop(overall.map((rank, i) => -rank * largest[i]!))[0]! / standard.rows;

  const statistics = model.statistics
    .map((name, j) => {
      const simulated = columnOf(fresh.statistics, j);
      const usual: [number, number] = [quantile(simulated, 0.025), quantile(simulated, 0.975)];
      return { name, observed: observed[j]!, usual, residual: standard.values[j]! };
    })
    .sort((a, b) => Math.abs(b.residual) - Math.abs(a.residual));
  const warnings: Warning[] = [];
  if (pValue <= 0.05) {
    const message = `The model does not reproduce the data well (goodness of fit, p = ${formatNumber(pValue, 2)}), least of all ${quote(statistics[0]!.name)}. The estimates and intervals assume that it does.`;
    warnings.push({ code: 'poor-fit', message });
  } else if (powerless) {
    const message =
      'The estimates use up all the statistics, so the goodness-of-fit test can hardly reject the model, and a large p-value is no support for it. Add statistics that describe other features of the data.';
    warnings.push({ code: 'fit-not-testable', message });
  }
  return { pValue, simulations: fresh.statistics.rows, statistics, warnings };
}
