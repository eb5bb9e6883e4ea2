import type { Table } from './table.ts';

/** A spreadsheet would run such a cell. An apostrophe in front keeps it text, and is taken off again on reading. */
export const FORMULA_START = /^'*[=+\-@\t\r]/;

/** Excel takes a file that begins with a bare ID for another format. */
const NEEDS_QUOTES = /[",;\s]|^['#]|^\/\/|^```|^ID|^[\d.]/;
const NOT_ASCII = /[^\0-\x7f]/;
const CHUNK_LENGTH = 1 << 16;

function numberCell(value: number): string {
  if (Number.isFinite(value)) return String(value);
  return Number.isNaN(value) ? 'NA' : value > 0 ? 'Inf' : '-Inf';
}

/**
 * A table as CSV that R and Excel both open, in pieces to be written one after another. Numbers read back exactly.
 * A file that only a program will read is `verbatim`: it has no byte-order mark, and no guard against formulas.
 */
export function* csvChunks({ rows, columns }: Table, { verbatim = false } = {}): Generator<string> {
  const textCell = (text: string): string => {
    const safe = !verbatim && FORMULA_START.test(text) ? `'${text}` : text;
    return safe === '' || NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  };
  const beyondAscii = columns.some(
    (column) =>
      NOT_ASCII.test(column.name) ||
      (column.type === 'text' && column.values.some((text) => text && NOT_ASCII.test(text))),
  );
  // Without the mark, Excel reads UTF-8 in the local code page.
  let chunk = `${beyondAscii && !verbatim ? '\ufeff' : ''}${columns.map(({ name }) => textCell(name)).join(',')}\r\n`;
  for (let i = 0; i < rows; i++) {
    const cells = columns.map(({ values }) => {
      const value = values[i] ?? Number.NaN;
      return typeof value === 'number' ? numberCell(value) : textCell(value);
    });
    chunk += `${cells.join(',')}\r\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk) yield chunk;
}
