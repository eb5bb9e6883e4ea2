// The table that any outside simulator is given, and the table that it gives back.
import { createHash } from 'node:crypto';
import { InputError } from '../../shared/errors.ts';
import { simulatorModel } from '../../shared/follow-ups/models.ts';
import type { Model } from '../../shared/likelihood/model.ts';
import { columnOf, fromColumns, indices, type Matrix } from '../../shared/matrix.ts';
import { withDefaultConstants } from '../../shared/simulators/library/defaults.ts';
import { csvChunks } from '../../shared/tables/csv.ts';
import { type Column, requireNumbers, type Table } from '../../shared/tables/table.ts';
import type { FollowUpTasks } from '../../shared/tasks/follow-ups.ts';
import type { Batch, BatchResult } from '../../shared/tasks/simulation.ts';
import { findName, quote, quoteAll, suggestion } from '../../shared/text.ts';
import type { Job } from '../workflow/job.ts';
import { ERROR_COLUMN } from './drivers.ts';

const SEED_MASK = 2 ** 31 - 1;

/** Seeds that R accepts. Each step is a bijection of 31-bit integers, so no two rows share one. */
export function rowSeeds({ seed, purpose, rows }: Omit<Batch, 'parameters'>): Float64Array {
  const keys = createHash('sha256').update(`${seed} ${purpose}`).digest();
  return Float64Array.from(rows, (row) =>
    [0, 4, 8].reduce((state, at) => {
      const spread = Math.imul(state + keys.readInt32LE(at), 0x2c1b3c6d) & SEED_MASK;
      return spread ^ (spread >>> 15);
    }, row),
  );
}

/** Points, and the model that they are for. */
export interface Order {
  model: Model;
  batch: Batch;
}

/** In the simulator's own parameters, which differ after a reparametrisation, and with all its constants. */
export async function forSimulator({ pool, signal }: Job, model: Model, batch: Batch): Promise<Order> {
  const tasks = pool.tasks<FollowUpTasks>('follow-ups', { signal });
  const points = batch.parameters;
  const parameters = model.inverse ? await tasks('evaluate', { model, formulas: model.inverse, points }) : points;
  return { model: withDefaultConstants(simulatorModel(model)), batch: { ...batch, parameters } };
}

export const numberColumn = (name: string, values: Float64Array): Column => ({ name, type: 'number', values });

/** The parameters, then the constants, then the seed. */
export function pointsTable(model: Model, batch: Batch): Table {
  const rows = batch.rows.length;
  const constants = model.constants.map(
    ({ name, value }): Column =>
      typeof value === 'string'
        ? { name, type: 'text', values: indices(rows).map(() => value) }
        : numberColumn(name, new Float64Array(rows).fill(value)),
  );
  const parameters = model.parameters.map(({ name }, j) => numberColumn(name, columnOf(batch.parameters, j)));
  return { rows, columns: [...parameters, ...constants, numberColumn('seed', rowSeeds(batch))] };
}

/** CSV for a program, with the line ends that awk and C expect. */
export function programCsv(table: Table, verbatim = true): string {
  return [...csvChunks(table, { verbatim })].join('').replaceAll('\r\n', '\n');
}

export function columnNamed({ columns }: Table, name: string): Column | undefined {
  const headers = columns.map((column) => column.name);
  return columns[findName(headers, name)];
}

export function rowErrors(table: Table): (string | null)[] {
  const column = table.columns.find(({ name }) => name === ERROR_COLUMN);
  return column?.type === 'text' ? column.values : indices(table.rows).map(() => null);
}

export function numberColumns(table: Table, names: string[], source: string): Matrix {
  const headers = table.columns.map(({ name }) => name).filter((name) => name && name !== ERROR_COLUMN);
  const columns = names.map((name) => {
    const column = columnNamed(table, name);
    if (column) return requireNumbers(column, source);
    const hint = suggestion(name, headers) || ` Its columns are ${quoteAll(headers)}.`;
    throw new InputError(`${source} has no column ${quote(name)}.${hint}`);
  });
  return fromColumns(columns, table.rows);
}

export function resultsOf(table: Table, statistics: string[], source: string): BatchResult {
  const errors = rowErrors(table);
  if (errors.includes(null)) return { statistics: numberColumns(table, statistics, source), errors };
  // A function that has only failed has not named its statistics.
  const failed = new Float64Array(table.rows).fill(Number.NaN);
  return {
    statistics: fromColumns(
      statistics.map(() => failed),
      table.rows,
    ),
    errors,
  };
}
