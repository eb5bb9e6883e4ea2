import type { LibraryEntry } from '../../shared/simulators/library/entry.ts';
import type { RawData, TrialVariable } from '../../shared/tasks/simulation.ts';
import { findName } from '../../shared/text.ts';
import { samplingOfData } from './genetics/observe.ts';
import { numbersOf, withVariableNames } from './observe.ts';

export function observedColumns(
  variables: { name: string }[],
  { table, source }: RawData,
  entry?: LibraryEntry,
): TrialVariable[] {
  const { columns } = entry ? withVariableNames(entry, table) : table;
  const headers = columns.map(({ name }) => name);
  return variables.flatMap(({ name }) => {
    const column = columns[findName(headers, name)];
    return column ? [{ name, values: numbersOf(column, source) }] : [];
  });
}

/** The constants of a library model that its data decide. */
export function sizesOfData(entry: LibraryEntry, data: RawData): { name: string; value: number }[] {
  if (!('formulas' in entry))
    return [...samplingOfData(data.table, entry, data.source)].map(([name, value]) => ({ name, value }));
  const [first] = observedColumns(entry.variables, data, entry);
  return first ? [{ name: entry.lengthConstant, value: first.values.length }] : [];
}
