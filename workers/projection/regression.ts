// Local regressions of the parameters on transformed statistics, their squares and their products.
import type { Basis, Regression } from '../../shared/likelihood/surface.ts';
import { columnOf, indices, type Matrix, selectColumns, selectRows, thinned } from '../../shared/matrix.ts';
import { multiply } from '../kernels/dense.ts';
import { columnMeanSquares, expandTerms, LeastSquares, monomials } from '../numerics/least-squares.ts';
import { chiSquareQuantile } from '../numerics/special.ts';
import { descendingOrder } from '../numerics/summaries.ts';
import { polynomialDesign, standardised } from '../numerics/whitening.ts';
import { basesOf, evaluateBases } from './bases.ts';
import { selectTerms } from './selection.ts';

/** Terms are chosen on at most this many rows, and then fitted on all. */
const SELECTION_ROWS = 20_000;
const MOST_PRODUCTS = 500;

/** The statistics in the forms that a regression may use, and which of them carry information. */
export interface Features {
  bases: Basis[];
  /** Rows × bases, for the rows in `sample`. */
  values: Matrix;
  sample: number[];
  /** The most useful first. */
  informative: number[];
}

/** Statistics whose centre or spread changes with the parameters, the clearest first. */
function dependentStatistics(scores: Matrix, parameters: Matrix): number[] {
  const design = polynomialDesign(parameters, 3, parameters.columns <= 3);
  const moments = expandTerms(
    scores,
    indices(scores.columns).flatMap((j) => [[j], [j, j]]),
  );
  const unexplained = columnMeanSquares(new LeastSquares(design).residuals(standardised(moments)));
  const evidence = indices(scores.columns).map(
    (j) => scores.rows * (1 - Math.min(unexplained[2 * j]!, unexplained[2 * j + 1]!)),
  );
  const threshold = chiSquareQuantile(1 - 1e-4, design.columns - 1);
  return descendingOrder(evidence).filter((j) => evidence[j]! > threshold);
}

export function prepareFeatures(statistics: Matrix, parameters: Matrix): Features {
  const sample = thinned(indices(statistics.rows), SELECTION_ROWS);
  const sampled = selectRows(statistics, sample);
  const targets = selectRows(parameters, sample);
  const bases = indices(statistics.columns).flatMap((j) => basesOf(j, columnOf(sampled, j)));
  const values = evaluateBases(bases, sampled);
  const scores = indices(bases.length).filter((b) => bases[b]!.kind === 'score');
  // A statistic may also help without depending on the parameters, by measuring the noise in another.
  const helpful = selectTerms(values, targets).map((b) => bases[b]!.statistic);
  const informative = [...new Set([...helpful, ...dependentStatistics(selectColumns(values, scores), targets)])];
  return { bases, values, sample, informative };
}

function candidateTerms({ bases, informative }: Features): number[][] {
  const families = (['score', 'plain', 'log'] as const).map((kind) =>
    informative
      .map((j) => bases.findIndex((basis) => basis.statistic === j && basis.kind === kind))
      .filter((b) => b >= 0),
  );
  const crossedCount = Math.floor(Math.sqrt((2 * MOST_PRODUCTS) / families.length));
  const terms = families.flatMap((family) => [
    ...monomials(family, 1),
    ...monomials(family.slice(0, 3 * crossedCount), 2, false),
    ...monomials(family.slice(0, crossedCount), 2),
    ...monomials(family.slice(0, 4), 3),
  ]);
  return [...new Map(terms.filter((term) => term.length > 0).map((term) => [term.join(), term])).values()];
}

export function predictRegression({ bases, terms, coefficients }: Regression, statistics: Matrix): Matrix {
  return multiply(expandTerms(evaluateBases(bases, statistics), terms), coefficients);
}

/** `heldOut` has each row's prediction by the fit without it. */
export function fitRegression(
  features: Features,
  statistics: Matrix,
  targets: Matrix,
): { regression: Regression; heldOut: Matrix } {
  const candidates = candidateTerms(features);
  const chosen = candidates.length
    ? selectTerms(expandTerms(features.values, candidates), selectRows(targets, features.sample)).map(
        (t) => candidates[t]!,
      )
    : [];
  const used = [...new Set(chosen.flat())];
  const bases = used.map((b) => features.bases[b]!);
  const terms = [[], ...chosen.map((term) => term.map((b) => used.indexOf(b)))];
  const fit = new LeastSquares(expandTerms(evaluateBases(bases, statistics), terms));
  return { regression: { bases, terms, coefficients: fit.coefficients(targets) }, heldOut: fit.leaveOneOut(targets) };
}
