// The names of a table's columns, and which of a file's rows are its data.
import { InputError } from '../../shared/errors.ts';
import { indices } from '../../shared/matrix.ts';
import type { ReadOptions, Separator } from '../../shared/tables/reading.ts';
import { counted, nameKey } from '../../shared/text.ts';
import { isBlank, isComment, isLoneMissing, isNumeral, isText, type Row, textOf } from './cells.ts';
import { checkSize, excerpt, Question } from './faults.ts';
import { type Layout, reachOf } from './layout.ts';
import { countsUp } from './separator.ts';

/** How messages name a place: a text file has lines, and a sheet has rows and lettered columns. */
export interface Places {
  name: string;
  row(line: number): string;
  column(position: number): string;
}

const keyOf = (row: Row): string =>
  row.cells
    .slice(0, reachOf(row))
    .map((cell) => nameKey(String(cell)))
    .join('\n');

/** R's write.table puts no name above its row names. A decimal comma, or a lost name, looks much the same. */
function hasUnnamedRowNames({ header, below, width }: Layout, places: Places, separator?: Separator): boolean {
  if (header?.cells.length !== width - 1 || isBlank(header.cells[0])) return false;
  const rows = below.filter(({ cells }) => cells.length === width);
  if (2 * rows.length <= below.length) return false;
  const firsts = rows.map(({ cells }) => textOf(cells[0]));
  const quoted = rows.every(({ quoted }) => quoted?.[0]);
  const numbered = countsUp(rows);
  if (rows.every((row) => reachOf(row) < width)) {
    if (!quoted || !numbered || rows[0]!.quoted!.filter(Boolean).length === reachOf(rows[0]!)) return false;
  } else {
    const distinct = new Set(firsts).size === firsts.length;
    const labels = distinct && firsts.every((cell) => isText(cell) || (rows.length > 2 && /^\d+$/.test(cell)));
    const points = rows.some(({ cells }) => cells.some((cell) => isNumeral(cell) && String(cell).includes('.')));
    const commasSafe = separator !== 'comma' || points || (quoted && numbered);
    // A counter under a name of its own is a column, and then it is the last name that is missing.
    const counter = !quoted && (firsts[0] === '0' || /^(sim|id|row|index)$/i.test(textOf(header.cells[0])));
    if (commasSafe && !counter && (quoted || labels || (numbered && firsts[0] === '1'))) return true;
  }
  const other = separator === 'comma' ? 'a number has a decimal comma' : 'a name is missing';
  throw new Question(
    'rowNames',
    `${places.name}, ${places.row(rows[0]!.line)} has ${counted(width, 'field')}, but the header has ${width - 1}. Either the rows begin with row names, or ${other}.`,
  );
}

export class Shape {
  /** One per cell of a row; empty where the header has none. */
  readonly names: string[];
  /** The position of the column of row names, or −1. */
  readonly rowNames: number;
  private readonly places: Places;
  private readonly layout: Layout;
  private readonly firstLine: number;
  private readonly keepEmptyRows: boolean;
  private readonly separator: Separator | undefined;
  /** The cells that every row must have. */
  private readonly needed: number;
  private readonly repeats: Set<string>;
  /** A column of numbers: a row that has one there is no repeated header. */
  private readonly probe: number;

  constructor(layout: Layout, places: Places, options: ReadOptions, separator?: Separator) {
    const { header, above, below, width, numeric } = layout;
    const short = header?.cells.length === width - 1;
    const shifted =
      options.rowNames === undefined ? hasUnnamedRowNames(layout, places, separator) : options.rowNames && short;
    const given = options.names ?? header?.cells.map((cell) => textOf(cell).replace(/\s+/g, ' '));
    this.names = [...(shifted ? [''] : []), ...(given ?? indices(width).map(() => ''))];
    const named = this.names.findLastIndex((name) => name !== '') + 1;
    this.needed = named || Math.max(1, ...below.filter(({ cells }) => cells.length === width).map(reachOf));
    checkSize(places.name, 0, this.needed);
    const first = this.names.findIndex((name, j) => name !== '' || below.some(({ cells }) => !isBlank(cells[j])));
    this.rowNames = (options.rowNames ?? (given !== undefined && this.names[first] === '')) ? first : -1;
    if (this.rowNames >= 0) this.names[first] = '';
    this.places = places;
    this.layout = layout;
    this.separator = separator;
    this.keepEmptyRows = options.keepEmptyRows === true;
    this.firstLine = (header?.line ?? above.at(-1)?.line ?? 0) + 1;
    this.probe = numeric.findLastIndex((is, j) => is && j !== this.rowNames);
    // Among text alone, a row that equals the header may well be data.
    const repeatable = header && (this.probe >= 0 || this.needed > 1) ? [header] : [];
    this.repeats = new Set([...above, ...repeatable].map(keyOf));
  }

  /** False for titles, comments, empty rows and repeated headers. A ragged row is refused. */
  isData(row: Row): boolean {
    const { cells, line } = row;
    const { length } = this.names;
    if (line < this.firstLine) return false;
    const fits =
      cells.length === length || (cells.length >= this.needed && reachOf(row) <= Math.min(this.needed, cells.length));
    const oddStart = typeof cells[0] === 'string' && isComment(row);
    if (fits && !oddStart && isNumeral(cells[this.probe])) return true;
    if (cells.every(isBlank))
      return length === 1 ? row.quoted?.length === 1 : this.keepEmptyRows && cells.length >= this.needed;
    if (this.repeats.has(keyOf(row))) return false;
    if (oddStart && (this.layout.numeric[0] || (!fits && /^(#+|\/\/|```)(\s|$)/.test(textOf(cells[0]))))) return false;
    if (fits || isLoneMissing(row) || (cells.length < length && cells.length >= this.needed)) return true;
    throw this.ragged(row);
  }

  private ragged(row: Row): InputError {
    const { places, needed, names } = this;
    const count = row.cells.length < needed ? row.cells.length : reachOf(row);
    const start = `${places.name}, ${places.row(row.line)}`;
    const standard = this.layout.header ? 'the header has' : 'the other rows have';
    const sizes = `the row has ${counted(count, 'field')}, but ${standard} ${needed}`;
    if (count < needed) {
      const name = names[count] ? ` (${excerpt(names[count])})` : '';
      return new InputError(`${start}, ${places.column(count)}${name}: a value is missing: ${sizes}.`);
    }
    const commas = this.separator === 'comma' && !row.cells.some((cell) => /\d\.\d/.test(String(cell)));
    const hint = commas ? ' If numbers have decimal commas, save the file with semicolons or tabs between them.' : '';
    return new InputError(`${start}, ${places.column(needed)}: there are too many values: ${sizes}.${hint}`);
  }
}
