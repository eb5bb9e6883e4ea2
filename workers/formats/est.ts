// The .est file of ABCtoolbox and fastsimcoal: priors, rules and derived parameters.
import { InputError } from '../../shared/errors.ts';
import type { Priors } from '../../shared/tables/reading.ts';
import { finiteNumber } from './cells.ts';
import { checkSize, excerpt } from './faults.ts';

export const isEst = (start: string): boolean => /^[ \t]*\[PARAMETERS\]/im.test(start);

/** An inequality between two names or numbers, such as t1>=t2. */
export function readRule(text: string): Priors['rules'][number] | undefined {
  const [, left, relation, right] = /^([^\s<>=]+)\s*([<>]=?)\s*([^\s<>=]+)$/.exec(text) ?? [];
  if (!left || !relation || !right) return undefined;
  return { left: finiteNumber(left) ?? left, relation, right: finiteNumber(right) ?? right };
}

function addParameter(priors: Priors, fixed: Map<string, number>, text: string, place: string): void {
  const [isInteger, name, law, ...numbers] = text.split(/\s+/);
  const value = finiteNumber(numbers[0]);
  if (name && law?.toLowerCase() === 'fixed' && value !== undefined) return void fixed.set(name, value);
  if (!name || !law || !/^[01]$/.test(isInteger!) || numbers.length < 2)
    throw new InputError(`${place}: ${excerpt(text)} should read: 0 or 1, name, law, minimum, maximum.`);
  const [lower, upper] = (['>=', '<='] as const).map((relation, end) => {
    const word = numbers[end]!;
    const bound = finiteNumber(word) ?? fixed.get(word);
    if (bound !== undefined) return bound;
    if (!priors.ranges.some((range) => range.name === word))
      throw new InputError(`${place}: ${excerpt(word)} is neither a number nor an earlier parameter.`);
    priors.rules.push({ left: name, relation, right: word });
    return undefined;
  });
  if (lower !== undefined && lower === upper) fixed.set(name, lower);
  else priors.ranges.push({ name, lower, upper, scale: /^log/i.test(law) && lower! > 0 ? 'log' : 'linear' });
}

export function readEst(lines: string[], source: string): Priors {
  const priors: Priors = { source, ranges: [], rules: [], derived: [] };
  const fixed = new Map<string, number>();
  let section = '';
  lines.forEach((line, i) => {
    const text = line.split('//')[0]!.trim();
    const place = `${source}, line ${i + 1}`;
    if (text === '') return;
    checkSize(source, 0, priors.ranges.length + priors.derived.length);
    if (text[0] === '[') section = text.toUpperCase();
    else if (section === '[PARAMETERS]') addParameter(priors, fixed, text, place);
    else if (section === '[RULES]') {
      const rule = readRule(text);
      if (!rule) throw new InputError(`${place}: ${excerpt(text)} should be an inequality, such as A > B.`);
      priors.rules.push(rule);
    } else if (section === '[COMPLEX PARAMETERS]') {
      const [, name, expression] = /^[01]\s+([^\s=]+)\s*=(.*)/.exec(text) ?? [];
      if (!name) throw new InputError(`${place}: ${excerpt(text)} should read: 0 or 1, name = expression.`);
      const words = new Set(expression!.split(/[\s+\-*/^(),%]+/));
      const from = [...priors.ranges, ...priors.derived]
        .map((earlier) => earlier.name)
        .filter((each) => words.has(each));
      priors.derived.push({ name, from });
    }
  });
  if (priors.ranges.length === 0) throw new InputError(`${source} gives no parameter a range.`);
  return { ...priors, rules: withValues(priors.rules, fixed) };
}

/** The rules, with numbers in place of the parameters that do not vary. */
export function withValues(rules: Priors['rules'], fixed: Map<string, number>): Priors['rules'] {
  const valued = (side: string | number): string | number =>
    typeof side === 'string' ? (fixed.get(side) ?? side) : side;
  return rules.map(({ left, relation, right }) => ({ left: valued(left), relation, right: valued(right) }));
}
