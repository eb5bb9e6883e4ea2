import Papa from 'papaparse';
import type { Table } from './table.ts';

/** A table as CSV, in pieces to be written one after another. */
export function* csvChunks({ rows, columns }: Table): Generator<string> {
  const line = (cells: unknown[]): string => `${Papa.unparse([cells], { escapeFormulae: true })}\r\n`;
  yield line(columns.map(({ name }) => name));
  for (let i = 0; i < rows; i++)
    yield line(columns.map(({ values }) => (Number.isNaN(values[i]) ? 'NA' : (values[i] ?? 'NA'))));
}
