import { InputError } from '../../shared/errors.ts';
import type { Model } from '../../shared/likelihood/model.ts';
import { rowsToUnit } from '../../shared/likelihood/parameters.ts';
import type { ReferenceTable } from '../../shared/likelihood/surface.ts';
import { columnOf, indices, type Matrix, rowOf } from '../../shared/matrix.ts';
import { counted, formatCount, quoteAll } from '../../shared/text.ts';
import { Random } from '../numerics/random.ts';
import { sobolSequence } from '../numerics/sobol.ts';
import { maximum, minimum } from '../numerics/summaries.ts';
import { Region } from './region.ts';

/** A reference table sorted into the rows that can be fitted and those that cannot. */
export interface SortedRows {
  /** The parameters of every row, in the unit box. */
  units: Matrix;
  usable: number[];
  failed: number[];
  /** Per statistic: in how many rows it has no finite value. */
  missing: number[];
}

export function sortRows(model: Model, { parameters, statistics }: ReferenceTable): SortedRows {
  const region = new Region(model);
  const units = rowsToUnit(model.parameters, parameters);
  const sorted: SortedRows = { units, usable: [], failed: [], missing: model.statistics.map(() => 0) };
  for (let i = 0; i < units.rows; i++) {
    let complete = true;
    for (let j = 0; j < statistics.columns; j++) {
      if (Number.isFinite(statistics.values[i * statistics.columns + j])) continue;
      sorted.missing[j]!++;
      complete = false;
    }
    if (!complete) sorted.failed.push(i);
    else if (region.contains(rowOf(units, i))) sorted.usable.push(i);
  }
  return sorted;
}

/** The statistics that are most often without a value. */
export function failingStatistics({ statistics }: Model, { missing }: SortedRows): string[] {
  const most = Math.max(...missing);
  return indices(statistics.length)
    .filter((j) => missing[j]! > most / 10)
    .map((j) => statistics[j]!);
}

export function requireUsableRows(model: Model, rows: SortedRows): void {
  const { units, usable, failed } = rows;
  const needed = 20 * model.parameters.length;
  if (usable.length >= needed) return;
  const outside = units.rows - usable.length - failed.length;
  const causes = [
    failed.length > 0 && `${formatCount(failed.length)} gave no value for ${quoteAll(failingStatistics(model, rows))}`,
    outside > 0 && `${formatCount(outside)} lie outside the ranges or constraints`,
  ].filter(Boolean);
  const why = causes.length > 0 ? ` (${causes.join('; ')})` : '';
  throw new InputError(
    `Of ${counted(units.rows, 'simulation')}, ${formatCount(usable.length)} can be used${why}. A fit needs at least ${needed}.`,
  );
}

/** The share of a range that may be without any simulation at one end. */
const UNEXPLORED_SHARE = 0.15;

/** Parameters whose range reaches well beyond every simulation, as after it has been widened. */
export function unexploredParameters(model: Model, { units }: SortedRows): string[] {
  const next = sobolSequence(units.columns, new Random(0, 'explored'));
  const allowed = new Region(model).collect(32, () => next(256));
  return model.parameters
    .filter((_, j) => {
      const [simulated, possible] = [columnOf(units, j).filter(Number.isFinite), columnOf(allowed, j)];
      return (
        Math.max(minimum(simulated) - minimum(possible), maximum(possible) - maximum(simulated)) > UNEXPLORED_SHARE
      );
    })
    .map(({ name }) => name);
}
