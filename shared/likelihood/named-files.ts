// The fields of an analysis file that name other files. docs/files.md explains them.
import * as z from 'zod';
import { byName } from '../schema.ts';
import { readOptionsShape, tableFileSchema } from '../tables/reading.ts';
import { readTypedNumber } from '../text.ts';

const paths = z.union([z.string(), z.array(z.string()).min(1)], { error: 'expected a path, or a list of paths' });
const rename = byName(z.string()).optional();

/** A bare path stands for an object with that `file` and no options. */
const asObject = (given: unknown): unknown =>
  typeof given === 'string' || Array.isArray(given) ? { file: given } : given;

export const namedFilesShape = {
  observedData: tableFileSchema.optional(),
  /** The individuals' populations, for a VCF file. */
  populations: z.string().optional(),
  referenceTable: z.preprocess(asObject, z.strictObject({ file: paths, rename, ...readOptionsShape })).optional(),
  priors: z.preprocess(asObject, z.strictObject({ file: z.string(), scenario: readOptionsShape.scenario })).optional(),
};

export const observedFileSchema = z.object({
  observed: z.preprocess(
    asObject,
    z.strictObject({
      file: z.string(),
      row: z.union([z.int().min(1), z.string()]).optional(),
      ignore: z.array(z.string()).optional(),
      rename,
      ...readOptionsShape,
    }),
  ),
});

/** A statistic may be called “file”, but then its value is a number. */
export function namesAFile(observed: string | Map<string, unknown> | undefined): boolean {
  const file = observed instanceof Map ? observed.get('file') : observed;
  return typeof file === 'string' && (file === observed || typeof readTypedNumber(file) !== 'number');
}

export type FilesToRead = z.output<z.ZodObject<typeof namedFilesShape>> & Partial<z.output<typeof observedFileSchema>>;
