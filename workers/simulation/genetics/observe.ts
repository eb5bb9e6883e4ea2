import { InputError } from '../../../shared/errors.ts';
import type { Model } from '../../../shared/likelihood/model.ts';
import type { Warning } from '../../../shared/problems.ts';
import type { CoalescentEntry } from '../../../shared/simulators/library/entry.ts';
import { type PopulationCounts, readSites } from '../../../shared/simulators/library/sites.ts';
import type { Table } from '../../../shared/tables/table.ts';
import type { Observation, TrialVariable } from '../../../shared/tasks/simulation.ts';
import { counted, formatCount, formatPercent, listOf, quote } from '../../../shared/text.ts';
import { Random } from '../../numerics/random.ts';
import { sum } from '../../numerics/summaries.ts';
import { Diversity } from './diversity.ts';
import { samplingOf } from './models.ts';

const LEAST_SITES_TO_JUDGE = 100;

/** The carriers among `drawn` of the `called` copies, taken without replacement. */
function subsample(carriers: number, called: number, drawn: number, random: Random): number {
  let kept = carriers;
  for (let left = called; left > drawn; left--) if (random.below(left) < kept) kept--;
  return kept;
}

/** Sample sizes that 95% of the sites reach in each population, so that missing genotypes cost few sites. */
export function samplingOfData(table: Table, entry: CoalescentEntry, source: string): Map<string, number> {
  const { loci, populations } = readSites(table, entry, source);
  const sizes = populations.map(({ called }) => called.slice().sort()[Math.floor(0.05 * called.length)]!);
  return new Map([['loci', loci], ...entry.samples.map((name, p): [string, number] => [name, Math.max(2, sizes[p]!)])]);
}

/** The model takes every SNP of every locus to be there, and filtered data give a confident, wrong answer. */
function filteringWarnings(
  populations: PopulationCounts[],
  variable: number[],
  loci: number,
  source: string,
): Warning[] {
  const isSingleton = (row: number): boolean => {
    const carriers = sum(populations.map((population) => population.carriers[row]!));
    return carriers === 1 || carriers === sum(populations.map(({ called }) => called[row]!)) - 1;
  };
  if (variable.length < LEAST_SITES_TO_JUDGE) return [];
  const sign = variable.some(isSingleton)
    ? variable.length === loci && 'as many SNPs as loci'
    : 'no allele that is seen only once';
  if (!sign) return [];
  const message = `${source} has ${sign}, which suggests that its SNPs were filtered or thinned. The model needs all the SNPs of each locus; without them its estimates are wrong.`;
  return [{ code: 'filtered-sites', message }];
}

/** Sites are cut down to the model's sample sizes. Those with too few genotypes are stood for by the others. */
export function observeSites(
  model: Model,
  entry: CoalescentEntry,
  table: Table,
  source: string,
): Observation & { variables: TrialVariable[] } {
  const { loci, samples } = samplingOf(model, entry);
  const { loci: lociSeen, populations } = readSites(table, entry, source);
  if (loci < lociSeen)
    throw new InputError(`${source} has ${formatCount(lociSeen)} loci, but the constant “loci” is ${loci}.`);
  populations.forEach(({ name, called }, p) => {
    if (called.some((count) => count >= samples[p]!)) return;
    throw new InputError(
      `The constant ${quote(entry.samples[p]!)} is ${samples[p]}, but ${source} has fewer gene copies from ${quote(name)}.`,
    );
  });
  const variable = Array.from({ length: table.rows }, (_, row) => row).filter((row) =>
    populations.some(({ carriers }) => carriers[row]! > 0),
  );
  const usable = variable.filter((row) => populations.every(({ called }, p) => called[row]! >= samples[p]!));
  if (usable.length === 0) throw new InputError(`${source} has no variable site with enough genotypes.`);
  const diversity = new Diversity(samples);
  const random = new Random(0, 'observed sites');
  for (const row of usable) {
    const counts = Int32Array.from(populations, ({ carriers, called }, p) =>
      subsample(carriers[row]!, called[row]!, samples[p]!, random),
    );
    diversity.add(counts, variable.length / usable.length);
  }
  const warnings = filteringWarnings(populations, variable, lociSeen, source);
  if (usable.length < variable.length) {
    const lost = variable.length - usable.length;
    const message = `${counted(lost, 'site')} of ${source} (${formatPercent(lost / variable.length)}) had too few genotypes, and the others were weighted to stand for them. Lower ${listOf(entry.samples.map(quote))} to use more sites.`;
    warnings.push({ code: 'missing-genotypes', message });
  }
  if (loci > lociSeen) {
    const message = `The model has ${formatCount(loci)} loci and ${source} has ${formatCount(lociSeen)}. The others are taken to have no variation; if that is not so, correct the constant “loci”.`;
    warnings.push({ code: 'sample-size-differs', message });
  }
  return { statistics: Float64Array.from(diversity.statistics(loci)), warnings, variables: diversity.variables() };
}
