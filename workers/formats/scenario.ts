import { indices } from '../../shared/matrix.ts';
import type { Detected, ReadOptions } from '../../shared/tables/reading.ts';
import { type Table, tableRows } from '../../shared/tables/table.ts';
import { listOf, nameKey, quote } from '../../shared/text.ts';
import { Question } from './faults.ts';

const MOST_SCENARIOS = 1000;

/** Tables made for model choice hold several models, told apart by a column “scenario”. A fit must not mix them. */
export function oneScenario(table: Table, source: string, options: ReadOptions, detected: Detected): Table {
  const column = table.columns.find(({ name }) => nameKey(name) === 'scenario');
  if (!column || (options.scenario === undefined && !options.oneScenario)) return table;
  const labels = indices(table.rows).map((i) => String(column.values[i] ?? 'NA'));
  const counts = new Map<string, number>();
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  const names = [...counts.keys()].slice(0, MOST_SCENARIOS).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  detected.scenarios = names.map((name) => ({ name, rows: counts.get(name) }));
  if (options.scenario === undefined && names.length > 1)
    throw new Question('scenario', `${source} mixes scenarios ${listOf(names)}, and a fit needs one of them.`);
  const chosen = String(options.scenario ?? names[0]);
  if (!counts.has(chosen) && chosen !== 'all')
    throw new Question('scenario', `${source} has no scenario ${quote(chosen)}. It has ${listOf(names)}.`);
  detected.scenario = chosen;
  if (names.length === 1 || !counts.has(chosen)) return table;
  return tableRows(
    table,
    indices(table.rows).filter((i) => labels[i] === chosen),
  );
}
