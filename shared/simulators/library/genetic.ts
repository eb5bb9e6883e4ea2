// Units are those of ms: N is the present size of the first population, and time runs in 4N generations.
import type { CoalescentEntry, LibraryParameter } from './entry.ts';

/** The classes of the folded spectrum: each holds the minor-allele counts up to its number. Commoner ones are the rest. */
export const SPECTRUM_CLASSES = [1, 2, 4, 8];
const CLASS_NAMES = ['sfs_1', 'sfs_2', 'sfs_3to4', 'sfs_5to8'];

/** The pairs of populations, in the order of the statistics. */
export function populationPairs(populations: number): [number, number][] {
  const all: [number, number][] = [
    [0, 1],
    [0, 2],
    [1, 2],
  ];
  return all.filter(([, second]) => second < populations);
}

function statisticNames(populations: number): string[] {
  if (populations === 1) return ['S', 'pi', 'TajimaD', ...CLASS_NAMES];
  const within = [1, 2, 3]
    .slice(0, populations)
    .flatMap((population) => ['S', 'pi', 'TajimaD', 'sfs_1'].map((name) => `${name}_pop${population}`));
  const between = populationPairs(populations).flatMap(([a, b]) =>
    ['Fst', 'shared', 'fixed'].map((name) => `${name}_${a + 1}${b + 1}`),
  );
  return [...within, ...between, ...(populations === 3 ? ['f3'] : [])];
}

const theta: LibraryParameter = {
  name: 'theta',
  meaning: '4Nμ per locus',
  lower: 0.2,
  upper: 100,
  scale: 'log',
  example: 3,
};

function sampled(samples: string[]): Omit<CoalescentEntry, 'title' | 'description' | 'parameters'> {
  const of = (i: number): string => (samples.length > 1 ? ` from population ${i + 1}` : '');
  return {
    field: 'Population genetics',
    reference: 'Hudson (2002), Bioinformatics 18: 337–338.',
    data: `Output of ms, or a VCF file${samples.length > 1 ? ' with a table of individuals and their populations' : ''}.`,
    samples,
    statistics: statisticNames(samples.length),
    constants: [
      { name: 'loci', meaning: 'Number of unlinked loci', value: 100 },
      ...samples.map((name, i) => ({ name, meaning: `Gene copies sampled${of(i)}`, value: 20 })),
    ],
    variables: samples.map((_, i) => ({ name: `spectrum${i + 1}`, title: `Sites${of(i)}`, style: 'spectrum' })),
  };
}

export const sizeChange: CoalescentEntry = {
  ...sampled(['n']),
  title: 'Coalescent: a change of size',
  description: 'One population that grew or shrank at once, some time ago.',
  parameters: [
    theta,
    { name: 'past_size', meaning: 'Size before the change, over N', lower: 0.02, upper: 20, scale: 'log', example: 4 },
    {
      name: 'time',
      meaning: 'Age of the change, in 4N generations',
      lower: 0.02,
      upper: 2,
      scale: 'log',
      example: 0.2,
    },
  ],
};

export const split: CoalescentEntry = {
  ...sampled(['n1', 'n2']),
  title: 'Coalescent: a split',
  description: 'Two populations that came from one, and have exchanged no genes since.',
  parameters: [
    theta,
    { name: 'size2', meaning: 'Size of population 2, over N', lower: 0.1, upper: 10, scale: 'log', example: 0.5 },
    { name: 'past_size', meaning: 'Size of their ancestor, over N', lower: 0.1, upper: 10, scale: 'log', example: 1.5 },
    { name: 'time', meaning: 'Age of the split, in 4N generations', lower: 0.01, upper: 2, scale: 'log', example: 0.2 },
  ],
};

export const admixture: CoalescentEntry = {
  ...sampled(['n1', 'n2', 'n3']),
  title: 'Coalescent: an admixture',
  description: 'Populations 1 and 2 split, and later founded population 3 together. All have the same size.',
  parameters: [
    theta,
    { name: 'share', meaning: 'Share of the founders from population 1', lower: 0, upper: 1, example: 0.3 },
    {
      name: 'mix_time',
      meaning: 'Age of the admixture, in 4N generations',
      lower: 0.005,
      upper: 0.5,
      scale: 'log',
      example: 0.05,
    },
    {
      name: 'split_time',
      meaning: 'Age of the split, in 4N generations',
      lower: 0.05,
      upper: 2,
      scale: 'log',
      example: 0.5,
    },
  ],
  constraints: ['mix_time < split_time'],
};
