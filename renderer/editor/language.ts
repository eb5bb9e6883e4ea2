import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { FUNCTIONS } from '../../shared/language/functions.ts';
import { KEYWORDS } from '../../shared/language/tokens.ts';

const NAME = /[\p{L}._][\p{L}\p{N}._]*/u;
const NAME_AT_START = new RegExp(`^${NAME.source}`, 'u');

const language = StreamLanguage.define({
  token(stream) {
    if (stream.match(/^#.*/)) return 'comment';
    if (stream.match(/^("[^"]*"|'[^']*'|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?)/i)) return 'literal';
    if (stream.match(NAME_AT_START))
      return KEYWORDS.has(stream.current()) ? 'keyword' : stream.peek() === '(' ? 'macroName' : null;
    stream.next();
    return null;
  },
  languageData: { commentTokens: { line: '#' } },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--text-muted)', fontStyle: 'italic' },
  { tag: tags.literal, color: 'var(--code-literal)' },
  { tag: tags.keyword, color: 'var(--code-keyword)', fontWeight: '600' },
  { tag: tags.macroName, color: 'var(--accent)' },
]);

export const modelLanguage: Extension = [language, syntaxHighlighting(colours)];

export const MODEL_FUNCTIONS: Completion[] = [...FUNCTIONS].map(([label, { signature, help }]) => ({
  label,
  detail: `${signature.slice(label.length)}  ${help}`,
}));

/** Offers the user's own names before the functions. */
export function completeName(
  context: CompletionContext,
  names: readonly string[],
  functions: readonly Completion[],
): CompletionResult | null {
  const word = context.matchBefore(NAME);
  if ((!word && !context.explicit) || context.matchBefore(/#.*/)) return null;
  const own = [...new Set(names)].filter(Boolean).map((label) => ({ label, boost: 50 }));
  const from = word?.from ?? context.pos;
  // A whole name needs no completion, and Enter must then start a new line.
  if (!context.explicit && names.includes(word!.text)) return null;
  return { from, options: [...own, ...functions] };
}
