import * as z from 'zod';
import { checkFormula } from '../language/check.ts';
import { placedStatistics, placedSteps } from '../language/places.ts';
import { formulaProblem } from '../language/problems.ts';
import { assignedNames } from '../language/syntax.ts';
import type { Problem } from '../problems.ts';
import { label } from '../schema.ts';

export const formulaSimulatorSchema = z.strictObject({
  kind: z.literal('formula'),
  steps: z.string(),
  statistics: z.array(z.strictObject({ name: label, formula: z.string() })),
});

export type FormulaSimulator = z.infer<typeof formulaSimulatorSchema>;

/** `inputs` are the names of the parameters and constants. */
export function checkFormulaSimulator(simulator: FormulaSimulator, inputs: readonly string[]): Problem[] {
  const steps = checkFormula(simulator.steps, { known: inputs, allowDraws: true });
  const problems = steps.errors.map((error) => formulaProblem(placedSteps(simulator), error));
  if (!steps.tree) return problems;
  if (simulator.statistics.length === 0) {
    problems.push({ field: 'simulator.statistics', message: 'The model needs at least one statistic.' });
  }
  const known = [...inputs, ...assignedNames(steps.tree)];
  for (const formula of placedStatistics(simulator)) {
    if (formula.source.trim() === '')
      problems.push({ field: formula.field, message: `A formula is missing for ${formula.place}.` });
    problems.push(
      ...checkFormula(formula.source, { known, allowDraws: true }).errors.map((error) =>
        formulaProblem(formula, error),
      ),
    );
  }
  return problems;
}
