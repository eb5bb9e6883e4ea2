// What the numbers of an imported table suggest: ranges for parameters, and statistics that add nothing.
import { fromColumns, indices, thinned } from '../../shared/matrix.ts';
import type { ColumnSummary, SetAside } from '../../shared/tables/preview.ts';
import type { Column } from '../../shared/tables/table.ts';
import { quote } from '../../shared/text.ts';
import { sorted } from '../numerics/summaries.ts';
import { findRedundancies } from '../projection/redundancy.ts';

const SAMPLE_ROWS = 2000;
/** Beyond this the search takes too long for a preview. The fit makes its own in any case. */
const MOST_STATISTICS = 600;

/** The nearest multiple of the power of ten `step` on the side `direction`, free of binary noise. */
function roundedOutward(value: number, step: number, direction: 1 | -1): number {
  const nearest = Math.round(value / step);
  const candidates = [nearest, nearest + direction].map((count) => Number((count * step).toPrecision(14)));
  return candidates.find((bound) => direction * (bound - value) >= 0) ?? value;
}

/** Round bounds that hold every value and reach at most 1% beyond them, and the scale on which the values are even. */
function rangeOf(least: number, most: number, median: number): ColumnSummary['range'] {
  const offCentre = (share: number): number => Math.abs(share - 0.5);
  const log =
    least > 0 &&
    most > 20 * least &&
    offCentre(Math.log(median / least) / Math.log(most / least)) < offCentre((median - least) / (most - least)) - 0.1;
  const step = (size: number): number => 10 ** (Math.floor(Math.log10(size)) - 2);
  return {
    lower: roundedOutward(least, step(log ? least : most - least), -1),
    upper: roundedOutward(most, step(log ? most : most - least), 1),
    scale: log ? 'log' : 'linear',
  };
}

export function summariseColumn(column: Column): ColumnSummary {
  const { name } = column;
  if (column.type === 'text') {
    const missing = column.values.filter((value) => value === null).length;
    return { name, type: 'text', missing, firstText: column.firstText };
  }
  const { values } = column;
  let [least, most, missing, steps] = [Infinity, -Infinity, 0, 0];
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    if (!Number.isFinite(value)) missing++;
    else {
      if (value < least) least = value;
      if (value > most) most = value;
      if (i > 0 && (value === values[i - 1]! + 1 || value === values[i - 1])) steps++;
    }
  }
  if (!(least < most)) return { name, type: 'number', missing };
  const sample = sorted(thinned(values, SAMPLE_ROWS).filter(Number.isFinite));
  const counter = steps > 0.95 * values.length && most - least > 5;
  return { name, type: 'number', missing, counter, range: rangeOf(least, most, sample[sample.length >> 1] ?? least) };
}

export function findSetAside(statistics: { name: string; values: Float64Array }[]): SetAside[] {
  const present = statistics.filter(({ values }) => values.some(Number.isFinite));
  const rows = thinned(indices(present[0]?.values.length ?? 0), SAMPLE_ROWS).filter((i) =>
    present.every(({ values }) => Number.isFinite(values[i])),
  );
  const varies = ({ values }: { values: Float64Array }): boolean => {
    const first = values.find(Number.isFinite);
    return values.some((value) => value !== first && Number.isFinite(value));
  };
  const varying = present.filter(varies);
  const constant = present.filter((statistic) => !varying.includes(statistic));
  // With few rows, every column is a combination of the others.
  const searchable = varying.length <= MOST_STATISTICS && rows.length > 2 * varying.length;
  const found = searchable
    ? findRedundancies(fromColumns(varying.map(({ values }) => rows.map((i) => values[i]!))))
    : [];
  return [
    ...constant.map(({ name }) => ({ name, reason: 'has the same value in every row' })),
    ...found
      .filter(({ reason }) => reason !== 'constant')
      .map(({ statistic, of }) => ({
        name: varying[statistic]!.name,
        reason: of === undefined ? 'is a linear combination of others' : `repeats ${quote(varying[of]!.name)}`,
      })),
  ];
}
