import * as z from 'zod';
import { byName, parseInput } from '../schema.ts';
import { simulatorFileSchema, simulatorFromFile, simulatorToFile } from '../simulators/simulator.ts';
import { readTypedNumber } from '../text.ts';
import type { LikelihoodAnalysis } from './analysis.ts';
import { followUpsFileShape, followUpsFromFile, followUpsToFile } from './follow-ups.ts';
import { settingsSchema } from './settings.ts';

const rangeSchema = z.strictObject({
  lower: z.number(),
  upper: z.number(),
  scale: z.enum(['linear', 'log']).default('linear'),
});

const fileSchema = z.strictObject({
  kind: z.literal('summary-likelihood'),
  name: z.string().optional(),
  parameters: byName(rangeSchema),
  constants: byName(z.union([z.number(), z.string()], { error: 'expected a number or text' })).optional(),
  constraints: z.array(z.string()).default([]),
  simulator: simulatorFileSchema.optional(),
  observed: z.union([z.string(), byName(z.unknown())], { error: 'expected statistics by name, or a file' }).optional(),
  observedData: z.string().optional(),
  referenceTable: z.string().optional(),
  ...settingsSchema.shape,
  ...followUpsFileShape,
});

/** The files that an analysis file names, as written there. */
export interface NamedFiles {
  observed?: string;
  observedData?: string;
  referenceTable?: string;
}

/** A number as text that reads back exactly; anything else as text that is refused by name. */
function asTyped(value: unknown): string {
  if (value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function readLikelihoodFile(
  json: unknown,
  source: string,
  folder: string,
): { analysis: LikelihoodAnalysis; files: NamedFiles } {
  const file = parseInput(fileSchema, json, source);
  const { observed, observedData, referenceTable } = file;
  return {
    analysis: {
      kind: file.kind,
      parameters: [...file.parameters].map(([name, { lower, upper, scale }]) => ({
        name,
        lower: asTyped(lower),
        upper: asTyped(upper),
        scale,
      })),
      constants: [...(file.constants ?? [])].map(([name, value]) => ({
        name,
        value: asTyped(value),
        type: typeof value === 'string' ? 'text' : 'number',
      })),
      constraints: file.constraints,
      simulator: simulatorFromFile(file.simulator, folder),
      observed: observed instanceof Map ? [...observed].map(([name, value]) => ({ name, value: asTyped(value) })) : [],
      settings: settingsSchema.parse(file),
      followUps: followUpsFromFile(file),
    },
    files: { observed: typeof observed === 'string' ? observed : undefined, observedData, referenceTable },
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
