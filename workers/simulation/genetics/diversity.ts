import { populationPairs, SPECTRUM_CLASSES } from '../../../shared/simulators/library/genetic.ts';
import type { TrialVariable } from '../../../shared/tasks/simulation.ts';
import { sum } from '../../numerics/summaries.ts';

/** Tajima's (1989) D for a locus with S segregating sites and π mean pairwise differences among n gene copies. */
export function tajimaD(n: number, S: number, pi: number): number {
  let a1 = 0;
  let a2 = 0;
  for (let i = 1; i < n; i++) {
    a1 += 1 / i;
    a2 += 1 / (i * i);
  }
  const c1 = (n + 1) / (3 * (n - 1)) - 1 / a1;
  const c2 = (2 * (n * n + n + 3)) / (9 * n * (n - 1)) - (n + 2) / (a1 * n) + a2 / (a1 * a1);
  // A mean of under one site per locus would make S(S − 1) negative.
  const variance = (c1 / a1) * S + (c2 / (a1 * a1 + a2)) * S * Math.max(0, S - 1);
  return S > 0 && n > 3 ? (pi - S / a1) / Math.sqrt(variance) : 0;
}

const shareOf = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);

/** Gathers sites into the library's statistics. None depends on which allele is the ancestral one. */
export class Diversity {
  private readonly samples: number[];
  /** Per population: the sites with 0, 1, … copies of the rarer allele. */
  private readonly spectra: Float64Array[];
  private readonly pairs: { a: number; b: number; differences: number; shared: number; fixed: number }[];
  private sites = 0;

  constructor(samples: number[]) {
    this.samples = samples;
    this.spectra = samples.map((n) => new Float64Array((n >> 1) + 1));
    this.pairs = populationPairs(samples.length).map(([a, b]) => ({ a, b, differences: 0, shared: 0, fixed: 0 }));
  }

  add(counts: Int32Array, sites: number): void {
    const { samples, spectra } = this;
    let carriers = 0;
    let others = 0;
    for (let p = 0; p < samples.length; p++) {
      spectra[p]![Math.min(counts[p]!, samples[p]! - counts[p]!)]! += sites;
      carriers += counts[p]!;
      others += samples[p]! - counts[p]!;
    }
    if (carriers > 0 && others > 0) this.sites += sites;
    for (const pair of this.pairs) {
      const x = counts[pair.a]! / samples[pair.a]!;
      const y = counts[pair.b]! / samples[pair.b]!;
      pair.differences += sites * (x * (1 - y) + y * (1 - x));
      if (x > 0 && x < 1 && y > 0 && y < 1) pair.shared += sites;
      else if (Math.abs(x - y) === 1) pair.fixed += sites;
    }
  }

  /** In the order of the library's names. S and π are means per locus. */
  statistics(loci: number): number[] {
    const { samples, spectra, pairs, sites } = this;
    const pi = spectra.map((spectrum, p) => {
      const n = samples[p]!;
      return sum(spectrum.map((count, i) => (count * 2 * i * (n - i)) / (n * (n - 1))));
    });
    const classes = SPECTRUM_CLASSES.slice(0, samples.length === 1 ? undefined : 1);
    const within = spectra.flatMap((spectrum, p) => {
      const S = sum(spectrum.subarray(1));
      const shares = classes.map((last, k) => shareOf(sum(spectrum.subarray((classes[k - 1] ?? 0) + 1, last + 1)), S));
      return [S / loci, pi[p]! / loci, tajimaD(samples[p]!, S / loci, pi[p]! / loci), ...shares];
    });
    // f2 is the net divergence. Over the divergence, it is Hudson's F_ST as a ratio of sums.
    const f2 = pairs.map(({ a, b, differences }) => differences - (pi[a]! + pi[b]!) / 2);
    const between = pairs.flatMap(({ differences, shared, fixed }, i) => [
      shareOf(f2[i]!, differences),
      shareOf(shared, sites),
      shareOf(fixed, sites),
    ]);
    const f3 = samples.length === 3 ? [shareOf((f2[1]! + f2[2]! - f2[0]!) / 2, pi[2]!)] : [];
    return [...within, ...between, ...f3];
  }

  variables(): TrialVariable[] {
    return this.spectra.map((spectrum, p) => ({ name: `spectrum${p + 1}`, values: spectrum.slice(1) }));
  }
}
