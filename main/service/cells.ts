// The cells in view of a grid.
import type { Cells } from '../../shared/contract/tables.ts';
import { columnOf, indices } from '../../shared/matrix.ts';
import { locateColumns } from '../../shared/tables/matching.ts';
import type { Column } from '../../shared/tables/table.ts';
import type { Project } from '../store/project.ts';
import type { Study } from '../workflow/likelihood/study.ts';

export interface View {
  firstRow: number;
  rows: number;
  firstColumn: number;
  columns: number;
}

/** A column is stored in one piece, so those in view are kept while the user scrolls. */
const KEPT_CELLS = 12_000_000;
const kept = new WeakMap<Project, Map<string, Column['values']>>();

export function storedValues(project: Project, tableId: number, position: number): Column['values'] {
  const columns = kept.get(project) ?? new Map<string, Column['values']>();
  kept.set(project, columns);
  const key = `${tableId} ${position}`;
  const values = columns.get(key) ?? project.tables.column(tableId, position).values;
  columns.delete(key);
  let cells = [...columns.values()].reduce((sum, { length }) => sum + length, values.length);
  for (const [oldest, { length }] of columns) {
    if (cells <= KEPT_CELLS) break;
    columns.delete(oldest);
    cells -= length;
  }
  columns.set(key, values);
  return values;
}

export async function cellsOf(view: View, width: number, valuesAt: (j: number) => Column['values']): Promise<Cells> {
  const { firstRow, firstColumn } = view;
  const columns: Cells['columns'] = [];
  for (const j of indices(width).slice(firstColumn, firstColumn + view.columns)) {
    columns.push(valuesAt(j).slice(firstRow, firstRow + view.rows));
    await new Promise(setImmediate);
  }
  return { firstRow, firstColumn, columns };
}

/** The imported rows, and then the finished simulations, with the model's parameters and then its statistics. */
export async function referenceCells(study: Study, view: View): Promise<Cells> {
  const { project, model, analysis, set, counts } = study;
  const width = model.parameters.length + model.statistics.length;
  let cells = await cellsOf(view, width, () => []);
  if (analysis.referenceTable && view.firstRow < counts.imported) {
    const { id, name, columns } = project.tables.entry(analysis.referenceTable);
    const headers = columns.map((column) => column.name);
    const positions = locateColumns(model, headers, name);
    cells = await cellsOf(view, width, (j) => storedValues(project, id, positions[j]!));
  }
  const wanted = view.firstRow + view.rows - Math.max(view.firstRow, counts.imported);
  if (!set || wanted <= 0) return cells;
  let first = Math.max(0, view.firstRow - counts.imported);
  if (counts.pending > 0) for (const awaited of project.simulations.pending(set).rows) if (awaited <= first) first++;
  const { parameters, statistics } = project.simulations.finished(set, first, wanted);
  const columns = cells.columns.map((imported, k) => {
    const j = view.firstColumn + k;
    const simulated = j < parameters.columns ? columnOf(parameters, j) : columnOf(statistics, j - parameters.columns);
    return Float64Array.from([...imported, ...simulated], Number);
  });
  return { ...cells, columns };
}
