// The data of library models: the sizes that they imply, and how they look beside simulations.
import type { Model } from '../../shared/likelihood/model.ts';
import { indices, thinned } from '../../shared/matrix.ts';
import { libraryEntryOf, withDefaultConstants } from '../../shared/simulators/library/defaults.ts';
import type { LibraryEntry } from '../../shared/simulators/library/entry.ts';
import type { DataPreview, RawData, TrialVariable } from '../../shared/tasks/simulation.ts';
import { findName } from '../../shared/text.ts';
import { Random } from '../numerics/random.ts';
import { observeSites, samplingOfData } from './genetics/observe.ts';
import { numbersOf, withVariableNames } from './observe.ts';
import { simulatorFor } from './simulator.ts';
import { trialPoint } from './trial.ts';

const PREVIEW_RUNS = 12;
const PREVIEW_VALUES = 300;

function observedColumns(entry: LibraryEntry, { table, source }: RawData): TrialVariable[] {
  const { columns } = withVariableNames(entry, table);
  const headers = columns.map(({ name }) => name);
  return entry.variables.flatMap(({ name }) => {
    const column = columns[findName(headers, name)];
    return column ? [{ name, values: numbersOf(column, source) }] : [];
  });
}

export function sizesOfData(entry: LibraryEntry, data: RawData): { name: string; value: number }[] {
  if (!('formulas' in entry))
    return [...samplingOfData(data.table, entry, data.source)].map(([name, value]) => ({ name, value }));
  const [first] = observedColumns(entry, data);
  return first ? [{ name: entry.lengthConstant, value: first.values.length }] : [];
}

export function previewData(model: Model, attempt: number, point?: Float64Array, data?: RawData): DataPreview {
  const entry = libraryEntryOf(model)!;
  const parameters = point ?? trialPoint(model);
  const simulator = simulatorFor(model);
  const runs = indices(PREVIEW_RUNS).map((i) =>
    simulator.run(parameters, new Random(attempt, 'preview', i)).variables(),
  );
  const observed =
    data &&
    ('formulas' in entry
      ? observedColumns(entry, data)
      : observeSites(withDefaultConstants(model), entry, data.table, data.source).variables);
  const panels = entry.variables.map(({ name, title, style }) => {
    const shown = (variables: TrialVariable[]): Float64Array => {
      const values = variables.find((variable) => variable.name === name)?.values ?? new Float64Array(0);
      if (style !== 'distribution') return values.slice(0, PREVIEW_VALUES);
      return Float64Array.from(thinned(values.slice().sort(), PREVIEW_VALUES));
    };
    return { title, style, simulated: runs.map(shown), observed: observed && shown(observed) };
  });
  return { parameters, panels };
}
