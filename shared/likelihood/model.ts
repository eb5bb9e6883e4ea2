import { formulaProblems } from '../follow-ups/formulas.ts';
import { checkFormula } from '../language/check.ts';
import { placedConstraint } from '../language/places.ts';
import { formulaProblem } from '../language/problems.ts';
import { LIMITS } from '../limits.ts';
import type { Problem } from '../problems.ts';
import { checkSimulator, declaredStatistics, type SimulatorSpec } from '../simulators/simulator.ts';
import { counted, findName, quote, readTypedNumber, suggestion } from '../text.ts';
import type { LikelihoodAnalysis, TypedStatistic } from './analysis.ts';
import type { NamedFormula } from './follow-ups.ts';
import type { Parameter } from './parameters.ts';
import type { Settings } from './settings.ts';

export interface Constant {
  name: string;
  value: number | string;
}

/** The part of an analysis that says what can be simulated, checked and in numbers. */
export interface Model {
  parameters: Parameter[];
  constants: Constant[];
  constraints: string[];
  simulator: SimulatorSpec;
  statistics: string[];
  /** After a reparametrisation: the parameters that the simulator takes, as formulas of these. */
  inverse?: NamedFormula[];
}

/** Everything that a fit depends on, besides the reference table. */
export interface Inference {
  model: Model;
  /** In the order of `model.statistics`. */
  observed: Float64Array;
  settings: Settings;
}

function readNumber(typed: string, field: string, subject: string, problems: Problem[]): number {
  const value = readTypedNumber(typed);
  if (typeof value === 'number') return value;
  problems.push({ field, message: `${subject} ${value.fault}.` });
  return Number.NaN;
}

function checkNames(names: string[], list: string, noun: string, taken: Set<string>, problems: Problem[]): void {
  names.forEach((name, i) => {
    const field = `${list}.${i}.name`;
    if (name === '') problems.push({ field, message: `${noun} ${i + 1} needs a name.` });
    else if (taken.has(name)) problems.push({ field, message: `The name ${quote(name)} is used twice.` });
    taken.add(name);
  });
}

function readParameters({ parameters }: LikelihoodAnalysis, problems: Problem[]): Parameter[] {
  return parameters.map((typed, i) => {
    const name = typed.name.trim();
    const subject = name ? quote(name) : `parameter ${i + 1}`;
    const field = `parameters.${i}.lower`;
    const lower = readNumber(typed.lower, field, `The lower bound of ${subject}`, problems);
    const upper = readNumber(typed.upper, `parameters.${i}.upper`, `The upper bound of ${subject}`, problems);
    if (lower > upper) {
      problems.push({
        field,
        message: `The lower bound of ${subject} (${lower}) is above its upper bound (${upper}).`,
      });
    } else if (typed.scale === 'log' && lower <= 0) {
      problems.push({ field, message: `The lower bound of ${subject} (${lower}) must be above zero for a log scale.` });
    } else if (upper - lower === Infinity) {
      problems.push({ field, message: `The range of ${subject} is too wide to compute with.` });
    }
    return { name, lower, upper, scale: typed.scale };
  });
}

export function checkConstraints(constraints: string[], known: string[], problems: Problem[]): void {
  constraints.forEach((source, i) => {
    const placed = placedConstraint(source, i);
    problems.push(
      ...checkFormula(source, { known, allowDraws: false }).errors.map((error) => formulaProblem(placed, error)),
    );
    if (source.trim() && !/<(?!-)|>/.test(source)) {
      problems.push({
        field: placed.field,
        message: `The constraint ${quote(source)} must be an inequality, such as a < b.`,
      });
    }
  });
}

/** A parameter that has since been fixed reaches the simulator as a constant. */
function readInverse(
  { followUps, parameters }: LikelihoodAnalysis,
  inputs: Set<string>,
  constants: Constant[],
  problems: Problem[],
): NamedFormula[] | undefined {
  const inverse = followUps.inverse.map(({ name, formula }) => ({ name: name.trim(), formula }));
  if (inverse.length === 0) return undefined;
  const field = 'followUps.inverse';
  checkNames(
    inverse.map(({ name }) => name),
    field,
    'Simulator parameter',
    new Set(),
    problems,
  );
  for (const [i, formula] of inverse.entries()) problems.push(...formulaProblems(formula, inputs, `${field}.${i}`));
  if (inverse.length < parameters.length) {
    const message = `The inverse gives the simulator ${counted(inverse.length, 'parameter')}, but the analysis has ${parameters.length}.`;
    problems.push({ field, message });
  }
  return inverse.filter(({ name }) => constants.every((constant) => constant.name !== name));
}

/** The model is fit for use only when there are no problems. */
export function readModel(analysis: LikelihoodAnalysis): { model: Model; problems: Problem[] } {
  const problems: Problem[] = [];
  const trimmedNames = (items: { name: string }[]): string[] => items.map(({ name }) => name.trim());
  const inputs = new Set<string>();
  checkNames(trimmedNames(analysis.parameters), 'parameters', 'Parameter', inputs, problems);
  checkNames(trimmedNames(analysis.constants), 'constants', 'Constant', inputs, problems);
  const ranges = readParameters(analysis, problems);
  const parameters = ranges.filter(({ lower, upper }) => lower !== upper);
  if (parameters.length === 0 || parameters.length > LIMITS.parameters) {
    problems.push({
      field: 'parameters',
      message: `The model needs from 1 to ${LIMITS.parameters} parameters, each with a range.`,
    });
  }
  const constants: Constant[] = [
    ...analysis.constants.map(({ name, value, type }, i) => ({
      name: name.trim(),
      value:
        type === 'text' ? value : readNumber(value, `constants.${i}.value`, `The constant ${quote(name)}`, problems),
    })),
    ...ranges.filter(({ lower, upper }) => lower === upper).map(({ name, lower }) => ({ name, value: lower })),
  ];
  checkConstraints(analysis.constraints, [...inputs], problems);
  const { simulator } = analysis;
  const declared = declaredStatistics(simulator);
  if (declared) checkNames(declared, 'simulator.statistics', 'Statistic', new Set(), problems);
  const inverse = readInverse(analysis, inputs, constants, problems);
  problems.push(...checkSimulator(simulator, inverse ? trimmedNames([...inverse, ...constants]) : [...inputs]));
  const constraints = analysis.constraints.filter((source) => source.trim());
  const statistics = declared ?? trimmedNames(analysis.observed);
  return { model: { parameters, constants, constraints, simulator, statistics, inverse }, problems };
}

/** Puts typed statistics in the model's order. */
export function readObserved(
  typed: TypedStatistic[],
  statistics: string[],
): { observed: Float64Array; problems: Problem[] } {
  const problems: Problem[] = [];
  const names = typed.map(({ name }) => name.trim());
  const positions = statistics.map((name) => findName(names, name));
  const unmatched = statistics.filter((_, j) => positions[j]! < 0);
  checkNames(names, 'observed', 'Observed statistic', new Set(), problems);
  names.forEach((name, i) => {
    if (statistics.includes(name) || positions.includes(i)) return;
    const message = `The observed statistic ${quote(name)} is not one of the model’s.${suggestion(name, unmatched)}`;
    problems.push({ field: `observed.${i}.name`, message });
  });
  if (statistics.length === 0) problems.push({ field: 'observed', message: 'There are no observed statistics.' });
  const observed = Float64Array.from(statistics, (name, j) =>
    readNumber(
      typed[positions[j]!]?.value ?? '',
      `observed.value.${j}`,
      `The observed value of ${quote(name)}`,
      problems,
    ),
  );
  return { observed, problems };
}
