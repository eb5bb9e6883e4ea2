// Pairs results that were simulated elsewhere with the points that were proposed.
import { InputError } from '../../shared/errors.ts';
import type { Model } from '../../shared/likelihood/model.ts';
import { rowsToUnit, toUnit } from '../../shared/likelihood/parameters.ts';
import type { ReferenceTable } from '../../shared/likelihood/surface.ts';
import { indices, type Matrix, rowOf, selectRows } from '../../shared/matrix.ts';
import type { Receipt } from '../../shared/simulators/elsewhere.ts';
import { requireNumbers, type Table } from '../../shared/tables/table.ts';
import type { BatchResult } from '../../shared/tasks/simulation.ts';
import { quote } from '../../shared/text.ts';
import type { Study } from '../workflow/likelihood/study.ts';
import { loadTable } from '../workflow/likelihood/table.ts';
import { columnNamed, numberColumns, resultsOf } from './points.ts';

export const ID_COLUMN = 'id';
/** The region of a round whose points were not proposed. */
export const UNPLANNED = 'unplanned';

/** As shares of a range. Beside an id, parameters only confirm it; alone, they must agree to about six digits. */
const CONFIRMING = 0.01;
const IDENTIFYING = 2e-5;
const PAGE_ROWS = 5000;

export interface Returned {
  table: Table;
  source: string;
}

const agree = (a: number, b: number): boolean =>
  Number.isFinite(a) && Number.isFinite(b)
    ? Math.abs(a - b) <= 1e-5 * Math.abs(a)
    : Number.isFinite(a) === Number.isFinite(b);

/** The position of the first of `sorted` for which `reached` holds. */
function firstWhere(sorted: number[], reached: (item: number) => boolean): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (reached(sorted[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Finds, for each returned row, the planned row that it answers. */
class Matcher {
  private readonly model: Model;
  private readonly planned: ReferenceTable;
  private readonly awaited: Set<number>;
  private readonly units: Matrix;
  private byFirstParameter: number[] | undefined;

  constructor(model: Model, planned: ReferenceTable, awaited: Iterable<number> = []) {
    this.model = model;
    this.planned = planned;
    this.awaited = new Set(awaited);
    this.units = rowsToUnit(model.parameters, planned.parameters);
  }

  /** Whether the row was still awaited. From now on it is not. */
  take(row: number, statistics: Float64Array): boolean {
    if (!this.awaited.delete(row)) return false;
    rowOf(this.planned.statistics, row).set(statistics);
    return true;
  }

  byId(ids: Float64Array, { table, source }: Returned): number[] {
    const fault = (i: number, what: string): InputError =>
      new InputError(
        `${source}, data row ${i + 1}: ${what}. Nothing was added. Do these results belong to another project, or to an earlier version of the model?`,
      );
    const rows = Array.from(ids, (id, i) => {
      if (Number.isInteger(id) && id >= 1 && id <= this.units.rows) return id - 1;
      throw fault(i, Number.isNaN(id) ? 'the id is missing' : `no point with the id ${id} was proposed`);
    });
    this.model.parameters.forEach((parameter, j) => {
      const column = columnNamed(table, parameter.name);
      if (!column || this.model.statistics.includes(column.name)) return;
      requireNumbers(column, source).forEach((value, i) => {
        const proposed = rowOf(this.planned.parameters, rows[i]!)[j]!;
        if (Math.abs(toUnit(parameter, value) - toUnit(parameter, proposed)) > CONFIRMING)
          throw fault(i, `${quote(parameter.name)} is ${value}, but the point with the id ${ids[i]} has ${proposed}`);
      });
    });
    return rows;
  }

  /** The nearest row that is awaited, or that already has these very statistics. */
  byValues(unit: Float64Array, statistics: Float64Array): number | undefined {
    const first = (row: number): number => this.units.values[row * this.units.columns]!;
    this.byFirstParameter ??= indices(this.units.rows).sort((a, b) => first(a) - first(b));
    const sorted = this.byFirstParameter;
    const from = firstWhere(sorted, (row) => first(row) >= unit[0]! - IDENTIFYING);
    const to = firstWhere(sorted, (row) => first(row) > unit[0]! + IDENTIFYING);
    const distance = (row: number): number => Math.max(...rowOf(this.units, row).map((u, j) => Math.abs(u - unit[j]!)));
    const isTwin = (row: number): boolean =>
      rowOf(this.planned.statistics, row).every((value, j) => agree(value, statistics[j]!));
    return sorted
      .slice(from, to)
      .filter((row) => distance(row) <= IDENTIFYING && (this.awaited.has(row) || isTwin(row)))
      .sort((a, b) => distance(a) - distance(b))[0];
  }
}

function checkConstants(model: Model, { table, source }: Returned): void {
  for (const { name, value } of model.constants) {
    const column = table.columns.find((each) => each.name === name && !model.statistics.includes(name));
    if (column?.type !== 'number' || typeof value !== 'number') continue;
    const row = column.values.findIndex((given) => !Number.isNaN(given) && !agree(value, given));
    if (row < 0) continue;
    throw new InputError(
      `${source}, data row ${row + 1}: the constant ${quote(name)} is ${column.values[row]}, but the model has ${value}. Nothing was added.`,
    );
  }
}

function pick({ statistics, errors }: BatchResult, positions: number[]): BatchResult {
  return { statistics: selectRows(statistics, positions), errors: positions.map((i) => errors[i] ?? null) };
}

/** Saves the rows that are new, from all the files or, after a fault in any, from none. */
export async function saveReturns(study: Study, files: Returned[]): Promise<Omit<Receipt, 'awaited' | 'resubmit'>> {
  const { project, model } = study;
  const { simulations } = project;
  const columns = { parameters: model.parameters.map(({ name }) => name), statistics: model.statistics };
  const planned = simulations.all(study.set ?? { id: 0, madeFrom: '', ...columns });
  const matcher = new Matcher(model, planned, study.set && simulations.pending(study.set).rows);
  const imported = study.counts.imported > 0 ? new Matcher(model, await loadTable(study)) : undefined;
  const answers: { rows: Int32Array; result: BatchResult }[] = [];
  const extras: { parameters: Matrix; result: BatchResult }[] = [];
  const extrasSeen = new Set<string>();
  for (const file of files) {
    const { table, source } = file;
    checkConstants(model, file);
    const result = resultsOf(table, model.statistics, source);
    const idColumn = columnNamed(table, ID_COLUMN);
    const hasIds = idColumn && ![...columns.parameters, ...columns.statistics].includes(idColumn.name);
    const byId = hasIds ? matcher.byId(requireNumbers(idColumn, source), file) : undefined;
    if (!byId && study.analysis.settings.workflow !== 'joint')
      throw new InputError(`${source} needs the column “id”: in this workflow many rows share their parameters.`);
    if (!byId && !columns.parameters.some((name) => columnNamed(table, name)))
      throw new InputError(`${source} has neither the column “id” nor the parameters, so its rows match no points.`);
    const parameters = byId ? undefined : numberColumns(table, columns.parameters, source);
    const units = parameters && rowsToUnit(model.parameters, parameters);
    const taken: [position: number, row: number][] = [];
    const unplanned: number[] = [];
    for (let i = 0; i < table.rows; i++) {
      if (i % PAGE_ROWS === 0) await new Promise(setImmediate);
      const statistics = rowOf(result.statistics, i);
      if (parameters && !rowOf(parameters, i).every(Number.isFinite))
        throw new InputError(`${source}, data row ${i + 1}: a parameter has no value. Nothing was added.`);
      const row = byId ? byId[i] : matcher.byValues(rowOf(units!, i), statistics);
      if (row !== undefined && matcher.take(row, statistics)) taken.push([i, row]);
      if (row !== undefined || imported?.byValues(rowOf(units!, i), statistics) !== undefined) continue;
      const contents = `${rowOf(parameters!, i)} ${statistics}`;
      if (!extrasSeen.has(contents)) unplanned.push(i);
      extrasSeen.add(contents);
    }
    answers.push({
      rows: Int32Array.from(taken, ([, row]) => row),
      result: pick(
        result,
        taken.map(([i]) => i),
      ),
    });
    if (unplanned.length > 0)
      extras.push({ parameters: selectRows(parameters!, unplanned), result: pick(result, unplanned) });
  }
  return project.transaction(() => {
    const set = study.startSet();
    for (const { parameters, result } of extras) {
      const firstRow = simulations.counts(set).planned;
      simulations.plan(set, parameters, UNPLANNED);
      answers.push({ rows: Int32Array.from(indices(parameters.rows), (i) => firstRow + i), result });
    }
    const added = answers.reduce((total, { rows, result }) => total + simulations.record(set, rows, result), 0);
    const given = files.reduce((total, { table }) => total + table.rows, 0);
    return { added, unplanned: extrasSeen.size, repeated: given - added };
  });
}
