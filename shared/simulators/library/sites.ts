// Genetic data as a table: a row per site, with its locus and, for each population, two counts of gene copies.
// A locus without variation has one row of zeros, so that it is counted.
import { InputError } from '../../errors.ts';
import { requireNumbers, type Table } from '../../tables/table.ts';
import { counted, quote, quoteAll } from '../../text.ts';
import type { CoalescentEntry } from './entry.ts';

const CARRIERS = ' derived';
const CALLED = ' called';

export interface PopulationCounts {
  name: string;
  /** Per site: the copies with the derived (or alternative) allele, and the copies with a known allele. */
  carriers: Float64Array;
  called: Float64Array;
}

export function sitesTable(locus: Float64Array, populations: PopulationCounts[]): Table {
  const columns = populations.flatMap(({ name, carriers, called }) => [
    { name: name + CARRIERS, values: carriers },
    { name: name + CALLED, values: called },
  ]);
  return {
    rows: locus.length,
    columns: [{ name: 'locus', values: locus }, ...columns].map((column) => ({ ...column, type: 'number' })),
  };
}

export function readSites(
  { columns }: Table,
  entry: CoalescentEntry,
  source: string,
): { loci: number; populations: PopulationCounts[] } {
  const named = (name: string): Table['columns'][number] | undefined => columns.find((column) => column.name === name);
  const locus = named('locus');
  const populations = columns.flatMap((column) => {
    const name = column.name.slice(0, -CARRIERS.length);
    const called = column.name.endsWith(CARRIERS) && named(name + CALLED);
    return called ? [{ name, carriers: requireNumbers(column, source), called: requireNumbers(called, source) }] : [];
  });
  if (!locus || populations.length === 0)
    throw new InputError(`${source} does not hold genetic data. The model needs the output of ms, or a VCF file.`);
  if (populations.length !== entry.samples.length) {
    const names = quoteAll(populations.map(({ name }) => name));
    throw new InputError(
      `The model has ${counted(entry.samples.length, 'population')}, but ${source} has ${populations.length}: ${names}. With a VCF file, the table of populations says which individuals are used, and where they belong.`,
    );
  }
  for (const { name, carriers, called } of populations) {
    const row = carriers.findIndex(
      (count, i) => !(Number.isInteger(count) && Number.isInteger(called[i]) && count >= 0 && count <= called[i]!),
    );
    if (row >= 0)
      throw new InputError(`${source}, data row ${row + 1}: the counts of ${quote(name)} are not those of a sample.`);
  }
  return { loci: new Set<unknown>(locus.values).size, populations };
}
