import { findName, readTypedNumber } from '../text.ts';
import type { TypedStatistic } from './analysis.ts';

const isName = (cell: string): boolean =>
  typeof readTypedNumber(cell) !== 'number' && /\p{L}/u.test(cell) && !/^(NA|NaN|-?Inf)$/.test(cell);

/** A comma alone may be a decimal mark, so it separates cells only after a name or before a space. */
function cellsOf(text: string): string[][] {
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim());
  const separator =
    [/\t/, /;/, /\s*[=:]\s*/].find((mark) => mark.test(text)) ?? (/\p{L}\d*"?,|\.\d*,/u.test(text) ? /,/ : /,?\s+/);
  return lines.map((line) =>
    line
      .trim()
      .split(separator)
      .map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'))
      .filter(Boolean),
  );
}

function namedValues(cells: string[][]): TypedStatistic[] | undefined {
  const [first, second] = cells as [string[], string[]?];
  if (cells.length === 2 && first.length === second!.length && first.every(isName) && !second!.some(isName)) {
    return first.map((name, j) => ({ name, value: second![j]! }));
  }
  const body = first.every(isName) ? cells.slice(1) : cells;
  return body.length > 0 && body.every((row) => row.length === 2 && isName(row[0]!))
    ? body.map(([name, value]) => ({ name: name!, value: value! }))
    : undefined;
}

/**
 * The observed statistics after pasting several cells: names above or beside their values, or a row or column of bare
 * values for the statistics from `position` on. Undefined when the text is one value, or fits none of these.
 */
export function pasteStatistics(
  text: string,
  present: TypedStatistic[],
  statistics: string[],
  position: number,
): TypedStatistic[] | undefined {
  const cells = cellsOf(text);
  const all = cells.flat();
  if (all.length < 2) return undefined;
  const bare =
    !all.some(isName) &&
    (cells.length === 1 || cells.length === all.length) &&
    position + all.length <= statistics.length;
  const pasted = bare ? all.map((value, k) => ({ name: statistics[position + k]!, value })) : namedValues(cells);
  if (!pasted) return undefined;
  const names = pasted.map(({ name }) => name);
  return [...present.filter(({ name, value }) => (name || value) && findName(names, name.trim()) < 0), ...pasted];
}
