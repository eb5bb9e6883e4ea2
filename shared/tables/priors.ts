// Carries what a DIYABC header, an .est file or the data say of the parameters into an analysis.
import { KEYWORDS } from '../language/tokens.ts';
import { findName, quote, quoteAll } from '../text.ts';
import type { PriorRange, Priors } from './reading.ts';

export function priorOf(priors: Priors | undefined, name: string): PriorRange | undefined {
  const ranges = priors?.ranges ?? [];
  const names = ranges.map((range) => range.name);
  return ranges[findName(names, name)];
}

/** The rules among these parameters, as formulas. Rules that involve others cannot be applied. */
export function constraintsAmong(priors: Priors | undefined, parameters: string[]): string[] {
  const written = (side: string | number): string | undefined => {
    if (typeof side === 'number') return String(side);
    const name = parameters[findName(parameters, side)];
    if (name === undefined) return undefined;
    return /^[\p{L}][\p{L}\p{N}._]*$/u.test(name) && !KEYWORDS.has(name) ? name : `\`${name}\``;
  };
  return (priors?.rules ?? []).flatMap(({ left, relation, right }) => {
    const sides = [written(left), written(right)];
    const varies = typeof left === 'string' || typeof right === 'string';
    return varies && !sides.includes(undefined) ? [sides.join(` ${relation} `)] : [];
  });
}

/** A parameter that the others determine has no likelihood of its own. */
export function derivedFault(priors: Priors | undefined, parameters: string[]): string | undefined {
  const chosen = (name: string): boolean => findName(parameters, name) >= 0;
  const determined = new Set<string>();
  for (const { name, from } of priors?.derived ?? []) {
    if (!from.every((input) => chosen(input) || determined.has(input))) continue;
    determined.add(name);
    if (!chosen(name)) continue;
    const inputs = from.length > 0 ? quoteAll(from) : 'constants';
    return `${quote(name)} is computed from ${inputs} in ${priors!.source}, so it cannot be fitted along with the other parameters.`;
  }
  return undefined;
}
