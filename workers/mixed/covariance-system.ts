import { zeros } from '../../shared/matrix.ts';
import { DenseCholesky } from '../kernels/cholesky.ts';
import { apply } from '../numerics/linear.ts';
import { addScaled, combine, distinctKeys, pick, sumsBy, times } from './algebra/vectors.ts';
import { bilinear, type Inversion, type NewEffect, type System } from './system.ts';
import type { Term } from './term.ts';

const LEAST_WEIGHT = 1e-12;

/** Rows that have the same random part form a cell. */
export interface Cells {
  codes: Int32Array;
  firsts: number[];
}

export function cellsOf(terms: readonly Term[], rows: number): Cells {
  const parts = terms.flatMap(({ levelOf, covariates, source }) => [
    levelOf,
    ...covariates.slice(source.coefficients.intercept ? 1 : 0).map(({ values }) => values),
  ]);
  return distinctKeys(Array.from({ length: rows }, (_, i) => parts.map((part) => part[i]).join()));
}

/** Factorises B = I + W^½ K W^½ between cells. It never inverts a correlation matrix, so that may be singular. */
export class CovarianceSystem implements System {
  private readonly terms: readonly Term[];
  private readonly cellOf: Int32Array;
  private readonly count: number;
  /** Each term's levels and covariates, by cell. */
  private readonly byCell: { levels: Int32Array; covariates: Float64Array[]; inOrder: boolean }[];
  private readonly dense: DenseCholesky;
  private weights: Float64Array = new Float64Array(0);
  private roots: Float64Array = new Float64Array(0);

  constructor(terms: readonly Term[], { codes, firsts }: Cells) {
    this.terms = terms;
    this.cellOf = codes;
    this.count = firsts.length;
    this.byCell = terms.map(({ levelOf, covariates, correlation }) => ({
      levels: Int32Array.from(firsts, (row) => levelOf[row]!),
      covariates: covariates.map(({ values }) => pick(values, firsts)),
      inOrder: correlation.blocks.sizes.length === 1 && firsts.every((row, cell) => levelOf[row] === cell),
    }));
    this.dense = new DenseCholesky(this.count);
  }

  /** The elements of a term's matrix between one level and the levels of the first `count` cells. */
  private rowOf(k: number, values: Float64Array, level: number, count: number): Float64Array {
    const { blocks } = this.terms[k]!.correlation;
    const { levels, inOrder } = this.byCell[k]!;
    if (inOrder && count <= level + 1) return values.subarray(blocks.base[level]!, blocks.base[level]! + count);
    const row = new Float64Array(count);
    for (let cell = 0; cell < count; cell++) {
      const at = blocks.position(level, levels[cell]!);
      if (at >= 0) row[cell] = values[at]!;
    }
    return row;
  }

  private weightedCovariates(k: number): Float64Array[] {
    return this.byCell[k]!.covariates.map((values) => times(values, this.roots));
  }

  factor(weights: Float64Array): number {
    const { lower, stride } = this.dense;
    this.weights = weights.map((weight) => Math.max(weight, LEAST_WEIGHT * Math.min(1, Math.abs(weight) || 1)));
    this.roots = sumsBy(this.cellOf, this.count, this.weights).map(Math.sqrt);
    for (let i = 0; i < this.count; i++) lower.fill(0, i * stride, i * stride + i)[i * stride + i] = 1;
    this.terms.forEach((term, k) => {
      const { values } = term.correlation.covariance();
      const right = this.weightedCovariates(k);
      const left = term.mix(term.covariance, right);
      for (let i = 0; i < this.count; i++) {
        const row = this.rowOf(k, values, this.byCell[k]!.levels[i]!, i + 1);
        for (let a = 0; a < term.width; a++) addProduct(lower.subarray(i * stride), left[a]![i]!, row, right[a]!);
      }
    });
    return this.dense.factor() ? this.dense.logDeterminant() : Number.NaN;
  }

  unexplained(r: Float64Array): Float64Array {
    const { cellOf, roots, weights } = this;
    const totals = sumsBy(cellOf, this.count, r);
    const solved = totals.map((total, cell) => total / roots[cell]!);
    this.dense.forward(solved);
    this.dense.backward(solved);
    // What a row does not share with its cell, plus its share of the cell's. A row alone has none of the first.
    return r.map((own, i) => {
      const cell = cellOf[i]!;
      const share = weights[i]! / (roots[cell]! * roots[cell]!);
      return (share > 1 - 1e-15 ? 0 : own - share * totals[cell]!) + share * roots[cell]! * solved[cell]!;
    });
  }

  smooth(r: Float64Array): { smoothed: Float64Array; unexplained: Float64Array } {
    const unexplained = this.unexplained(r);
    const smoothed = new Float64Array(r.length);
    for (const term of this.terms) addScaled(smoothed, 1, term.scatter(term.effects(unexplained)));
    return { smoothed, unexplained };
  }

  invert(): Inversion {
    this.dense.invert();
    const { inverse, stride } = this.dense;
    const variances = this.roots.map((root, i) => Math.max(0, 1 - inverse[i * stride + i]!) / (root * root));
    const traces = this.terms.map((term, k) => {
      const covariates = this.weightedCovariates(k);
      const { width } = term;
      /** Σᵢⱼ B⁻¹ᵢⱼ Cᵢⱼ zᵢzⱼᵀ, made symmetric. */
      const contract = (values: Float64Array): Float64Array => {
        const total = new Float64Array(width * width);
        for (let i = 0; i < this.count; i++) {
          const row = this.rowOf(k, values, this.byCell[k]!.levels[i]!, i + 1);
          for (let b = 0; b < width; b++) {
            const along = halfTripleProduct(row, inverse.subarray(i * stride), covariates[b]!);
            for (let a = 0; a < width; a++) {
              total[a * width + b]! += covariates[a]![i]! * along;
              total[b * width + a]! += covariates[a]![i]! * along;
            }
          }
        }
        return total;
      };
      const { values, slopes } = term.correlation.covariance();
      return {
        covariance: { ...zeros(width, width), values: contract(values) },
        correlation: slopes.map((slope) =>
          contract(slope).reduce((sum, t, at) => sum + t * term.covariance.values[at]!, 0),
        ),
      };
    });
    return { variances: pick(variances, this.cellOf), traces };
  }

  conditionalVariances(rows: readonly NewEffect[][]): Float64Array {
    const priors = new Float64Array(rows.length);
    const weighted = this.terms.map((_, k) => this.weightedCovariates(k));
    const explained = this.dense.inverseForms(rows.length, (i, x) => {
      rows[i]!.forEach(({ covariates, level, correlations, variance }, k) => {
        const { covariance, correlation } = this.terms[k]!;
        const { levels, inOrder } = this.byCell[k]!;
        const { values } = correlation.covariance();
        const own = level < 0 ? variance : values[correlation.blocks.position(level, level)]!;
        priors[i]! += own * bilinear(covariance, covariates, covariates);
        if (level < 0 && !correlations) return;
        const byCell = correlations && (inOrder ? correlations.subarray(0, this.count) : pick(correlations, levels));
        const along = combine(this.count, weighted[k]!, apply(covariance, covariates));
        addProduct(x, 1, byCell ?? this.rowOf(k, values, level, this.count), along);
      });
    });
    return priors.map((prior, i) => Math.max(0, prior - explained[i]!));
  }
}

/** target += factor · x · y, elementwise over the length of x. */
function addProduct(target: Float64Array, factor: number, x: Float64Array, y: Float64Array): void {
  for (let j = 0; j < x.length; j++) target[j]! += factor * x[j]! * y[j]!;
}

/** Σ xyz over the length of x, with the last product, which is on the diagonal, halved. */
function halfTripleProduct(x: Float64Array, y: Float64Array, z: Float64Array): number {
  const last = x.length - 1;
  let total = (x[last]! * y[last]! * z[last]!) / 2;
  for (let j = 0; j < last; j++) total += x[j]! * y[j]! * z[j]!;
  return total;
}
