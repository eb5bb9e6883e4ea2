// Where each formula of a model stands, for messages. Apart from the schemas, so that workers start without them.
import type { FormulaSimulator } from '../simulators/formula.ts';
import { quote } from '../text.ts';
import type { PlacedFormula } from './problems.ts';

export function placedSteps({ steps }: FormulaSimulator): PlacedFormula {
  return { source: steps, field: 'simulator.steps', place: 'the steps' };
}

export function placedStatistics({ statistics }: FormulaSimulator): PlacedFormula[] {
  return statistics.map(({ name, formula }, i) => ({
    source: formula,
    field: `simulator.statistics.${i}.formula`,
    place: `the statistic ${quote(name)}`,
  }));
}

export function placedConstraint(source: string, position: number): PlacedFormula {
  return { source, field: `constraints.${position}`, place: `the constraint ${quote(source)}` };
}
