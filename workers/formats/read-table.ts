import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { InputError, messageOf } from '../../shared/errors.ts';
import type { Column, Table } from '../../shared/tables/table.ts';

const isMissing = (cell: string): boolean => cell === '' || cell === 'NA';

/** Reads a CSV file with a header. */
export async function readTable(path: string): Promise<Table> {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    throw new InputError(`${path} cannot be read: ${messageOf(error)}`);
  }
  const [header = [], ...rows] = Papa.parse<string[]>(text, { delimiter: ',', skipEmptyLines: 'greedy' }).data;
  const ragged = rows.findIndex((row) => row.length !== header.length);
  if (ragged >= 0) throw new InputError(`${path}: data row ${ragged + 1} does not have ${header.length} fields.`);
  const columns = header.map((name, j): Column => {
    const cells = rows.map((row) => row[j]!.trim());
    return cells.every((cell) => isMissing(cell) || !Number.isNaN(Number(cell)))
      ? {
          name: name.trim(),
          type: 'number',
          values: Float64Array.from(cells, (cell) => (isMissing(cell) ? Number.NaN : Number(cell))),
        }
      : { name: name.trim(), type: 'text', values: cells.map((cell) => (isMissing(cell) ? null : cell)) };
  });
  return { rows: rows.length, columns };
}
