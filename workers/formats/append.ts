import { InputError } from '../../shared/errors.ts';
import { type Column, sharedNumbers, type Table } from '../../shared/tables/table.ts';
import { findName, quote, suggestion } from '../../shared/text.ts';
import { checkSize } from './faults.ts';

export interface NamedTable {
  name: string;
  table: Table;
}

const namesOf = ({ table }: NamedTable): string[] => table.columns.map(({ name }) => name).filter(Boolean);

function requireColumnsOf(model: NamedTable, other: NamedTable): void {
  const names = namesOf(other);
  const lacking = namesOf(model).find((name) => findName(names, name) < 0);
  if (lacking === undefined) return;
  const spare = names.filter((name) => findName(namesOf(model), name) < 0);
  throw new InputError(
    `${other.name} has no column ${quote(lacking)}, which ${model.name} has, so they cannot be joined.${suggestion(lacking, spare)}`,
  );
}

function joined(parts: Column[], rows: number): Column {
  const { name } = parts[0]!;
  const texts = parts.filter((part) => part.type === 'text');
  if (texts.length === 0) {
    const values = sharedNumbers(rows);
    let at = 0;
    for (const part of parts) {
      values.set(part.values as Float64Array, at);
      at += part.values.length;
    }
    return { name, type: 'number', values };
  }
  const values = parts.flatMap((part) =>
    part.type === 'text'
      ? part.values
      : Array.from(part.values, (value) => (Number.isNaN(value) ? null : String(value))),
  );
  const first = texts[0]!.firstText;
  const stray = parts.some((part) => (part.type === 'text' ? part.firstText?.stray : !part.values.every(Number.isNaN)));
  return { name, type: 'text', values, ...(first && { firstText: { ...first, stray } }) };
}

/** One table under another. Columns are matched by name, and row names are kept if every file has them. */
export function appendTables(parts: NamedTable[]): Table {
  const [first, ...others] = parts as [NamedTable, ...NamedTable[]];
  if (others.length === 0) return first.table;
  for (const other of others) {
    requireColumnsOf(first, other);
    requireColumnsOf(other, first);
  }
  const rows = parts.reduce((sum, { table }) => sum + table.rows, 0);
  checkSize('The joined table', rows, first.table.columns.length);
  const headers = parts.map(({ table }) => table.columns.map(({ name }) => name));
  const columns = headers[0]!.flatMap((name) => {
    const pieces = parts.flatMap(({ table }, k) => table.columns[findName(headers[k]!, name)] ?? []);
    return pieces.length === parts.length ? [joined(pieces, rows)] : [];
  });
  return { rows, columns };
}
