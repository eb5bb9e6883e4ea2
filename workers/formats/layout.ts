// Finds the header among a file's first rows. Nothing below the header is ever taken for a title.
import { indices } from '../../shared/matrix.ts';
import type { ReadOptions } from '../../shared/tables/reading.ts';
import { isBlank, isComment, isLoneMissing, isNumeral, isText, type Row, textOf } from './cells.ts';

export interface Layout {
  header?: Row;
  /** Titles and comments, which come again where files were joined. */
  above: Row[];
  /** The sampled rows of data. */
  below: Row[];
  /** The usual number of cells in a row of data. */
  width: number;
  /** Per column: whether it seems to hold numbers. */
  numeric: boolean[];
}

interface Body {
  width: number;
  /** The columns that hold anything. */
  used: number[];
  numeric: boolean[];
}

const countOf = <Item>(items: Item[], test: (item: Item) => boolean): number => items.filter(test).length;
const filledCount = ({ cells }: Row): number => cells.length - countOf(cells, isBlank);
const hasNumerals = ({ cells }: Row): boolean => cells.some(isNumeral);

/** The number of cells, without empty ones at the end. */
export const reachOf = ({ cells }: Row): number => cells.findLastIndex((cell) => !isBlank(cell)) + 1;

/** What the rows of data look like, judged from the lower half of the sample. */
function bodyOf(content: Row[]): Body {
  const lower = content.slice(content.length >> 1);
  const numerals = lower.map(({ cells }) => countOf(cells, isNumeral));
  const most = Math.max(...numerals);
  const rich = lower.filter((_, i) => 2 * numerals[i]! >= most);
  const widths = [...new Set(rich.map(({ cells }) => cells.length))];
  const rows = widths
    .map((each) => rich.filter(({ cells }) => cells.length === each))
    .reduce((best, group) => (group.length >= best.length ? group : best));
  const width = rows[0]!.cells.length;
  const columns = indices(width).map((j) => rows.map(({ cells }) => cells[j]));
  return {
    width,
    used: indices(width).filter((j) => !columns[j]!.every(isBlank)),
    numeric: columns.map((cells) => countOf(cells, isNumeral) >= Math.max(1, countOf(cells, isText))),
  };
}

/** Numbers as names: above a labelled matrix, or quoted where the data are not. */
function isNumberedHeader(row: Row, later: Row[], { used, width, numeric }: Body): boolean {
  const [corner = 0, ...others] = used;
  if (later.length === 0 || row.cells.length < width - 1) return false;
  const hasBareNumbers = ({ cells, quoted }: Row): boolean =>
    cells.some((cell, j) => isNumeral(cell) && !quoted?.[j]) && !quoted?.some((is, j) => is && j > 0 && numeric[j]);
  const quotesNames = row.cells.every((cell, j) => (row.quoted?.[j] && !/[.,]/.test(textOf(cell))) || isBlank(cell));
  if (quotesNames && later.every(hasBareNumbers)) return true;
  if (row.cells.length < width) return later.every(({ cells }, i) => textOf(cells[0]) === textOf(row.cells[i]));
  return (
    others.length > 0 &&
    isBlank(row.cells[corner]) &&
    others.every((j) => !isBlank(row.cells[j])) &&
    later.every(({ cells }) => !isBlank(cells[corner]))
  );
}

/** Of several rows that could be the header: one after the last gap, and not a row of group names. */
function likeliest(candidates: Row[]): Row | undefined {
  const afterGap = candidates.findLastIndex((row, i) => row.line - 1 !== candidates[i - 1]?.line);
  const block = candidates.slice(afterGap);
  return block.find((row) => new Set(row.cells.filter((cell) => !isBlank(cell))).size === filledCount(row)) ?? block[0];
}

function findHeader(content: Row[], body: Body): Row | undefined {
  const { width, used, numeric } = body;
  const namesNumbers = ({ cells }: Row): boolean => cells.some((cell, j) => numeric[j] && isText(cell));
  const isFull = (row: Row): boolean =>
    row.cells.length > used.at(-1)! && reachOf(row) <= width && used.slice(1).every((j) => !isBlank(row.cells[j]));
  const isShort = (row: Row): boolean => row.cells.length === width - 1 && filledCount(row) === width - 1;
  if (!numeric.includes(true)) {
    const isQuotedShort = (row: Row): boolean => isShort(row) && row.quoted !== undefined;
    return content.find((row) => isFull(row) || isQuotedShort(row)) ?? content[0];
  }
  const start = content.findIndex(
    (row) => hasNumerals(row) && !namesNumbers(row) && 2 * filledCount(row) > used.length,
  );
  const above = content.slice(0, start < 0 ? -1 : start);
  const wordy = above.filter((row) => !hasNumerals(row));
  const full = likeliest(wordy.filter((row) => isFull(row) && namesNumbers(row)));
  const short = wordy.findLast(isShort);
  const numbered = short && short.line + 1 === content[start]?.line ? undefined : content[start];
  // A title may happen to have as many words as the table has columns.
  if (full && short && short.line > full.line + 1 && above.indexOf(short) === above.indexOf(full) + 1) return short;
  return (
    full ??
    (numbered && isNumberedHeader(numbered, content.slice(start + 1), body) ? numbered : undefined) ??
    short ??
    wordy.find((row) => row.cells.length === width && 2 * filledCount(row) > used.length) ??
    above.find((row) => (isFull(row) || isShort(row)) && namesNumbers(row)) ??
    // Names that do not fit the rows are reported, not passed over as a title.
    wordy.findLast((row) => filledCount(row) > 1)
  );
}

/** NumPy and others write the names as a comment. */
function commentedHeader(comment: Row | undefined, width: number): Row | undefined {
  if (!comment) return undefined;
  const [first, ...others] = comment.cells;
  const name = textOf(first).replace(/^#+\s*/, '');
  const row = { line: comment.line, cells: name ? [name, ...others] : others };
  return textOf(first)[0] === '#' && reachOf(row) === width && !hasNumerals(row) ? row : undefined;
}

/** Undefined when the rows hold nothing. */
export function findLayout(sample: Row[], options: ReadOptions): Layout | undefined {
  const rows = sample.filter(({ cells }) => !cells.every(isBlank));
  const plain = rows.filter((row, i) => !isComment(row) && (i === 0 || !isLoneMissing(row)));
  // Labels such as #1 may begin every row.
  const content = plain.length === 1 && rows.at(-1)!.cells.length > 1 && plain[0] === rows[0] ? rows : plain;
  if (content.length === 0) return undefined;
  const body = bodyOf(content);
  const firstData = content.find(hasNumerals) ?? content[0]!;
  const found =
    findHeader(content, body) ??
    commentedHeader(
      rows.findLast(({ line }) => line < firstData.line),
      body.width,
    );
  const placed = options.skip !== undefined;
  let header = options.header === false ? undefined : found;
  if (options.header && !found) header = placed ? content[0] : firstData;
  else if (header && placed && header.line > content[0]!.line) header = content[0];
  let firstLine = placed ? 0 : firstData.line;
  if (header) firstLine = header.line + 1;
  else if (!placed) firstLine = Math.min(firstLine, content.find((row) => filledCount(row) > 1)?.line ?? Infinity);
  return {
    header,
    above: rows.filter(({ line }) => line < (header?.line ?? firstLine)),
    below: content.filter(({ line }) => line >= firstLine),
    width: body.width,
    numeric: body.numeric,
  };
}
