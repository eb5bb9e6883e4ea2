// Excel workbooks (.xlsx).
import { Unzip, UnzipInflate, type Zippable, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError, messageOf } from '../../shared/errors.ts';
import type { ReadOptions } from '../../shared/tables/reading.ts';
import type { Table } from '../../shared/tables/table.ts';
import { findName, quote, quoteAll } from '../../shared/text.ts';
import { type Cell, isBlank, isNumeral, type Row } from './cells.ts';
import { readRows, SAMPLE_ROWS } from './delimited.ts';
import { checkExpansion, FILE_LIMITS, Question, tooLarge } from './faults.ts';
import type { Input } from './input.ts';
import type { Places } from './shape.ts';

/** Deflate expands at most a thousandfold, so a piece this small cannot overshoot a limit by much. */
const PIECE_BYTES = 1 << 14;
const ADDRESSED_TAG = /<(?:[^\s<>:]+:)?(?:c|row)(\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*)>/g;

/** The XML parts of the archive, counted as they expand: the sizes that an archive states may be false. */
async function unpack(input: Input): Promise<Map<string, Buffer>> {
  const parts = new Map<string, Buffer>();
  let expanded = 0;
  const archive = new Unzip((file) => {
    if (!/^xl\/.*\.(xml|rels)$/.test(file.name)) return;
    const pieces: Uint8Array[] = [];
    file.ondata = (error, piece, last) => {
      if (error) throw error;
      expanded += piece.length;
      checkExpansion(input.name, input.size, expanded, FILE_LIMITS.workbookBytes);
      pieces.push(piece);
      if (last) parts.set(file.name, Buffer.concat(pieces));
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for await (const chunk of input.bytes())
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) archive.push(chunk.subarray(at, at + PIECE_BYTES));
  archive.push(new Uint8Array(), true);
  return parts;
}

/** The library fills the rectangle up to the farthest cell, which a tiny file can place billions of cells away. */
function cellsSpanned(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, attributes] of xml.matchAll(ADDRESSED_TAG)) {
    for (const [, address] of attributes!.matchAll(/\sr\s*=\s*["']([^"']*)/g)) {
      const [, letters, digits] = /^([A-Z]{0,3})(\d{1,7})$/.exec(address!) ?? [];
      if (letters === undefined) throw new Error('a cell has no valid address');
      rows = Math.max(rows, Number(digits));
      const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
      if (!attributes!.endsWith('/')) columns = Math.max(columns, column);
    }
  }
  return rows * columns;
}

function cellOf(value: unknown): Cell {
  if (value instanceof Date) return (value.toJSON() ?? 'a date').replace(/T00:00:00\.000Z|\.000Z/, '');
  return typeof value === 'number' ? value : String(value ?? '');
}

async function readSheets(input: Input): Promise<{ name: string; rows: Row[] }[]> {
  try {
    const parts = await unpack(input);
    if (!parts.has('xl/workbook.xml'))
      throw new InputError(`${input.name} is an archive, but no Excel workbook. Save the table as .xlsx or CSV.`);
    const spanned = [...parts.values()].reduce((sum, part) => sum + cellsSpanned(part.toString('latin1')), 0);
    if (spanned > FILE_LIMITS.workbookCells) throw tooLarge(input.name, FILE_LIMITS.workbookCells, 'cells');
    // Packed afresh, so that the library sees exactly what has been checked.
    const checked = zipSync(Object.fromEntries(parts) as Zippable, { level: 0 });
    return (await readWorkbook(checked.buffer as ArrayBuffer)).map(({ sheet, data }) => ({
      name: sheet,
      rows: data
        .map((values, i) => ({ line: i + 1, cells: values.map(cellOf) }))
        .filter(({ cells }) => !cells.every(isBlank)),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${input.name} is damaged, or is no Excel workbook: ${messageOf(error).slice(0, 200)}.`);
  }
}

function columnLetters(position: number): string {
  const last = String.fromCharCode(65 + (position % 26));
  return position < 26 ? last : columnLetters(Math.floor(position / 26) - 1) + last;
}

export async function readSheet(input: Input, options: ReadOptions): Promise<Table> {
  const { name, detected } = input;
  detected.format = 'xlsx';
  const sheets = await readSheets(input);
  const filled = sheets.filter(({ rows }) => rows.length > 0);
  detected.sheets = filled.map((sheet) => sheet.name);
  const asked = options.sheet;
  if (filled.length === 0) throw new InputError(`${name} is empty.`);
  // A sheet without a single number, beside one with many, is a note to the reader.
  const numeric = filled.filter(({ rows }) => rows.some(({ cells }) => cells.some(isNumeral)));
  const tables = numeric.length > 0 ? numeric : filled;
  if (asked === undefined && tables.length > 1)
    throw new Question('sheet', `${name} has several sheets: ${quoteAll(detected.sheets)}.`);
  let sheet = tables[0];
  if (asked !== undefined)
    sheet = typeof asked === 'number' ? sheets[asked - 1] : filled[findName(detected.sheets, asked)];
  if (!sheet)
    throw new Question('sheet', `${name} has no sheet ${quote(String(asked))}. It has ${quoteAll(detected.sheets)}.`);
  detected.sheet = sheet.name;
  const rows = sheet.rows.filter(({ line }) => line > (options.skip ?? 0));
  const places: Places = {
    name: `${name}, sheet ${quote(sheet.name)}`,
    row: (line) => `row ${line}`,
    column: (position) => `column ${columnLetters(position)}`,
  };
  return readRows(rows.slice(0, SAMPLE_ROWS), (visit) => rows.forEach(visit), places, options, detected);
}
