import { columnOf, fromColumns, indices, type Matrix, selectRows, thinned } from '../../shared/matrix.ts';
import { covarianceMatrix } from '../numerics/linear.ts';
import { dot, sorted } from '../numerics/summaries.ts';
import { standardised } from '../numerics/whitening.ts';

export interface Redundancy {
  statistic: number;
  reason: 'constant' | 'duplicate' | 'collinear';
  /** The statistic that a duplicate repeats. */
  of?: number;
}

const SAMPLE_SIZE = 5000;
/** Numbers in files are often rounded to seven digits, so an exact relation leaves a little variance. */
const LEAST_OWN_VARIANCE = 1e-10;

/** Statistics that add nothing to those before them. */
export function findRedundancies(statistics: Matrix): Redundancy[] {
  const { columns, values } = statistics;
  const sample = selectRows(statistics, thinned(indices(statistics.rows), SAMPLE_SIZE));
  const correlations = covarianceMatrix(standardised(sample)).values;
  const redundancies: Redundancy[] = [];
  const kept: number[] = [];
  const factorRows: number[][] = [];
  for (let j = 0; j < columns; j++) {
    if (indices(sample.rows).every((i) => sample.values[i * columns + j] === values[j])) {
      redundancies.push({ statistic: j, reason: 'constant' });
      continue;
    }
    const row: number[] = [];
    kept.forEach((other, k) => {
      row.push((correlations[j * columns + other]! - dot(row, factorRows[k]!)) / factorRows[k]![k]!);
    });
    const ownVariance = 1 - dot(row, row);
    const twin = kept.find((other) => 1 - correlations[j * columns + other]! ** 2 <= LEAST_OWN_VARIANCE);
    if (ownVariance > LEAST_OWN_VARIANCE || !holdsInTheBulk(sample, j, kept)) {
      kept.push(j);
      factorRows.push([...row, Math.sqrt(Math.max(ownVariance, LEAST_OWN_VARIANCE))]);
    } else {
      redundancies.push({ statistic: j, reason: twin === undefined ? 'collinear' : 'duplicate', of: twin });
    }
  }
  return redundancies;
}

/** One enormous row makes any two statistics look collinear, so a relation counts only where no row dominates. */
function holdsInTheBulk(sample: Matrix, statistic: number, kept: number[]): boolean {
  const column = standardised(fromColumns([columnOf(sample, statistic)])).values;
  const ascending = sorted(column);
  const spread = ascending[Math.floor(0.9 * sample.rows)]! - ascending[Math.floor(0.1 * sample.rows)]!;
  return spread === 0 || spread > 1e-2 || kept.some((other) => sameOrder(column, columnOf(sample, other)));
}

/** Whether one statistic is an increasing or decreasing function of the other. */
export function sameOrder(a: Float64Array, b: Float64Array): boolean {
  const step = Math.ceil(a.length / 300);
  const agrees = (sign: number): boolean => {
    for (let i = 0; i < a.length; i += step) {
      for (let k = 0; k < i; k += step) if (Math.sign(a[i]! - a[k]!) !== sign * Math.sign(b[i]! - b[k]!)) return false;
    }
    return true;
  };
  return agrees(1) || agrees(-1);
}
