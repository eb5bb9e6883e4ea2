import * as z from 'zod';
import { InputError } from '../errors.ts';
import { byName, parseInput } from '../schema.ts';
import { simulatorFileSchema, simulatorFromFile, simulatorToFile } from '../simulators/simulator.ts';
import type { PriorRange } from '../tables/reading.ts';
import { readTypedNumber } from '../text.ts';
import type { LikelihoodAnalysis } from './analysis.ts';
import { followUpsFileShape, followUpsFromFile, followUpsToFile } from './follow-ups.ts';
import { type FilesToRead, namedFilesShape, namesAFile, observedFileSchema } from './named-files.ts';
import { settingsSchema } from './settings.ts';

const rangeSchema = z.strictObject({
  lower: z.number().optional(),
  upper: z.number().optional(),
  scale: z.enum(['linear', 'log']).optional(),
});

/** A list of names leaves their ranges to the priors, or to the reference table. */
const parametersSchema = z.preprocess(
  (given) =>
    Array.isArray(given) && given.every((name) => typeof name === 'string')
      ? Object.fromEntries(given.map((name) => [name, {}]))
      : given,
  byName(rangeSchema),
);

const fileSchema = z.strictObject({
  kind: z.literal('summary-likelihood'),
  name: z.string().optional(),
  parameters: parametersSchema.optional(),
  constants: byName(z.union([z.number(), z.string()], { error: 'expected a number or text' })).optional(),
  constraints: z.array(z.string()).default([]),
  simulator: simulatorFileSchema.optional(),
  observed: z.union([z.string(), byName(z.unknown())], { error: 'expected statistics by name, or a file' }).optional(),
  ...namedFilesShape,
  ...settingsSchema.shape,
  ...followUpsFileShape,
});

/** The files that an exported analysis file is to name. */
export interface NamedFiles {
  observed?: string;
  observedData?: string;
  referenceTable?: string;
}

/** A number as text that reads back exactly; anything else as text that is refused by name. */
function asTyped(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** `ranges` are the parameters as the file gives them: whatever they leave open, the files that it names may fill. */
export function readLikelihoodFile(
  json: unknown,
  source: string,
  folder: string,
): { analysis: LikelihoodAnalysis; files: FilesToRead; ranges?: PriorRange[] } {
  const file = parseInput(fileSchema, json, source);
  const { observedData, populations, referenceTable, priors } = file;
  if (!file.parameters && !priors && !referenceTable && file.simulator?.kind !== 'builtin')
    throw new InputError(`${source}: “parameters” is missing.`);
  const ranges = file.parameters && [...file.parameters].map(([name, range]) => ({ name, ...range }));
  const observed = namesAFile(file.observed) ? parseInput(observedFileSchema, json, source).observed : undefined;
  const typed = file.observed instanceof Map && !observed ? [...file.observed] : [];
  const parameters = (ranges ?? []).map(({ name, lower, upper, scale = 'linear' }) => ({
    name,
    lower: asTyped(lower),
    upper: asTyped(upper),
    scale,
  }));
  return {
    analysis: {
      kind: file.kind,
      parameters,
      constants: [...(file.constants ?? [])].map(([name, value]) => ({
        name,
        value: asTyped(value),
        type: typeof value === 'string' ? 'text' : 'number',
      })),
      constraints: file.constraints,
      simulator: simulatorFromFile(file.simulator, folder),
      observed: typed.map(([name, value]) => ({ name, value: asTyped(value) })),
      settings: settingsSchema.parse(file),
      followUps: followUpsFromFile({ ...file, parameters: new Map(parameters.map((range) => [range.name, range])) }),
    },
    files: { observed, observedData, populations, referenceTable, priors },
    ranges,
  };
}

function numberOrText(typed: string): number | string {
  const value = readTypedNumber(typed);
  return typeof value === 'number' ? value : typed;
}

export function toLikelihoodFile(analysis: LikelihoodAnalysis, files: NamedFiles): object {
  const named = <Item extends { name: string }>(items: Item[], describe: (item: Item) => unknown): object =>
    Object.fromEntries(items.filter(({ name }) => name.trim()).map((item) => [item.name.trim(), describe(item)]));
  return {
    kind: analysis.kind,
    parameters: named(analysis.parameters, ({ lower, upper, scale }) => ({
      lower: numberOrText(lower),
      upper: numberOrText(upper),
      scale,
    })),
    constants: named(analysis.constants, ({ value, type }) => (type === 'text' ? value : numberOrText(value))),
    constraints: analysis.constraints.filter((constraint) => constraint.trim()),
    simulator: simulatorToFile(analysis.simulator),
    observed: files.observedData ? undefined : named(analysis.observed, ({ value }) => numberOrText(value)),
    ...files,
    ...analysis.settings,
    ...followUpsToFile(analysis.followUps),
  };
}
