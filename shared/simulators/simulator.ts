import * as z from 'zod';
import type { Problem } from '../problems.ts';
import { byName } from '../schema.ts';
import { checkFormulaSimulator, formulaSimulatorSchema } from './formula.ts';

/** Where simulations come from. `none` means that there are only files. */
export const simulatorSchema = z.discriminatedUnion('kind', [
  formulaSimulatorSchema,
  z.strictObject({ kind: z.literal('none') }),
]);

export type SimulatorSpec = z.infer<typeof simulatorSchema>;

export const simulatorFileSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('formula'),
    steps: z.union([z.array(z.string()), z.string()]).default([]),
    statistics: byName(z.string()),
  }),
]);

export function simulatorFromFile(
  given: z.output<typeof simulatorFileSchema> | undefined,
  _folder: string,
): SimulatorSpec {
  if (!given) return { kind: 'none' };
  const statistics = [...given.statistics].map(([name, formula]) => ({ name, formula }));
  return { kind: 'formula', steps: [given.steps].flat().join('\n'), statistics };
}

export function simulatorToFile(simulator: SimulatorSpec): object | undefined {
  if (simulator.kind === 'none') return undefined;
  const statistics = Object.fromEntries(simulator.statistics.map(({ name, formula }) => [name, formula]));
  return { kind: 'formula', steps: simulator.steps.split('\n'), statistics };
}

/** The statistics that a simulator gives, or undefined when the observed statistics name them. */
export function declaredStatistics(simulator: SimulatorSpec): string[] | undefined {
  return simulator.kind === 'formula' ? simulator.statistics.map(({ name }) => name.trim()) : undefined;
}

/** `inputs` are the names of the parameters and constants. */
export function checkSimulator(simulator: SimulatorSpec, inputs: readonly string[]): Problem[] {
  return simulator.kind === 'formula' ? checkFormulaSimulator(simulator, inputs) : [];
}
