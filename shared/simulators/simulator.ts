import * as z from 'zod';
import type { Problem } from '../problems.ts';
import { byName } from '../schema.ts';
import { checkFormulaSimulator, type FormulaSimulator, formulaSimulatorSchema } from './formula.ts';
import type { LibraryEntry } from './library/entry.ts';
import { checkLibraryInputs, LIBRARY, LIBRARY_IDS, libraryStatistics } from './library/index.ts';
import {
  checkProgram,
  commandFileSchema,
  commandSchema,
  functionFileSchema,
  functionSchema,
  type ProgramSimulator,
} from './program.ts';

const builtinSchema = z.strictObject({ kind: z.literal('builtin'), model: z.enum(LIBRARY_IDS) });

/** Where simulations come from. `none` means that there are only files. */
export const simulatorSchema = z.discriminatedUnion('kind', [
  formulaSimulatorSchema,
  builtinSchema,
  commandSchema,
  functionSchema,
  z.strictObject({ kind: z.literal('none') }),
]);

export type SimulatorSpec = z.infer<typeof simulatorSchema>;

export const simulatorFileSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('formula'),
    steps: z.union([z.array(z.string()), z.string()]).default([]),
    statistics: byName(z.string()),
  }),
  builtinSchema,
  commandFileSchema,
  functionFileSchema,
]);

export function isProgram(simulator: SimulatorSpec): simulator is ProgramSimulator {
  return 'folder' in simulator;
}

/** The model's formulas, whether the user's own or the library's. */
export function formulasOf(simulator: SimulatorSpec): FormulaSimulator | undefined {
  if (simulator.kind !== 'builtin') return simulator.kind === 'formula' ? simulator : undefined;
  const entry: LibraryEntry = LIBRARY[simulator.model];
  return 'formulas' in entry ? entry.formulas : undefined;
}

function folderFrom(base: string, path: string | undefined): string {
  if (!path) return base;
  return /^([a-z]:)?[\\/]/i.test(path) ? path : `${base}/${path}`;
}

export function simulatorFromFile(
  given: z.output<typeof simulatorFileSchema> | undefined,
  folder: string,
): SimulatorSpec {
  if (!given) return { kind: 'none' };
  if (given.kind === 'builtin') return given;
  if (given.kind !== 'formula') return { ...given, folder: folderFrom(folder, given.folder) };
  const statistics = [...given.statistics].map(([name, formula]) => ({ name, formula }));
  return { kind: 'formula', steps: [given.steps].flat().join('\n'), statistics };
}

export function simulatorToFile(simulator: SimulatorSpec): object | undefined {
  if (simulator.kind === 'none') return undefined;
  if (simulator.kind !== 'formula') return simulator;
  const statistics = Object.fromEntries(simulator.statistics.map(({ name, formula }) => [name, formula]));
  return { kind: 'formula', steps: simulator.steps.split('\n'), statistics };
}

/** What decides the law of the simulations. A moved folder or a longer time limit leaves them valid. */
export function simulatorIdentity(simulator: SimulatorSpec): object {
  if (simulator.kind === 'command') return { kind: simulator.kind, argv: simulator.argv };
  if (!isProgram(simulator)) return simulator;
  return { kind: simulator.kind, file: simulator.file.split(/[\\/]/).at(-1), function: simulator.function };
}

/** The statistics that a simulator gives, or undefined when the observed statistics name them. */
export function declaredStatistics(simulator: SimulatorSpec): string[] | undefined {
  if (simulator.kind === 'builtin') return libraryStatistics(LIBRARY[simulator.model]);
  return simulator.kind === 'formula' ? simulator.statistics.map(({ name }) => name.trim()) : undefined;
}

/** `inputs` are the names of the parameters and constants. */
export function checkSimulator(simulator: SimulatorSpec, inputs: readonly string[]): Problem[] {
  if (simulator.kind === 'builtin') return checkLibraryInputs(LIBRARY[simulator.model], inputs);
  if (isProgram(simulator)) return checkProgram(simulator, inputs);
  return simulator.kind === 'formula' ? checkFormulaSimulator(simulator, inputs) : [];
}
