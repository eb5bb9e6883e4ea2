// Observed statistics come as a row under their names, or as a column beside them.
import { InputError } from '../../shared/errors.ts';
import { fromColumns, fromRows, indices } from '../../shared/matrix.ts';
import type { Observations } from '../../shared/tables/observations.ts';
import type { Detected } from '../../shared/tables/reading.ts';
import { type Column, requireNumbers, type Table } from '../../shared/tables/table.ts';
import { counted, nameKey, quote } from '../../shared/text.ts';
import { checkSize, Question } from './faults.ts';

/** What R, pandas and people write above a column of values. */
const VALUE_HEADER = /^(x|v\d+|0|values?|obs|observed( values?)?|observations?)$/i;

const isLabels = (column: Column): boolean => column.type === 'text' && !column.firstText?.stray;

function isVertical({ rows, columns }: Table, { header }: Detected, isKnown: (name: string) => boolean): boolean {
  const [first, ...others] = columns as [Column, ...Column[]];
  if (first.type !== 'text' || !isLabels(first) || others.length === 0) return false;
  const knownBeside = first.values.filter((label) => label !== null && isKnown(label)).length;
  const knownAbove = others.filter(({ name }) => isKnown(name)).length;
  if (knownBeside !== knownAbove) return knownBeside > knownAbove;
  return header === false || (others.length === 1 && (rows > 1 || VALUE_HEADER.test(others[0]!.name)));
}

function fromColumn({ rows, columns }: Table, source: string): Observations {
  const [first, ...others] = columns as [Column & { type: 'text' }, ...Column[]];
  checkSize(source, others.length, rows);
  // Units or remarks may stand beside the values.
  const numeric = others.filter((column) => !isLabels(column));
  const sets = numeric.length > 0 ? numeric : others;
  const names = first.values.map((name, i) => {
    if (name === null) throw new InputError(`${source}: value ${i + 1} has no name.`);
    if (first.values.indexOf(name) < i) throw new InputError(`${source} gives ${quote(name)} twice.`);
    return name;
  });
  return {
    names,
    labels: sets.map(({ name }) => name),
    values: fromRows(sets.map((column) => requireNumbers(column, source))),
  };
}

/**
 * `known` are the names that statistics may have, if a model or a table says so. Text under any other name is then a
 * remark. Without them nothing is passed over but labels in the first column, lest a mistyped statistic be lost.
 */
export function observationsIn(table: Table, detected: Detected, source: string, known: string[]): Observations {
  const keys = new Set(known.map(nameKey));
  const isKnown = (name: string): boolean => keys.has(nameKey(name));
  const { rows, columns } = table;
  // The names may stand to the right of the values.
  const beside = columns.find(
    (column) => isLabels(column) && column.values.some((cell) => cell !== null && isKnown(String(cell))),
  );
  const upright = beside ? { rows, columns: [beside, ...columns.filter((column) => column !== beside)] } : table;
  if (isVertical(upright, detected, isKnown)) {
    const [{ name }, { name: above }] = upright.columns as [Column, Column];
    if (detected.header && (isKnown(name) || /^(NA|NaN|-?Inf)$/.test(above)))
      throw new Question(
        'header',
        `${source}: ${quote(name)} may head the names, or be a statistic that has no number.`,
      );
    return fromColumn(upright, source);
  }
  if (detected.header === false && columns.every(({ name }) => /^V\d+$/.test(name) && !isKnown(name)))
    throw new Question('names', `${source} has ${counted(columns.length, 'column')} but no names for them.`);
  const isRemark = (column: Column, j: number): boolean =>
    isLabels(column) &&
    !isKnown(column.name) &&
    (column.name === '' ||
      (known.length > 0 ? !column.values.some((cell) => j > 0 && /^\W?\d/.test(String(cell))) : j === 0 && rows > 1));
  const statistics = columns.filter((column, j) => !isRemark(column, j));
  if (statistics.length === 0) throw new InputError(`${source} holds no numbers.`);
  const labels = columns[0] === statistics[0] ? [] : columns[0]!.values;
  return {
    names: statistics.map(({ name }) => name),
    labels: indices(rows).map((i) => String(labels[i] ?? i + 1)),
    values: fromColumns(statistics.map((column) => requireNumbers(column, source))),
  };
}
