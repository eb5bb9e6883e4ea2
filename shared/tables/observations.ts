import { InputError } from '../errors.ts';
import type { TypedStatistic } from '../likelihood/analysis.ts';
import { type Matrix, rowOf } from '../matrix.ts';
import { counted, findName, quote, quoteAll } from '../text.ts';

/** The observed data sets in a file. */
export interface Observations {
  names: string[];
  /** One per data set: its name in the file, or else its number. */
  labels: string[];
  /** Data sets × statistics. */
  values: Matrix;
}

/** The position of the data set asked for by label or by number from 1, or of the only one. */
export function chosenObservation({ labels }: Observations, row: string | number | undefined, source: string): number {
  if (row === undefined && labels.length > 1) {
    throw new InputError(
      `${source} holds ${labels.length} rows of observed statistics (${quoteAll(labels)}). Choose one with the import option “row”.`,
    );
  }
  const position = typeof row === 'string' ? findName(labels, row) : (row ?? 1) - 1;
  if (labels[position] !== undefined) return position;
  throw new InputError(
    `${source} has no row ${quote(String(row))}. It has ${counted(labels.length, 'row')}: ${quoteAll(labels)}.`,
  );
}

export function typedStatistics({ names, values }: Observations, position: number): TypedStatistic[] {
  const row = rowOf(values, position);
  return names.map((name, j) => ({ name, value: Number.isNaN(row[j]) ? '' : String(row[j]) }));
}
