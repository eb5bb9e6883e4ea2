import { indices, selectColumns, selectRows } from '../../shared/matrix.ts';
import type { FittedTrend, TrendInput } from '../../shared/tasks/likelihood.ts';
import { pooled } from '../density/mixture.ts';
import { MixtureModel } from '../density/model.ts';
import { memberWeights } from '../density/pool.ts';
import { fitTrend } from '../density/trend/fit.ts';
import { chiSquareQuantile } from '../numerics/special.ts';
import { quantileOfSorted, sorted } from '../numerics/summaries.ts';
import { reduceObservation } from '../projection/reduction.ts';
import { confidenceDrop } from './intervals.ts';

const LEAST_ROWS_PER_COLUMN = 50;

/** Fits the trend on the rows near the top: distant rows have great leverage on a polynomial, and would bias it. */
export function fitLocalTrend({
  inference,
  prepared: { joint, reduction },
  guides,
  replicates,
}: TrendInput): FittedTrend | undefined {
  const { level, seed } = inference.settings;
  const p = inference.model.parameters.length;
  const { observed } = reduceObservation(reduction, inference.observed);
  const values = new MixtureModel(pooled(guides), p).likelihood(observed).atRows(selectColumns(joint, indices(p)));
  const ascending = sorted(values);
  const depth = confidenceDrop(level) + chiSquareQuantile(0.9, p);
  const cut = Math.min(quantileOfSorted(ascending, 0.995) - depth, quantileOfSorted(ascending, 0.5));
  const rows = Int32Array.from(indices(joint.rows).filter((i) => values[i]! >= cut));
  if (rows.length < LEAST_ROWS_PER_COLUMN * joint.columns) return undefined;
  // Replicate r weights the rows as member r of the pool does, so that the two err together.
  const weights = indices(replicates).map((r) => {
    const all = memberWeights(joint.rows, seed, r);
    return Float64Array.from(rows, (i) => all[i]!);
  });
  return { ...fitTrend(selectRows(joint, rows), p, weights), rows };
}
