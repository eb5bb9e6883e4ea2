// Stored results as tables, to look at and to save.

import type { SheetName } from '../../../shared/contract/mixed.ts';
import { InputError } from '../../../shared/errors.ts';
import { columnsOf, indices, type Matrix } from '../../../shared/matrix.ts';
import type { ExtraName, Extras } from '../../../shared/mixed/result.ts';
import type { TitledTable } from '../../../shared/report/tables.ts';
import { type Column, type Table, tableRows } from '../../../shared/tables/table.ts';
import { counted, formatNumber } from '../../../shared/text.ts';
import type { MixedStudy } from './study.ts';

const numbers = (name: string, values: Float64Array): Column => ({ name, type: 'number', values });
const texts = (name: string, values: string[]): Column => ({ name, type: 'text', values });

/** A name that the user's columns already have gets a suffix. */
function joined(given: Column[], added: Column[]): Table {
  const free = (name: string): string => (given.some((column) => column.name === name) ? free(`${name}.fit`) : name);
  return {
    rows: added[0]?.values.length ?? 0,
    columns: [...given, ...added.map((column) => ({ ...column, name: free(column.name) }))],
  };
}

const matrixTable = (matrix: Matrix, prefix: string): Table => ({
  rows: matrix.rows,
  columns: columnsOf(matrix).map((values, j) => numbers(`${prefix}${j + 1}`, values)),
});

export function sheetOf(study: MixedStudy, name: SheetName): Table {
  const fit = study.currentFit();
  const needed = <Name extends ExtraName>(extra: Name): Extras[Name] => {
    const value = study.extra(extra);
    if (value) return value;
    throw new InputError('This has not been computed for the present model.');
  };
  if (name === 'fitted') {
    const residuals = fit.observed.map((value, i) => value - fit.fitted[i]!);
    const { columns } = tableRows(study.table(study.analysis.data)!, [...fit.rows]);
    return joined(columns, [numbers('fitted', fit.fitted), numbers('residual', residuals)]);
  }
  if (name === 'effects') {
    const all = fit.terms.flatMap(({ label, levels, effects }) =>
      effects.flatMap((effect) =>
        levels.map((level, i) => ({ label, level, name: effect.name, value: effect.values[i]! })),
      ),
    );
    const labels = (['label', 'level', 'name'] as const).map((field, j) =>
      texts(
        ['term', 'level', 'coefficient'][j]!,
        all.map((row) => row[field]),
      ),
    );
    return joined(labels, [
      numbers(
        'effect',
        Float64Array.from(all, ({ value }) => value),
      ),
    ]);
  }
  if (name === 'predictions') {
    const { response, lower, upper, ...onLink } = needed('predictions');
    const added = Object.entries({ prediction: response, lower, upper, ...onLink }).map(([field, values]) =>
      numbers(field, values),
    );
    return joined(study.table(study.analysis.predict)!.columns, added);
  }
  if (name === 'map') {
    const { names, nodes, response, linear, variance } = needed('map');
    const size = nodes[0].length;
    const axes = names.map((axis, k) =>
      numbers(
        axis,
        linear.map((_, at) => nodes[k]![k === 0 ? at % size : Math.floor(at / size)]!),
      ),
    );
    return joined(axes, [
      numbers('prediction', response),
      numbers('linear', linear),
      numbers('se', variance.map(Math.sqrt)),
    ]);
  }
  if (name === 'simulations') return matrixTable(needed('simulations'), 'sim_');
  const found = needed('matrices').find((matrix) => matrix.name === name);
  if (!found) throw new InputError('This matrix has not been computed for the present model.');
  return matrixTable(found.matrix, '');
}

const MOST_COLUMNS = 10;
const RESULT_COLUMNS = /^(prediction|lower|upper)(\.fit)*$/;

/** The top left corner of a table. Of predictions, the first few given columns and the main results. */
export function cornerOf(title: string, table: Table, most: number): TitledTable {
  const results = table.columns.filter(({ name }) => RESULT_COLUMNS.test(name));
  const given = results.length > 0 ? table.columns.slice(0, table.columns.indexOf(results[0]!)) : table.columns;
  const columns = [...given.slice(0, MOST_COLUMNS - results.length - (results.length > 0 ? 1 : 0)), ...results];
  const cell = (value: number | string | null): string =>
    typeof value === 'number' ? formatNumber(value) : (value ?? 'NA');
  const rows = indices(Math.min(most, table.rows)).map((i) => [
    String(i + 1),
    ...columns.map(({ values }) => cell(values[i]!)),
  ]);
  const isWhole = rows.length === table.rows && columns.length === table.columns.length;
  const note = isWhole
    ? undefined
    : `The whole table has ${counted(table.rows, 'row')} and ${counted(table.columns.length, 'column')}.`;
  return { title, table: { header: ['Row', ...columns.map(({ name }) => name)], rows }, note };
}
