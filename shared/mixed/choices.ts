// A formula as the choices that the wizard offers, and back. What the choices cannot say is kept as written.
import { FormulaError } from '../language/syntax.ts';
import {
  type Formula,
  interactionLabel,
  parseFormula,
  type RandomTerm,
  type StructureName,
  type Variable,
  writtenName,
} from './formula.ts';

export interface Choices {
  /** As written. With `trials` or `failures`, it is the number of successes. */
  response: string;
  trials?: string;
  failures?: string;
  intercept: boolean;
  /** Terms, as written. */
  predictors: string[];
  offsets: string[];
  /** Those of plain (1 | group) terms. */
  groups: string[];
  /** The first correlated term. */
  correlated?: { structure: StructureName; by: string[]; within: string };
  otherRandom: string[];
  /** The labels of the random terms, whose order is kept because settings refer to it. */
  order: string[];
}

export const NO_CHOICES: Choices = {
  response: '',
  intercept: true,
  predictors: [],
  offsets: [],
  groups: [],
  otherRandom: [],
  order: [],
};

export function tryFormula(text: string, columns: readonly string[]): Formula | undefined {
  try {
    return parseFormula(text, columns);
  } catch (error) {
    if (error instanceof FormulaError) return undefined;
    throw error;
  }
}

const isIntercept = ({ coefficients }: RandomTerm): boolean => coefficients.terms.length === 0;

/** The second argument of cbind, which is often the trials less the successes. */
function secondColumn([successes, failures]: Variable[]): Pick<Choices, 'trials' | 'failures'> {
  if (!failures) return {};
  const { expression } = failures;
  const trials =
    expression.kind === 'binary' && expression.left.kind === 'name' ? writtenName(expression.left.name) : '';
  return failures.label === `${trials} - ${successes!.label}` ? { trials } : { failures: failures.label };
}

/** Undefined while the text is not a formula. */
export function choicesOf(text: string, columns: readonly string[]): Choices | undefined {
  if (text.trim() === '') return NO_CHOICES;
  const formula = tryFormula(text, columns);
  if (!formula) return undefined;
  const { response, intercept, terms, offsets, random } = formula;
  const groups = random.filter((term) => !term.structure && isIntercept(term));
  const correlated = random.find((term) => term.structure && isIntercept(term));
  return {
    response: response[0]?.label ?? '',
    ...secondColumn(response),
    intercept,
    predictors: terms.map(interactionLabel),
    offsets: offsets.map(({ label }) => label),
    groups: groups.map(({ by }) => interactionLabel(by)),
    correlated: correlated && {
      structure: correlated.structure!,
      by: correlated.by.map(({ label }) => label),
      within: interactionLabel(correlated.within),
    },
    otherRandom: random.filter((term) => term !== correlated && !groups.includes(term)).map(({ label }) => label),
    order: random.map(({ label }) => label),
  };
}

export function formulaOf(choices: Choices): string {
  const { response, trials, intercept, predictors, offsets, groups, correlated, otherRandom, order } = choices;
  const failures = trials ? `${trials} - ${response}` : choices.failures;
  const copies = correlated?.within ? ` %in% ${correlated.within}` : '';
  const random = [
    ...groups.map((group) => `(1 | ${group})`),
    ...(correlated ? [`${correlated.structure}(1 | ${correlated.by.join(' + ')}${copies})`] : []),
    ...otherRandom,
  ];
  const rank = (label: string): number => (order.includes(label) ? order.indexOf(label) : order.length);
  const terms = [
    ...(intercept ? (predictors.length > 0 ? [] : ['1']) : ['0']),
    ...predictors,
    ...offsets.map((offset) => `offset(${offset})`),
    ...random.sort((a, b) => rank(a) - rank(b)),
  ];
  return `${response && failures ? `cbind(${response}, ${failures})` : response} ~ ${terms.join(' + ')}`.trim();
}

/** The position of the first random term that can be drawn as a map, or −1. */
export function mappedTerm({ random }: Formula): number {
  return random.findIndex(
    ({ structure, by }) =>
      (structure === 'Matern' || structure === 'Cauchy') &&
      by.length === 2 &&
      by.every(({ expression }) => expression.kind === 'name'),
  );
}

/** The formula without each of its terms in turn. A term that is part of an interaction stays. */
export function simplerFormulas(text: string, columns: readonly string[]): { without: string; formula: string }[] {
  const [choices, formula] = [choicesOf(text, columns), tryFormula(text, columns)];
  if (!choices || !formula) return [];
  const { terms } = formula;
  const outermost = terms.filter(
    (term) => !terms.some((other) => other !== term && term.every((v) => other.includes(v))),
  );
  const less = (list: string[], item: string): string[] => list.filter((other) => other !== item);
  const changes: [string, Partial<Choices>][] = [
    ...outermost
      .map(interactionLabel)
      .map((term): [string, object] => [term, { predictors: less(choices.predictors, term) }]),
    ...choices.groups.map((group): [string, object] => [`(1 | ${group})`, { groups: less(choices.groups, group) }]),
    ...choices.otherRandom.map((term): [string, object] => [term, { otherRandom: less(choices.otherRandom, term) }]),
  ];
  if (choices.correlated) changes.push([`the ${choices.correlated.structure} term`, { correlated: undefined }]);
  return changes.map(([without, change]) => ({ without, formula: formulaOf({ ...choices, ...change }) }));
}

const COORDINATE_NAMES = [
  [/^`?(lon|long|lng|longitude)\b/i, /^`?(lat|latitude)\b/i],
  [/^`?(east|easting|utm.?[xe])/i, /^`?(north|northing|utm.?[yn])/i],
  [/^(x|x.?coord.*|coord.?x)$/i, /^(y|y.?coord.*|coord.?y)$/i],
];

/** The two columns that are most likely to be coordinates, from their names. */
export function guessCoordinates(names: readonly string[]): { by: string[]; recognised: boolean; onEarth: boolean } {
  const pairs = COORDINATE_NAMES.map((patterns) =>
    patterns.flatMap((pattern) => names.find((name) => pattern.test(name)) ?? []),
  );
  const found = pairs.findIndex(({ length }) => length === 2);
  return { by: pairs[found] ?? [...names, 'x', 'y'].slice(0, 2), recognised: found >= 0, onEarth: found === 0 };
}
