import { indices, zeros } from '../../shared/matrix.ts';
import { apply, transpose } from '../numerics/linear.ts';
import { dot } from '../numerics/summaries.ts';
import { multiplySparse, type Pattern } from './algebra/blocks.ts';
import { SparseCholesky } from './algebra/sparse-cholesky.ts';
import { addScaled, plus, sumsBy, times } from './algebra/vectors.ts';
import type { Inversion, NewEffect, System } from './system.ts';
import { productOf, type Term } from './term.ts';

/**
 * Factorises the sparse H = MᵀWM + Q between standardised effects, with M = ZΛ and Q the inverse of their correlation.
 * Each coefficient of each term is a slot: one element in every row of M, and a run of columns, one per level.
 */
export class PrecisionSystem implements System {
  private readonly terms: readonly Term[];
  private readonly slots: { term: number; coefficient: number; first: number; columns: Int32Array }[] = [];
  private readonly size: number;
  private readonly cholesky: SparseCholesky;
  /** Where each row adds to H, for two slots. */
  private readonly pairs: { s: number; t: number; positions: Int32Array }[];
  private readonly patterns: Pattern[];
  /** Where each slot's Q lies in H. */
  private readonly priorPositions: Int32Array[];
  private weights: Float64Array = new Float64Array(0);
  /** The elements of M, by slot. */
  private loadings: Float64Array[] = [];

  constructor(terms: readonly Term[]) {
    this.terms = terms;
    let size = 0;
    terms.forEach(({ width, levelOf, levels }, term) => {
      for (let coefficient = 0; coefficient < width; coefficient++, size += levels)
        this.slots.push({ term, coefficient, first: size, columns: levelOf.map((level) => level + size) });
    });
    this.size = size;
    this.patterns = terms.map(({ correlation }) => correlation.pattern());
    const priors = this.slots.map(({ term, first }) => ({
      rows: this.patterns[term]!.rows.map((i) => i + first),
      columns: this.patterns[term]!.columns.map((j) => j + first),
    }));
    const pairs = this.slots.flatMap(({ columns: rows }, s) =>
      indices(s + 1).map((t) => ({ s, t, rows, columns: this.slots[t]!.columns })),
    );
    this.cholesky = new SparseCholesky(size, [...priors, ...pairs]);
    this.pairs = pairs.map((pair) => ({ s: pair.s, t: pair.t, positions: this.cholesky.positions(pair) }));
    this.priorPositions = priors.map((pattern) => this.cholesky.positions(pattern));
  }

  factor(weights: Float64Array): number {
    const { values } = this.cholesky;
    const precisions = this.terms.map(({ correlation }) => correlation.precision());
    if (precisions.includes(undefined)) return Number.NaN;
    this.weights = weights;
    this.loadings = this.terms.flatMap((term) =>
      term.mix(
        transpose(term.loading),
        term.covariates.map((column) => column.values),
      ),
    );
    values.fill(0);
    let priorLogDeterminant = 0;
    this.slots.forEach(({ term }, s) => {
      addAt(values, this.priorPositions[s]!, precisions[term]!.values);
      priorLogDeterminant += precisions[term]!.logDeterminant;
    });
    const weighted = this.loadings.map((loading) => times(loading, weights));
    for (const { s, t, positions } of this.pairs) addAt(values, positions, times(weighted[s]!, this.loadings[t]!));
    return this.cholesky.factor() ? this.cholesky.logDeterminant() - priorLogDeterminant : Number.NaN;
  }

  unexplained(r: Float64Array): Float64Array {
    return this.smooth(r).unexplained;
  }

  smooth(r: Float64Array): { smoothed: Float64Array; unexplained: Float64Array } {
    const gathered = new Float64Array(this.size);
    this.slots.forEach(({ columns }, s) => {
      addScaled(gathered, 1, sumsBy(columns, this.size, times(this.loadings[s]!, r)));
    });
    const solved = this.cholesky.solve(gathered);
    const smoothed = new Float64Array(r.length);
    this.slots.forEach(({ columns }, s) => {
      addPicked(smoothed, solved, columns, this.loadings[s]!);
    });
    return { smoothed, unexplained: plus(r, times(this.weights, smoothed), -1) };
  }

  invert(): Inversion {
    const inverse = this.cholesky.selectedInverse();
    const rows = this.weights.length;
    // Each row of M H⁻¹, at that row's own columns.
    const solved = this.slots.map(() => new Float64Array(rows));
    for (const { s, t, positions } of this.pairs) {
      addPicked(solved[s]!, inverse, positions, this.loadings[t]!);
      if (s !== t) addPicked(solved[t]!, inverse, positions, this.loadings[s]!);
    }
    const variances = new Float64Array(rows);
    solved.forEach((part, s) => {
      addScaled(variances, 1, times(part, this.loadings[s]!));
    });
    const traces = this.terms.map((term, k) => {
      const own = indices(this.slots.length).filter((s) => this.slots[s]!.term === k);
      // tr(V⁻¹ Z (∂G ⊗ C) Zᵀ) = Σ ∂G ∘ (Σᵢ wᵢ zᵢ (M H⁻¹)ᵢ) Λ⁻¹, which has no cancellation as a variance vanishes.
      const moments = zeros(term.width, term.width);
      moments.values.set(
        term.covariates.flatMap(({ values }) => own.map((s) => dot(times(values, this.weights), solved[s]!))),
      );
      const { slopes, covariances } = term.correlation.precision()!;
      const { rows: is, columns: js } = this.patterns[k]!;
      const correlation = slopes.map((slope) => {
        let trace = 0;
        for (const s of own) {
          const positions = this.priorPositions[s]!;
          for (let e = 0; e < slope.length; e++)
            trace += (is[e] === js[e] ? 1 : 2) * slope[e]! * (inverse[positions[e]!]! - covariances[e]!);
        }
        return trace;
      });
      return { covariance: productOf(moments, term.inverseLoading()), correlation };
    });
    return { variances, traces };
  }

  /** A new level is its kriging weights Qc times the fitted levels, plus a part that the data cannot reach. */
  conditionalVariances(rows: readonly NewEffect[][]): Float64Array {
    const unreachable = new Float64Array(rows.length);
    const transposed = this.terms.map(({ loading }) => transpose(loading));
    const reachable = this.cholesky.inverseForms(rows.length, (i) => {
      const x = new Float64Array(this.size);
      for (const { term, coefficient, first } of this.slots) {
        const { covariates, level, correlations, variance } = rows[i]![term]!;
        const loading = apply(transposed[term]!, covariates)[coefficient]!;
        if (level >= 0) {
          x[first + level] = loading;
          continue;
        }
        const { values } = this.terms[term]!.correlation.precision()!;
        const kriging = correlations && multiplySparse(this.patterns[term]!, values, correlations);
        if (kriging) addScaled(x.subarray(first), loading, kriging);
        unreachable[i]! += loading * loading * Math.max(0, variance - (kriging ? dot(kriging, correlations) : 0));
      }
      return x;
    });
    return addScaled(reachable, 1, unreachable);
  }
}

function addAt(target: Float64Array, positions: Int32Array, values: Float64Array): void {
  for (let k = 0; k < positions.length; k++) target[positions[k]!]! += values[k]!;
}

/** targetᵢ += source[positionsᵢ] · factorsᵢ. */
function addPicked(target: Float64Array, source: Float64Array, positions: Int32Array, factors: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i]! += source[positions[i]!]! * factors[i]!;
}
