import * as z from 'zod';
import { label } from '../schema.ts';

/** A field that is left out takes the template's value. */
const flowSchema = z.strictObject({
  template: z.enum(['zuko-like', 'PSM19']).default('zuko-like'),
  transforms: z.int().min(1).max(20).optional(),
  hiddenLayers: z.int().min(1).max(5).optional(),
  width: z.int().min(4).max(1024).optional(),
  learningRate: z.number().positive().max(1).optional(),
  batchSize: z.int().min(8).max(10_000).optional(),
  validationShare: z.number().min(0.01).max(0.5).optional(),
  patience: z.int().min(1).max(1000).optional(),
  maxEpochs: z.int().min(1).max(10_000).optional(),
});

/** A value that a statistic takes with positive probability. */
const atomSchema = z.strictObject({ statistic: label, value: z.number() });

/** The choice of a way to the likelihood surface, with its own options. */
export const methodSettingsShape = {
  density: z.enum(['mixture', 'maf', 'maf-mixture']).default('mixture'),
  flow: flowSchema.prefault({}),
  workflow: z.enum(['joint', 'replicated']).default('joint'),
  realizations: z.int().min(50).max(100_000).default(1000),
  atoms: z.array(atomSchema).max(1000).default([]),
  tailProbability: z.boolean().default(false),
};

export type FlowSettings = z.output<typeof flowSchema>;
export type Atom = z.output<typeof atomSchema>;
