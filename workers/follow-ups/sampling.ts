import type { Mixture } from '../../shared/likelihood/density.ts';
import { fromRows, indices, type Matrix, rowOf, selectRows } from '../../shared/matrix.ts';
import { drawFrom, MixtureDensity } from '../density/mixture.ts';
import type { Region } from '../likelihood/region.ts';
import type { Random } from '../numerics/random.ts';
import { argMax } from '../numerics/summaries.ts';

/** Draws from a mixture whose covariances are multiplied by `inflation`, kept within the region. */
export function drawInRegion(region: Region, law: Mixture, inflation: number, count: number, random: Random): Matrix {
  return region.collect(count, () => fromRows(indices(256).map(() => drawFrom(law, random, Math.sqrt(inflation)))));
}

/** A normal law centred on `point`, shaped like the component that is densest there, whatever its weight. */
export function lawAround({ means, covariances }: Mixture, point: Float64Array): Mixture {
  const weights = Float64Array.of(1);
  const densities = covariances.map((covariance, k) =>
    new MixtureDensity({ weights, means: selectRows(means, [k]), covariances: [covariance] }).at(point),
  );
  return { weights, means: fromRows([point]), covariances: [covariances[argMax(densities)]!] };
}

export function rowsOf(matrix: Matrix): Float64Array[] {
  return indices(matrix.rows).map((i) => rowOf(matrix, i));
}
