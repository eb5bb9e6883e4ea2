import * as z from 'zod';
import { id, label } from '../schema.ts';
import { simulatorSchema } from '../simulators/simulator.ts';
import { followUpsSchema } from './follow-ups.ts';
import { settingsSchema } from './settings.ts';

/** A simulation analysis as the user left it. Numbers are kept as typed, so that a mistake loses nothing. */
export const likelihoodAnalysisSchema = z.object({
  kind: z.literal('summary-likelihood'),
  parameters: z.array(z.object({ name: label, lower: label, upper: label, scale: z.enum(['linear', 'log']) })),
  constants: z.array(z.object({ name: label, value: label, type: z.enum(['number', 'text']) })),
  constraints: z.array(z.string()),
  simulator: simulatorSchema,
  observed: z.array(z.object({ name: label, value: label })),
  /** A table of raw data. When set, the observed statistics are computed from it. */
  observedData: id.optional(),
  /** A table of earlier simulations. */
  referenceTable: id.optional(),
  settings: settingsSchema.prefault({}),
  followUps: followUpsSchema.prefault({}),
});

export type LikelihoodAnalysis = z.output<typeof likelihoodAnalysisSchema>;
export type TypedStatistic = LikelihoodAnalysis['observed'][number];

export function blankLikelihoodAnalysis(): LikelihoodAnalysis {
  return likelihoodAnalysisSchema.parse({
    kind: 'summary-likelihood',
    parameters: [{ name: '', lower: '', upper: '', scale: 'linear' }],
    constants: [],
    constraints: [],
    simulator: { kind: 'formula', steps: '', statistics: [{ name: '', formula: '' }] },
    observed: [],
  });
}
