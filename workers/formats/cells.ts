// What a cell holds. The system's locale plays no part.

/** Only a workbook has cells that are numbers already. */
export type Cell = string | number;

export interface Row {
  /** The line of the file on which it begins, from 1. */
  line: number;
  cells: Cell[];
  /** Which cells stood in quotation marks, if any did. */
  quoted?: boolean[];
}

/** What a number shows of the file's decimal mark. 1,234 and 1.234 are doubtful, as they may be thousands. */
export const MARK = { none: 0, point: 1, comma: 2, doubtfulPoint: 3, doubtfulComma: 4 } as const;

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const MISSING = /^(|NA|[+-]?NaN(\(ind\))?|#?N\/A|<NA>)$/i;
const INFINITE = /^[+-]?(Inf|Infinity|∞)$/i;
const EXPONENT = /^[eE][+-]?\d+$/;
const SPACED_THOUSANDS = /^[+-]?[1-9]\d{0,2}([\u00a0\u202f\u2009'’]\d{3})+([.,]\d+)?$/;
const COMMA_THOUSANDS = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/;
const POINT_THOUSANDS = /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/;
const [PLUS, COMMA, MINUS, POINT, ZERO] = [...'+,-.0'].map((character) => character.charCodeAt(0)) as number[];

export class NumberReader {
  /** Of the number last read. */
  mark: number = MARK.none;
  private readonly points: boolean;
  private readonly commas: boolean;

  /** Without a decimal mark either is taken for one, and the caller judges by `mark` whether that was safe. */
  constructor(decimal?: '.' | ',') {
    this.points = decimal !== ',';
    this.commas = decimal !== '.';
  }

  /** NaN for a missing value, and undefined for text. */
  read(cell: Cell): number | undefined {
    this.mark = MARK.none;
    return typeof cell === 'number' ? cell : (this.plain(cell) ?? this.unusual(cell));
  }

  private plain(text: string): number | undefined {
    const { length } = text;
    if (length === 0) return Number.NaN;
    const sign = text.charCodeAt(0);
    const start = sign === MINUS || sign === PLUS ? 1 : 0;
    let whole = 0;
    let markAt = -1;
    let comma = false;
    let at = start;
    for (; at < length; at++) {
      const code = text.charCodeAt(at);
      const digit = code - ZERO!;
      if (digit >= 0 && digit <= 9) whole = whole * 10 + digit;
      else if (markAt < 0 && (code === POINT ? this.points : code === COMMA && this.commas)) {
        markAt = at;
        comma = code === COMMA;
      } else break;
    }
    const digits = at - start - (markAt < 0 ? 0 : 1);
    const decimals = markAt < 0 ? 0 : at - markAt - 1;
    if (digits === 0 || (comma && decimals === 0) || (at < length && !EXPONENT.test(text.slice(at)))) return undefined;
    if (markAt >= 0) {
      const doubtful = decimals === 3 && at === length && digits > 3 && digits <= 6 && text.charCodeAt(start) !== ZERO;
      if (comma) this.mark = doubtful ? MARK.doubtfulComma : MARK.comma;
      else this.mark = doubtful ? MARK.doubtfulPoint : MARK.point;
    }
    // Up to 2⁵³ and 10²² both operands are exact, so their quotient is correctly rounded.
    if (at === length && whole <= Number.MAX_SAFE_INTEGER && decimals < POWERS_OF_TEN.length)
      return (sign === MINUS ? -whole : whole) / POWERS_OF_TEN[decimals]!;
    return Number(comma ? text.replace(',', '.') : text);
  }

  private unusual(cell: string): number | undefined {
    const text = cell.trim().replace(/[−–]/g, '-');
    const plain = text === cell ? undefined : this.plain(text);
    if (plain !== undefined) return plain;
    if (MISSING.test(text)) return Number.NaN;
    if (INFINITE.test(text)) return text[0] === '-' ? -Infinity : Infinity;
    if (/^(TRUE|True|true)$/.test(text)) return 1;
    if (/^(FALSE|False|false)$/.test(text)) return 0;
    if (SPACED_THOUSANDS.test(text)) return this.plain(text.replace(/[\s'’]/g, ''));
    if (this.points && COMMA_THOUSANDS.test(text)) {
      this.mark = MARK.point;
      return Number(text.replaceAll(',', ''));
    }
    if (this.commas && POINT_THOUSANDS.test(text)) {
      this.mark = MARK.comma;
      return Number(text.replaceAll('.', '').replace(',', '.'));
    }
    return undefined;
  }
}

const anyMark = new NumberReader();

export const textOf = (cell: Cell | undefined): string => String(cell ?? '').trim();
export const isBlank = (cell: Cell | undefined): boolean => typeof cell !== 'number' && !cell?.trim();

/** Written in digits. NA and Inf are neither this nor `isText`, as a column may be called Na or Inf. */
export function isNumeral(cell: Cell | undefined): boolean {
  return typeof cell === 'number' || (cell !== undefined && /\d/.test(cell) && anyMark.read(cell) !== undefined);
}

export function isText(cell: Cell | undefined): boolean {
  return cell !== undefined && anyMark.read(cell) === undefined;
}

/** A number as programs write it, or undefined. */
export function finiteNumber(text: string | undefined): number | undefined {
  const value = text !== undefined && !text.includes(',') && isNumeral(text) ? anyMark.read(text) : undefined;
  return Number.isFinite(value) ? value : undefined;
}

/** A program may write one NA for a whole simulation that failed. */
export const isLoneMissing = ({ cells }: Row): boolean => cells.length === 1 && /^(NA|NaN)$/i.test(textOf(cells[0]));

const COMMENT = /^(#(?![A-Z/0]+[!?]$|N\/A$)|\/\/|```)/;

export const isComment = ({ cells, quoted }: Row): boolean => !quoted?.[0] && COMMENT.test(textOf(cells[0]));
