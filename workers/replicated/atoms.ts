// Values that a statistic takes with positive probability, which no density describes.
import { InputError } from '../../shared/errors.ts';
import type { Atom } from '../../shared/likelihood/methods.ts';
import type { Inference, Model } from '../../shared/likelihood/model.ts';
import type { Settings } from '../../shared/likelihood/settings.ts';
import { columnOf, indices, type Matrix, selectRows, thinned } from '../../shared/matrix.ts';
import { findName, quote, suggestion } from '../../shared/text.ts';
import { sum } from '../numerics/summaries.ts';

const SAMPLE_SIZE = 5000;
const LEAST_SHARE = 0.005;
/** With more frequent values than this a statistic is discrete, and is dithered. */
const MOST_FOUND = 3;

/** Per statistic, the atoms that the user has declared. */
export function declaredAtoms({ statistics }: Model, { atoms }: Settings): number[][] {
  const declared = statistics.map((): number[] => []);
  for (const { statistic, value } of atoms) {
    const values = declared[findName(statistics, statistic)];
    if (!values)
      throw new InputError(
        `An atom is declared for ${quote(statistic)}, which is not a statistic.${suggestion(statistic, statistics)}`,
      );
    values.push(value);
  }
  return declared;
}

/** A few frequent values in a statistic whose other values hardly ever repeat. */
function findAtoms(sample: Float64Array): number[] {
  const counts = new Map<number, number>();
  for (const value of sample) counts.set(value, (counts.get(value) ?? 0) + 1);
  const frequent = [...counts].filter(([, count]) => count >= Math.max(5, LEAST_SHARE * sample.length));
  const rest = sample.length - sum(frequent.map(([, count]) => count));
  const continuous = rest > 0 && counts.size - frequent.length > 0.25 * rest;
  return continuous && frequent.length <= MOST_FOUND ? frequent.map(([value]) => value) : [];
}

export interface AtomPattern {
  atoms: Atom[];
  /** The statistics whose observed value is on no atom. */
  continuous: number[];
  /** Whether a row is on the observation's atoms, and on no other. */
  matches(row: number): boolean;
}

export function atomPattern(
  { model, settings, observed }: Inference,
  statistics: Matrix,
  usable: number[],
): AtomPattern {
  const sample = selectRows(statistics, thinned(usable, SAMPLE_SIZE));
  const values = declaredAtoms(model, settings).map((declared, j) => [
    ...new Set([...declared, ...findAtoms(columnOf(sample, j))]),
  ]);
  const all = indices(values.length);
  const withAtoms = all.filter((j) => values[j]!.length > 0);
  const observedOn = all.map((j) => values[j]!.indexOf(observed[j]!));
  return {
    atoms: all.flatMap((j) => values[j]!.map((value) => ({ statistic: model.statistics[j]!, value }))),
    continuous: all.filter((j) => observedOn[j]! < 0),
    matches: (row) =>
      withAtoms.every((j) => values[j]!.indexOf(statistics.values[row * statistics.columns + j]!) === observedOn[j]),
  };
}
