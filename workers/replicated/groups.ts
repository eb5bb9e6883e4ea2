import { InputError } from '../../shared/errors.ts';
import { leastDesignPoints } from '../../shared/likelihood/schedule.ts';
import { indices, rowOf } from '../../shared/matrix.ts';
import { counted } from '../../shared/text.ts';
import type { SortedRows } from '../likelihood/rows.ts';

/** The usable rows of the table that share their parameters. */
export interface Group {
  point: Float64Array;
  rows: number[];
}

export const LEAST_REALISATIONS = 20;

/** Rows may come in any order. A point with about twice `realizations` rows counts as two replicates, and so on. */
export function groupRows({ units, usable }: SortedRows, realizations: number): Group[] {
  const byPoint = new Map<string, number[]>();
  let rows: number[] = [];
  for (const row of usable) {
    const point = rowOf(units, row);
    const continues = rows.length > 0 && point.every((x, j) => x === units.values[rows[0]! * units.columns + j]);
    if (!continues) {
      const key = point.join();
      rows = byPoint.get(key) ?? [];
      byPoint.set(key, rows);
    }
    rows.push(row);
  }
  const groups = [...byPoint.values()]
    .filter(({ length }) => length >= LEAST_REALISATIONS)
    .flatMap((all) => {
      const parts = Math.max(1, Math.round(all.length / realizations));
      const edge = (part: number): number => Math.floor((part * all.length) / parts);
      return indices(parts).map((k) => ({
        point: rowOf(units, all[0]!).slice(),
        rows: all.slice(edge(k), edge(k + 1)),
      }));
    });
  const least = leastDesignPoints(units.columns);
  const distinct = new Set(groups.map(({ point }) => point.join())).size;
  // A first design of the least size spends some of its points on replicates.
  if (groups.length >= least && distinct >= 0.75 * least) return groups;
  throw new InputError(
    `The replicated workflow needs at least ${least} parameter points with ${LEAST_REALISATIONS} or more usable realisations each, and the table has ${counted(distinct, 'such point')}. A table with one simulation for each point needs the joint workflow.`,
  );
}

/** The position of the point that is nearest to `point`. */
export function nearest(points: readonly { point: Float64Array }[], point: Float64Array): number {
  let [best, least] = [-1, Infinity];
  points.forEach((other, i) => {
    let distance = 0;
    for (let j = 0; j < point.length; j++) distance += (other.point[j]! - point[j]!) ** 2;
    if (distance < least) [best, least] = [i, distance];
  });
  return best;
}
