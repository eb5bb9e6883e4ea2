import * as z from 'zod';
import { LIMITS } from '../limits.ts';
import { methodSettingsShape } from './methods.ts';

const rowCount = z.int().min(2).max(LIMITS.rows);
const componentCount = z.int().min(1).max(LIMITS.components);

const designSchema = z.strictObject({
  kind: z.enum(['sobol', 'grid']).default('sobol'),
  nUnique: rowCount.optional(),
  steps: z.union([z.int().min(2), z.array(z.int().min(2))]).optional(),
  maxmin: z.boolean().default(true),
  jitterFac: z.number().min(0).max(0.5).default(0.5),
});

const forestSchema = z.strictObject({
  trees: z.int().min(20).max(5000).default(300),
  /** Statistics tried at each split. */
  mtry: z.int().min(1).optional(),
  nodeSize: z.int().min(1).default(5),
});

/** Settings that decide how a given table is turned into a result. */
export const fitSettingsShape = {
  seed: z.int().default(1),
  level: z.number().min(0.5).max(0.9999).default(0.95),
  projection: z.enum(['auto', 'none', 'forest', 'linear']).default('auto'),
  forest: forestSchema.prefault({}),
  ...methodSettingsShape,
  nbCluster: z
    .union([z.enum(['auto', 'max']), componentCount, z.tuple([componentCount, componentCount])], {
      error: 'expected "auto", "max", a number of components or a range such as [2, 8]',
    })
    .default('auto'),
  precision: z.number().positive().default(0.25),
};

/** Settings that decide which simulations are made. */
export const runSettingsShape = {
  design: designSchema.prefault({}),
  simulations: rowCount.optional(),
  maxIterations: z.int().min(0).optional(),
  targetLR: z.number().positive().optional(),
};

export const fitSettingsSchema = z.object(fitSettingsShape);
export const settingsSchema = z.object({ ...fitSettingsShape, ...runSettingsShape });

export type Settings = z.output<typeof settingsSchema>;
export type DesignSettings = Settings['design'];
export type ForestSettings = Settings['forest'];
