// headerRF.txt of DIYABC-RF, which names and bounds the values in reftableRF.bin.
import { InputError } from '../../shared/errors.ts';
import type { PriorRange, Priors, ReadOptions } from '../../shared/tables/reading.ts';
import { counted } from '../../shared/text.ts';
import { finiteNumber } from './cells.ts';
import { readRule, withValues } from './est.ts';
import { excerpt, Question } from './faults.ts';

type Range = Required<PriorRange>;

interface Scenario {
  /** Its variable historical parameters in the order of a record, that of their first mention. */
  ranges: Range[];
  /** A condition holds only in the scenarios that mention both its sides. */
  rules: Priors['rules'];
}

export interface DiyabcHeader {
  source: string;
  scenarios: Scenario[];
  /** These follow the historical parameters in every record. */
  mutation: PriorRange[];
  statistics: string[];
}

export const isDiyabcHeader = (start: string): boolean =>
  /^[ \t]*\d+ parameters and \d+ summary statistics/m.test(start) && /^[ \t]*\d+ scenarios?:/m.test(start);

const isConstant = ({ lower, upper }: Range): boolean => upper === 0 || (upper - lower) / upper < 1e-6;

/** `name … LAW[min,max,mean,sd]` */
function readRange(line: string): Range | undefined {
  const [, name, law, low, high] = /^(\S+)\s+(?:[A-Z]\s+)?([A-Z]{2})\[([^,]*),([^,]*),/.exec(line) ?? [];
  const [lower, upper] = [finiteNumber(low), finiteNumber(high)];
  if (!name || lower === undefined || upper === undefined) return undefined;
  return { name, lower, upper, scale: (law === 'LU' || law === 'LN') && lower > 0 ? 'log' : 'linear' };
}

/** The variable means of the groups of loci, in order. A sequence's model decides how many of its K count. */
function mutationRanges(lines: string[]): Range[] {
  const ranges: Range[] = [];
  let groupStart = 0;
  for (const line of lines) {
    const range = line.startsWith('MEAN') ? readRange(line) : undefined;
    const model = /^MODEL\s+(\S+)/.exec(line)?.[1];
    if (line.startsWith('group ')) groupStart = ranges.length;
    else if (range) ranges.push(range);
    else if (model && model !== 'TN') ranges.length = Math.min(ranges.length, groupStart + (model === 'JK' ? 1 : 2));
  }
  return ranges.filter((range) => !isConstant(range));
}

function scenarioOf(mentioned: Range[], rules: Priors['rules']): Scenario {
  const applies = (side: string | number): boolean =>
    typeof side === 'number' || mentioned.some(({ name }) => name === side);
  return {
    ranges: mentioned.filter((range) => !isConstant(range)),
    rules: withValues(
      rules.filter(({ left, right }) => applies(left) && applies(right)),
      new Map(mentioned.filter(isConstant).map(({ name, lower }) => [name, lower])),
    ),
  };
}

export function readDiyabcHeader(lines: string[], source: string): DiyabcHeader {
  const find = (pattern: RegExp, what: string): { at: number; numbers: number[] } => {
    const at = lines.findIndex((line) => pattern.test(line));
    if (at < 0) throw new InputError(`${source} is not a whole DIYABC header: it has no line with ${what}.`);
    return { at, numbers: pattern.exec(lines[at]!)!.slice(1).map(Number) };
  };
  const unexpected = (at: number, what: string): InputError =>
    new InputError(`${source}, line ${at + 1}: ${excerpt(lines[at] ?? '')} should be ${what}.`);

  const priorsHead = find(/^historical parameters priors \((\d+),\s*(\d+)\)/, '“historical parameters priors”');
  const [priorCount, ruleCount] = priorsHead.numbers as [number, number];
  const historical = new Map<string, Range>();
  const rules: Priors['rules'] = [];
  for (let k = 0; k < priorCount + ruleCount; k++) {
    const at = priorsHead.at + 1 + k;
    const item = (k < priorCount ? readRange : readRule)(lines[at] ?? '');
    if (!item)
      throw unexpected(at, k < priorCount ? 'a prior, such as N1 N UN[10,100,0,0]' : 'a condition, such as t2>t1');
    if ('name' in item) historical.set(item.name, item);
    else rules.push(item);
  }

  const scenariosHead = find(/^(\d+) scenarios?:/, 'the number of scenarios');
  const mentions: Set<Range>[] = [];
  for (const line of lines.slice(scenariosHead.at + 1, priorsHead.at)) {
    if (/^scenario \d/.test(line)) mentions.push(new Set());
    else
      for (const word of line.split(/[\s+\-*/()]+/))
        if (historical.has(word)) mentions.at(-1)?.add(historical.get(word)!);
  }
  if (mentions.length !== scenariosHead.numbers[0] || mentions.length === 0)
    throw unexpected(scenariosHead.at, `followed by as many scenarios, not by ${mentions.length}`);

  const statisticCount = find(/^\d+ parameters and (\d+) summary statistics/, 'the number of statistics').numbers[0]!;
  const last = lines.findLastIndex((line) => line !== '');
  const [first, ...names] = lines[last]!.split(/\s+/);
  if (first !== 'scenario' || names.length < statisticCount || new Set(names).size < names.length)
    throw unexpected(
      last,
      `“scenario”, then distinct names for the parameters and ${counted(statisticCount, 'statistic')}`,
    );
  const parameters = names.slice(0, names.length - statisticCount);
  const mutation = parameters.filter((name) => !historical.has(name));
  const ranges = mutationRanges(lines.slice(priorsHead.at + priorCount + 1, last));
  return {
    source,
    scenarios: mentions.map((mentioned) => scenarioOf([...mentioned], rules)),
    mutation: mutation.map((name, k) => (ranges.length === mutation.length ? { ...ranges[k], name } : { name })),
    statistics: names.slice(parameters.length),
  };
}

/** The position of the scenario that was asked for, or of the only one. */
export function chosenScenario(name: string, count: number, asked: ReadOptions['scenario']): number {
  if (asked === undefined && count > 1)
    throw new Question('scenario', `${name} holds ${count} scenarios, and a fit needs one of them.`);
  const number = Number(asked ?? 1);
  if (Number.isInteger(number) && number >= 1 && number <= count) return number - 1;
  throw new Question('scenario', `${name} has no scenario ${excerpt(asked!)}. It has ${counted(count, 'scenario')}.`);
}

export function scenarioPriors({ source, scenarios, mutation }: DiyabcHeader, scenario: number): Priors {
  const { ranges, rules } = scenarios[scenario]!;
  return { source, ranges: [...ranges, ...mutation], rules, derived: [] };
}
