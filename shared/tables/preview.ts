// What is learnt of files before they are imported.
import type { Parameter } from '../likelihood/parameters.ts';
import type { Detected, Reading, ReadOptions } from './reading.ts';
import type { Column, FirstText } from './table.ts';

export interface ColumnSummary {
  name: string;
  type: Column['type'];
  /** Rows without a finite number, or without text. */
  missing: number;
  /** Bounds from the data. Absent unless the column holds numbers that vary. */
  range?: Omit<Parameter, 'name'>;
  /** It numbers the rows, as ABCtoolbox's Sim does. */
  counter?: boolean;
  firstText?: FirstText;
}

export interface SetAside {
  name: string;
  reason: string;
}

export interface SummarisedReading extends Reading {
  summaries: ColumnSummary[];
}

/** Why files could not be read, and the option that would help, if one would. */
export interface ReadFault {
  message: string;
  option?: keyof ReadOptions;
}

export type Attempt<Value> = { detected: Detected } & ({ value: Value } | { fault: ReadFault });
