import * as z from 'zod';
import { LIMITS } from '../limits.ts';
import { id, label } from '../schema.ts';
import { FAMILY_NAMES, LINK_NAMES } from './families.ts';
import {
  DISTANCE_METHODS,
  MATRIX_FIELDS,
  MATRIX_NAMES,
  METHODS,
  PARAMETER_NAMES,
  ROLES,
  SIMULATION_TYPES,
} from './names.ts';

export const formulaText = z.string().max(LIMITS.formulaLength);

/** A value given to parameters. It applies to all of that name, unless narrowed to a term, an element or a coefficient. */
const settingSchema = z.object({
  role: z.enum(ROLES),
  name: z.enum(PARAMETER_NAMES),
  term: z.int().min(0).optional(),
  element: z.int().min(0).optional(),
  coefficient: label.optional(),
  value: z.number(),
});

export const modelShape = {
  family: z.enum(FAMILY_NAMES).default('gaussian'),
  link: z.enum(LINK_NAMES).optional(),
  method: z.enum(METHODS).default('ML'),
  residualFormula: formulaText.optional(),
  /** A column, or an expression of columns. */
  weights: formulaText.optional(),
  distance: z
    .strictObject({
      method: z.enum(DISTANCE_METHODS).default('Euclidean'),
      rhoMapping: z.array(z.int().min(1).max(100)).optional(),
    })
    .prefault({}),
};

/** All that defines a model, apart from its tables. */
export const specSchema = z.object({
  formula: formulaText,
  ...modelShape,
  settings: z.array(settingSchema).default([]),
});

export const extrasShape = {
  level: z.number().min(0.5).max(0.9999).default(0.95),
  seed: z.int().default(1),
  /** Coefficients that get a profile interval. */
  confint: z.array(label).default([]),
  hatDiagonal: z.boolean().default(false),
  matrices: z.array(z.enum(MATRIX_NAMES)).default([]),
  /** Other formulas to fit to the same rows and compare with the model. */
  compare: z
    .array(
      z.strictObject({
        formula: formulaText,
        family: z.enum(FAMILY_NAMES).optional(),
        bootstrap: z.int().min(0).max(100_000).default(0),
      }),
    )
    .max(50)
    .default([]),
  map: z.strictObject({ size: z.int().min(2).max(400).default(100) }).optional(),
};

export const simulationShape = {
  type: z.enum(SIMULATION_TYPES).default('marginal'),
  nsim: z.int().min(1).max(100_000).default(1),
  seed: z.int().optional(),
  /** Binomial sizes: one for all rows, one per row, or a column. */
  sizes: z.union([z.int().min(0), z.array(z.int().min(0)), formulaText]).optional(),
};

export const mixedAnalysisSchema = specSchema.extend({
  kind: z.literal('mixed-model'),
  data: id.optional(),
  distanceMatrix: id.optional(),
  correlationMatrix: id.optional(),
  adjacencyMatrix: id.optional(),
  predict: id.optional(),
  simulate: z.object({ ...simulationShape, newData: id.optional() }).optional(),
  ...extrasShape,
});

export type Spec = z.output<typeof specSchema>;
export type Setting = Spec['settings'][number];
export type ParameterName = Setting['name'];
export type Role = Setting['role'];
export type DistanceMethod = Spec['distance']['method'];
export type MatrixName = (typeof MATRIX_NAMES)[number];
export type MatrixField = (typeof MATRIX_FIELDS)[number];
export type MixedAnalysis = z.output<typeof mixedAnalysisSchema>;
export type SimulationRequest = Omit<NonNullable<MixedAnalysis['simulate']>, 'newData'> & { seed: number };

export function blankMixedAnalysis(): MixedAnalysis {
  return mixedAnalysisSchema.parse({ kind: 'mixed-model', formula: '' });
}

export function mixedTablesOf(analysis: MixedAnalysis): (number | undefined)[] {
  return [analysis.data, analysis.predict, analysis.simulate?.newData, ...MATRIX_FIELDS.map((name) => analysis[name])];
}
