// Kingman's coalescent with infinitely many sites. Time is in 4N generations, so a pair in a population of relative
// size x merges at rate 2 / x, and each lineage mutates at rate θ.
import type { Random } from '../../numerics/random.ts';
import { drawPoisson } from '../../numerics/variates.ts';

/** Something that happens, looking back from the present. */
export type PastEvent =
  | { time: number; kind: 'resize'; population: number; size: number }
  | { time: number; kind: 'move'; from: number; to: number; share: number };

export interface History {
  sizes: number[];
  /** In order of age. They must leave every lineage in one population. */
  events: PastEvent[];
}

/** Told of `sites` sites at which `derived[p]` gene copies of population p carry the mutation. */
export type SiteSink = (derived: Int32Array, sites: number) => void;

export function simulateLoci(
  { sizes: presentSizes, events }: History,
  samples: number[],
  loci: number,
  theta: number,
  random: Random,
  sink: SiteSink,
): void {
  const populations = samples.length;
  const total = samples.reduce((sum, count) => sum + count);
  // A lineage keeps the slot of one of its descendants.
  const descendants = new Int32Array(total * populations);
  const born = new Float64Array(total);
  const members = samples.map(() => new Int32Array(total));
  const counts = new Int32Array(populations);
  const sizes = new Float64Array(populations);
  // All branches are laid end to end along one Poisson process, so a branch without mutations needs no draw.
  let untilMutation = random.exponential();

  function endBranch(lineage: number, time: number): void {
    untilMutation -= theta * (time - born[lineage]!);
    if (untilMutation > 0) return;
    const first = lineage * populations;
    sink(descendants.subarray(first, first + populations), 1 + drawPoisson(random, -untilMutation));
    untilMutation = random.exponential();
  }

  function coalesce(population: number, from: number, until: number): void {
    const lineages = members[population]!;
    for (let k = counts[population]!, time = from; k > 1; counts[population] = --k) {
      time += (random.exponential() * sizes[population]!) / (k * (k - 1));
      if (time >= until) return;
      const position = random.below(k);
      const lost = lineages[position]!;
      lineages[position] = lineages[k - 1]!;
      const kept = lineages[random.below(k - 1)]!;
      endBranch(lost, time);
      endBranch(kept, time);
      born[kept] = time;
      for (let p = 0; p < populations; p++)
        descendants[kept * populations + p]! += descendants[lost * populations + p]!;
    }
  }

  function move(from: number, to: number, share: number): void {
    const leaving = members[from]!.subarray(0, counts[from]);
    counts[from] = 0;
    for (const lineage of leaving) {
      const target = share === 1 || random.uniform() < share ? to : from;
      members[target]![counts[target]!++] = lineage;
    }
  }

  for (let locus = 0; locus < loci; locus++) {
    descendants.fill(0);
    born.fill(0);
    sizes.set(presentSizes);
    counts.set(samples);
    for (let p = 0, lineage = 0; p < populations; p++) {
      for (let i = 0; i < samples[p]!; i++, lineage++) {
        members[p]![i] = lineage;
        descendants[lineage * populations + p] = 1;
      }
    }
    let time = 0;
    for (const event of events) {
      for (let p = 0; p < populations; p++) coalesce(p, time, event.time);
      time = event.time;
      if (event.kind === 'resize') sizes[event.population] = event.size;
      else move(event.from, event.to, event.share);
    }
    coalesce(counts.findIndex(Boolean), time, Infinity);
  }
}
