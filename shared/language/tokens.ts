import { LIMITS } from '../limits.ts';
import { formatCount, quote } from '../text.ts';
import { FormulaError, type Span } from './syntax.ts';

export interface Token extends Span {
  type: 'number' | 'string' | 'name' | 'symbol' | 'newline' | 'end';
  text: string;
}

export const KEYWORDS: ReadonlySet<string> = new Set(
  'if else for in while repeat break next function TRUE FALSE NA NaN Inf NULL'.split(' '),
);

const PATTERNS: [Token['type'] | 'blank' | 'backticked', RegExp][] = [
  ['newline', /\r\n?|\n/y],
  ['blank', /[^\S\r\n]+|#[^\r\n]*/y],
  ['number', /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?L?/y],
  ['name', /[\p{L}._][\p{L}\p{M}\p{N}._]*/uy],
  ['backticked', /`[^`\n]+`/y],
  ['string', /"[^"\n]*"|'[^'\n]*'/y],
  ['symbol', /<-|<=|>=|==|!=|&&|\|\||%%|%\/%|%in%|\*\*|[-−+*/^<>=!&|:~,;()[\]{}]/y],
];

const SPELLINGS = new Map([
  ['−', '-'],
  ['**', '^'],
]);

function tokenAt(source: string, from: number): { token?: Token; to: number } {
  for (const [type, pattern] of PATTERNS) {
    pattern.lastIndex = from;
    const text = pattern.exec(source)?.[0];
    if (text === undefined) continue;
    const to = from + text.length;
    if (type === 'blank') return { to };
    if (type === 'backticked') return { token: { type: 'name', text: text.slice(1, -1), from, to }, to };
    if (type === 'string') return { token: { type, text: text.slice(1, -1), from, to }, to };
    return { token: { type: KEYWORDS.has(text) ? 'symbol' : type, text: SPELLINGS.get(text) ?? text, from, to }, to };
  }
  const character = String.fromCodePoint(source.codePointAt(from)!);
  const fault = '"\'`'.includes(character)
    ? 'This quotation mark is never closed.'
    : `${quote(character)} has no meaning here.`;
  throw new FormulaError(fault, { from, to: from + character.length });
}

/** Splits R-like text into tokens. Keywords are symbols; the last token is `end`. */
export function tokenise(source: string): Token[] {
  if (source.length > LIMITS.formulaLength) {
    throw new FormulaError(`A formula may have at most ${formatCount(LIMITS.formulaLength)} characters.`, {
      from: 0,
      to: 1,
    });
  }
  const tokens: Token[] = [];
  for (let at = 0; at < source.length; ) {
    const { token, to } = tokenAt(source, at);
    if (token) tokens.push(token);
    at = to;
  }
  tokens.push({ type: 'end', text: '', from: source.length, to: source.length });
  return tokens;
}
