// What a reader of files is told, and what it tells.
import * as z from 'zod';
import { label } from '../schema.ts';
import type { Table } from './table.ts';

export const SEPARATORS = ['tab', 'semicolon', 'comma', 'spaces', 'none'] as const;
export type Separator = (typeof SEPARATORS)[number];

/** Each is detected when absent. docs/files.md explains them. */
export const readOptionsShape = {
  separator: z.enum(SEPARATORS).optional(),
  decimal: z.enum(['.', ',']).optional(),
  encoding: label.optional(),
  skip: z.int().min(0).optional(),
  header: z.boolean().optional(),
  rowNames: z.boolean().optional(),
  names: z.array(label).optional(),
  missing: z.array(label).optional(),
  text: z.array(label).optional(),
  sheet: z.union([label, z.int().min(1)]).optional(),
  scenario: z.union([z.int().min(0), label]).optional(),
};

export const readOptionsSchema = z.object(readOptionsShape);

export interface ReadOptions extends z.output<typeof readOptionsSchema> {
  /** Keeps rows of bare separators, where the position of a row matters. */
  keepEmptyRows?: boolean;
  /** Asks which is meant when a column “scenario” has several values. */
  oneScenario?: boolean;
}

/** A file, or pasted cells. `name` is what messages call it. */
export type Source = { path: string; name?: string } | { text: string; name: string };

/** How a file was read. */
export interface Detected {
  format?: 'text' | 'xlsx' | 'diyabc' | 'spectrum';
  gzip?: boolean;
  encoding?: string;
  separator?: Separator;
  decimal?: '.' | ',';
  skip?: number;
  header?: boolean;
  rowNames?: boolean;
  sheet?: string;
  sheets?: string[];
  scenario?: string;
  scenarios?: { name: string; rows?: number }[];
  /** Anything done to the file that its owner should know. */
  notes: string[];
}

export interface PriorRange {
  name: string;
  lower?: number;
  upper?: number;
  scale?: 'linear' | 'log';
}

/** What a DIYABC header or an .est file says of the parameters. */
export interface Priors {
  source: string;
  ranges: PriorRange[];
  /** Each side is a name or a number. */
  rules: { left: string | number; relation: string; right: string | number }[];
  /** Functions of the parameters, which must not be fitted along with them. */
  derived: { name: string; from: string[] }[];
}

export interface Reading {
  table: Table;
  detected: Detected;
  priors?: Priors;
}

/** A field of an analysis file that names a table: a path, or an object with the path and what cannot be guessed. */
export const tableFileSchema = z.union([z.string(), z.strictObject({ file: z.string(), ...readOptionsShape })], {
  error: 'expected a path, or an object with "file"',
});

export function pathAndOptions(given: z.output<typeof tableFileSchema>): { path: string; options: ReadOptions } {
  if (typeof given === 'string') return { path: given, options: {} };
  const { file, ...options } = given;
  return { path: file, options };
}
