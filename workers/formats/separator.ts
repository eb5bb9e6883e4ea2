// Chooses the separator under which a file's first lines make the best table.
import { InputError } from '../../shared/errors.ts';
import type { ReadOptions, Separator } from '../../shared/tables/reading.ts';
import { isBlank, isComment, isNumeral, isText, type Row, textOf } from './cells.ts';
import { excerpt, Question } from './faults.ts';
import { findLayout, type Layout, reachOf } from './layout.ts';
import { RowSplitter } from './split.ts';

const DECLARED = new Map<string, Separator>([
  ['sep=\t', 'tab'],
  ['sep=;', 'semicolon'],
  ['sep=,', 'comma'],
]);

/** Excel's way of naming the separator, on the first line. */
export const declaredSeparator = (line = ''): Separator | undefined => DECLARED.get(line.replaceAll('"', ''));

export function sampleRows(name: string, lines: string[], separator: Separator, skip?: number): Row[] {
  const splitter = new RowSplitter(name, separator, skip ?? (declaredSeparator(lines[0]) ? 1 : 0));
  return lines.flatMap((line) => splitter.take(line) ?? []);
}

/** Whether the rows begin with 1, 2, 3… as R's row names do, or with 0, 1, 2… as pandas's. */
export function countsUp(rows: Row[]): boolean {
  const firsts = rows.map(({ cells }) => textOf(cells[0]));
  return [1, 0].some((start) => firsts.every((cell, i) => cell === String(start + i)));
}

/** One column of numbers such as 0,435 must not be cut at the comma. */
function isOneColumn(name: string, lines: string[], options: ReadOptions): boolean {
  const rows = sampleRows(name, lines, 'none', options.skip).filter((row) => !isComment(row) && !isBlank(row.cells[0]));
  const start = rows.findIndex(({ cells }) => isNumeral(cells[0]));
  if (start < 0) return false;
  const header = rows.slice(0, start).findLast(({ cells }) => isText(cells[0]));
  if (header && !header.quoted?.[0] && /[,;\t]/.test(textOf(header.cells[0]))) return false;
  const below = rows.slice(start).filter(({ cells }) => cells[0] !== header?.cells[0]);
  if (2 * below.filter(({ cells }) => isText(cells[0])).length >= below.length) return false;
  const texts = below.map(({ cells, quoted }) => (quoted?.[0] ? '' : textOf(cells[0])));
  if (options.decimal === ',' || !texts.every((text) => text.includes(','))) return true;
  if (options.decimal === '.' || options.rowNames || texts.some((text) => text.includes('.'))) return false;
  const numbered = texts.length > 2 && texts.every((text, i) => text.startsWith(`${i + 1},`));
  if (texts.some((text) => /,0\d/.test(text)) || (header && !numbered)) return true;
  throw new Question(
    'separator',
    `${name}, line ${below[0]!.line}: ${excerpt(texts[0]!)} may be one number with a decimal comma, or two cells.`,
  );
}

/** Rows of one width count most, then a header to match, then numbers, and cells that hold no other separator. */
function merit({ header, above, below, width }: Layout, separator: Separator): number {
  const named = header ? reachOf(header) : 0;
  if (width < 2 && (named < 2 || separator === 'spaces')) return -Infinity;
  const rows = below.length > 0 || !header ? below : [header];
  const least = Math.min(width, named || width);
  const agreeing = rows.filter((row) => row.cells.length >= least && reachOf(row) <= width).length / rows.length;
  const suspect = separator === 'spaces' ? /[,;"]/ : /[\t;"]|\d[ ,]+[-\d]|^\d+(e[+-]?\d+)? /i;
  const isUntidy = ({ cells, quoted }: Row): boolean =>
    cells.some((cell, j) => !quoted?.[j] && suspect.test(textOf(cell)) && !isNumeral(cell));
  const untidy = rows.filter(isUntidy).length / rows.length;
  const numeric = rows.some(({ cells }) => cells.some(isNumeral));
  let fit = header ? 0 : 0.4;
  if (header && below.length > 0 && named <= width && header.cells.length >= width - 1)
    fit = rows.some((row) => reachOf(row) > header.cells.length) ? 0.7 : 1;
  // A list of names splits here and there, at spaces above all, without being a table.
  const prose = !numeric && !rows.some(({ quoted }) => quoted);
  const titles = above.filter((row) => !isComment(row)).length;
  if (prose && (separator === 'spaces' ? fit < 1 || agreeing < 1 || titles > 0 : titles > below.length))
    return -Infinity;
  return 2 * agreeing + fit + (numeric ? 0.5 : 0) - untidy - (separator === 'spaces' ? 0.35 : 0);
}

export function findSeparator(name: string, lines: string[], options: ReadOptions): Separator {
  const declared = options.separator ?? declaredSeparator(lines[0]);
  if (declared) return declared;
  let best: Separator = 'none';
  let bestMerit = -Infinity;
  let fault: InputError | undefined;
  for (const separator of ['none', 'tab', 'semicolon', 'comma', 'spaces'] as const) {
    try {
      if (separator === 'none' && isOneColumn(name, lines, options)) return 'none';
      const layout = separator !== 'none' && findLayout(sampleRows(name, lines, separator, options.skip), options);
      const value = layout ? merit(layout, separator) : -Infinity;
      if (value > bestMerit) [best, bestMerit] = [separator, value];
    } catch (error) {
      // Quotation marks that never close under one separator may do so under another.
      if (!(error instanceof InputError) || error instanceof Question) throw error;
      fault = error;
    }
  }
  if (fault && bestMerit < 2) throw fault;
  return best;
}
