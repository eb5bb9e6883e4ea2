// The data of these examples were simulated by the models themselves, at the values that the descriptions give.
import type { Example } from './example.ts';

const COUNTS = [
  0, 0, 5, 160, 0, 0, 0, 61, 7, 173, 0, 0, 0, 7, 212, 0, 0, 0, 5, 219, 0, 0, 0, 0, 87, 1, 32, 63, 0, 13, 141, 0, 2, 50,
  25, 132, 0, 0, 1, 99, 0, 7, 174, 0, 0, 2, 49, 8, 194, 0, 0, 0, 1, 91, 4, 54, 15, 42, 11, 124, 0, 0, 19, 93, 1, 18,
  159, 0, 0, 1, 35, 74, 2, 132, 0, 6, 91, 1, 34, 68, 1, 65, 6, 213, 0, 0, 0, 0, 4, 59, 6, 198, 0, 0, 0, 14, 122, 0, 1,
  160,
];
const PREY = [66, 88, 110, 129, 143, 134, 117, 67, 33, 14, 10, 7, 4, 7, 8, 13, 20, 25, 38, 52, 75, 104, 154, 228];
const PREDATORS = [
  55, 58, 61, 73, 100, 151, 176, 206, 198, 177, 151, 113, 85, 65, 55, 39, 35, 28, 21, 18, 22, 25, 34, 49,
];

export const LIBRARY_EXAMPLES: Example[] = [
  {
    id: 'ricker',
    title: 'Boom and crash',
    description:
      'A chaotic Ricker population, counted for 100 generations. Simulated with log_r = 3.8, sigma = 0.3 and phi = 10.',
    analysis: {
      kind: 'summary-likelihood',
      simulator: { kind: 'builtin', model: 'ricker' },
      observedData: 'counts.csv',
    },
    files: () => ({ 'counts.csv': `count\n${COUNTS.join('\n')}\n` }),
  },
  {
    id: 'lotka-volterra',
    title: 'Predators and prey',
    description:
      'Three rates from 24 censuses of two species. Simulated with birth = 1, predation = 0.01 and death = 0.6.',
    analysis: {
      kind: 'summary-likelihood',
      simulator: { kind: 'builtin', model: 'lotka-volterra' },
      observedData: 'censuses.csv',
    },
    files: () => ({ 'censuses.csv': `prey,predators\n${PREY.map((prey, i) => `${prey},${PREDATORS[i]}\n`).join('')}` }),
  },
  {
    id: 'split',
    title: 'When did two populations split?',
    description:
      'A coalescent model of 100 loci in two populations. Simulated with theta = 3, size2 = 0.5, past_size = 1.5 and time = 0.2.',
    analysis: {
      kind: 'summary-likelihood',
      simulator: { kind: 'builtin', model: 'split' },
      constants: { loci: 100, n1: 20, n2: 20 },
      observed: {
        S_pop1: 13.11,
        pi_pop1: 3.8093,
        TajimaD_pop1: 0.11198,
        sfs_1_pop1: 0.25934,
        S_pop2: 8.83,
        pi_pop2: 2.8523,
        TajimaD_pop2: 0.50054,
        sfs_1_pop2: 0.18347,
        Fst_12: 0.37823,
        shared_12: 0.18493,
        fixed_12: 0.012293,
      },
    },
  },
];
