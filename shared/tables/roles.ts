// The part that each column of a reference table plays.
import { blankLikelihoodAnalysis, type LikelihoodAnalysis, type TypedStatistic } from '../likelihood/analysis.ts';
import { readModel } from '../likelihood/model.ts';
import { quote } from '../text.ts';
import { matchNames } from './matching.ts';
import type { ColumnSummary } from './preview.ts';
import { constraintsAmong, priorOf } from './priors.ts';
import type { Priors } from './reading.ts';

export type Role = 'parameter' | 'statistic' | 'ignore';

type TypedParameter = LikelihoodAnalysis['parameters'][number];

/** The range counts only for a parameter. */
export interface Assignment extends TypedParameter {
  role: Role;
}

/** Columns that programs add for their own bookkeeping. */
const BOOKKEEPING = /^(sim|seed|scenario|distance|id|row|replicate|run|iteration)$/i;

/**
 * Statistics are the columns that were observed. Parameters are those that the analysis or the priors name; failing
 * that, the numbers that vary and stand before the statistics, where every program puts them.
 */
export function guessRoles(
  columns: ColumnSummary[],
  typed: TypedParameter[],
  observed: string[],
  priors?: Priors,
): Assignment[] {
  const headers = columns.map(({ name }) => name);
  const located = (items: { name: string }[]): number[] =>
    matchNames(
      items.map(({ name }) => name.trim()),
      headers,
    ).map((position) => (headers[position] ? position : -1));
  const statistics = new Set(matchNames(observed, headers).filter((position) => position >= 0));
  const derived = new Set(located(priors?.derived ?? []));
  const typedAt = located(typed);
  const named = [typedAt, located(priors?.ranges ?? [])].find((positions) => positions.some((j) => j >= 0));
  const isCandidate = ({ name, type, counter, firstText }: ColumnSummary, j: number): boolean =>
    (type === 'number' || firstText?.stray === true) && !counter && !BOOKKEEPING.test(name) && !derived.has(j);
  const others = columns.flatMap((column, j) => (isCandidate(column, j) && !statistics.has(j) ? [j] : []));
  const varying = others.filter((j) => columns[j]!.range || columns[j]!.type === 'text');
  const leading = varying.filter((j) => j < Math.min(...statistics));
  const unnamed = statistics.size === 0 ? [] : leading.length > 0 ? leading : varying;
  const parameters = named ?? unnamed;
  return columns.map(({ name, range }, j) => {
    const own = typed[typedAt.indexOf(j)];
    const prior = priorOf(priors, name);
    const bound = (end: 'lower' | 'upper'): string => own?.[end].trim() || String(prior?.[end] ?? range?.[end] ?? '');
    const scale = (own?.lower.trim() ? own : (prior ?? range))?.scale ?? 'linear';
    const unobserved = observed.length === 0 && others.includes(j) && !prior;
    const role = parameters.includes(j) ? 'parameter' : statistics.has(j) || unobserved ? 'statistic' : 'ignore';
    return { name, role, lower: bound('lower'), upper: bound('upper'), scale };
  });
}

export const withRole = (assignments: Assignment[], role: Role): Assignment[] =>
  assignments.filter((assignment) => assignment.role === role);

/** The fields of an analysis that has only this table. Statistics not yet observed are left blank, to be typed. */
export function tableOnlyFields(
  assignments: Assignment[],
  observed: TypedStatistic[],
  constraints: string[],
  priors?: Priors,
): Pick<LikelihoodAnalysis, 'parameters' | 'observed' | 'constraints'> {
  const parameters = withRole(assignments, 'parameter').map(({ role: _, ...parameter }) => parameter);
  const statistics = withRole(assignments, 'statistic').map(({ name }) => name);
  const positions = matchNames(
    statistics,
    observed.map(({ name }) => name.trim()),
  );
  const names = parameters.map(({ name }) => name);
  return {
    parameters,
    observed: statistics.map((name, k) => ({ name, value: observed[positions[k]!]?.value ?? '' })),
    constraints: [...new Set([...constraints, ...constraintsAmong(priors, names)])],
  };
}

/** Why these roles cannot be used, if they cannot. */
export function roleFault(assignments: Assignment[], columns: ColumnSummary[]): string | undefined {
  const parameters = withRole(assignments, 'parameter');
  const unfit = columns.find((column, j) => assignments[j]!.role !== 'ignore' && column.type === 'text');
  if (unfit) return unfit.firstText?.message ?? `${quote(unfit.name)} holds text, but numbers are needed.`;
  if (parameters.length === 0) return 'Mark the columns to be estimated as parameters, or choose the observed file.';
  if (withRole(assignments, 'statistic').length === 0) return 'Mark at least one column as a statistic.';
  return readModel({ ...blankLikelihoodAnalysis(), simulator: { kind: 'none' }, parameters }).problems[0]?.message;
}
