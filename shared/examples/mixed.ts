// All the data here are simulated, from fixed seeds.
import { indices } from '../matrix.ts';
import type { Example } from './example.ts';

/** Park and Miller's generator, which is plenty for making up a small table. */
function generator(seed: number) {
  let state = seed;
  const uniform = (): number => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const normal = (): number => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  /** A field of unit variance with Matérn correlation of smoothness 1.5, as a sum of random waves. */
  const field = (rho: number): ((x: number, y: number) => number) => {
    const waves = indices(400).map(() => {
      const scale = rho / Math.hypot(normal(), normal(), normal());
      return [scale * normal(), scale * normal(), 2 * Math.PI * uniform()] as const;
    });
    return (x, y) => waves.reduce((sum, [a, b, phase]) => sum + Math.cos(a * x + b * y + phase), 0) / Math.sqrt(200);
  };
  const poisson = (mean: number): number => {
    let count = 0;
    for (let product = uniform(); product > Math.exp(-mean); product *= uniform()) count++;
    return count;
  };
  return { uniform, normal, field, poisson };
}

const csv = (header: string, rows: (string | number)[][]): string =>
  `${header}\n${rows.map((row) => `${row.join()}\n`).join('')}`;

const soil: Example = {
  id: 'soil-carbon',
  title: 'Mapping carbon in the soil',
  description:
    'Kriging 180 soil cores into a map with standard errors, allowing for clay and land use. Simulated data.',
  analysis: {
    kind: 'mixed-model',
    data: 'soil.csv',
    formula: 'carbon ~ clay + use + Matern(1 | east + north)',
    method: 'REML',
    confint: ['clay'],
  },
  files() {
    const { uniform, normal, field } = generator(20_240_611);
    const pattern = field(2.2);
    const rows = indices(180).map(() => {
      const [east, north, clay, use] = [6 * uniform(), 4.5 * uniform(), 10 + 30 * uniform(), Math.floor(3 * uniform())];
      const carbon = 18 + 0.25 * clay + [0, 3, 5][use]! + 4 * pattern(east, north) + 1.5 * normal();
      return [
        east.toFixed(3),
        north.toFixed(3),
        clay.toFixed(1),
        ['arable', 'pasture', 'woodland'][use]!,
        carbon.toFixed(1),
      ];
    });
    return { 'soil.csv': csv('east,north,clay,use,carbon', rows) };
  },
};

const survey: Example = {
  id: 'village-survey',
  title: 'Prevalence of a parasite',
  description:
    'Infections among the people tested in 140 villages, mapped by longitude and latitude. Does altitude matter? Simulated data.',
  analysis: {
    kind: 'mixed-model',
    data: 'villages.csv',
    formula: 'cbind(infected, tested - infected) ~ altitude + Matern(1 | longitude + latitude)',
    family: 'binomial',
    distance: { method: 'EarthChord' },
    fixed: { nu: 1.5 },
    compare: [{ formula: 'cbind(infected, tested - infected) ~ 1 + Matern(1 | longitude + latitude)' }],
  },
  files() {
    const { uniform, field } = generator(19_870_305);
    const pattern = field(2.5);
    const rows = indices(140).map(() => {
      const [longitude, latitude, altitude] = [
        30 + 4 * uniform(),
        -16 + 4 * uniform(),
        Math.round(300 + 1100 * uniform()),
      ];
      const tested = 30 + Math.floor(90 * uniform());
      const risk = 1 / (1 + Math.exp(0.2 + 0.0012 * altitude - pattern(longitude, latitude)));
      return [
        longitude.toFixed(3),
        latitude.toFixed(3),
        altitude,
        tested,
        indices(tested).filter(() => uniform() < risk).length,
      ];
    });
    return { 'villages.csv': csv('longitude,latitude,altitude,tested,infected', rows) };
  },
};

const bees: Example = {
  id: 'bee-visits',
  title: 'Bees on flower strips',
  description:
    'Counts of visits on 16 farms by 8 observers, with crossed random effects and unequal watching times. Simulated data.',
  analysis: {
    kind: 'mixed-model',
    data: 'bees.csv',
    formula: 'visits ~ margin + temperature + offset(log(minutes)) + (1 | farm) + (1 | observer)',
    family: 'poisson',
    confint: ['marginsown'],
    compare: [{ formula: 'visits ~ temperature + offset(log(minutes)) + (1 | farm) + (1 | observer)' }],
  },
  files() {
    const { uniform, normal, poisson } = generator(7_654_321);
    const [farms, observers] = [indices(16).map(() => 0.5 * normal()), indices(8).map(() => 0.3 * normal())];
    const rows = indices(192).map((i) => {
      const [farm, observer, sown] = [Math.floor(i / 12), Math.floor(8 * uniform()), i % 2];
      const [temperature, minutes] = [Math.round(14 + 12 * uniform()), 10 + 5 * Math.floor(3 * uniform())];
      const visits = poisson(
        minutes * Math.exp(-2.2 + 0.5 * sown + 0.05 * temperature + farms[farm]! + observers[observer]!),
      );
      return [`farm ${farm + 1}`, 'ABCDEFGH'[observer]!, sown ? 'sown' : 'grass', temperature, minutes, visits];
    });
    return { 'bees.csv': csv('farm,observer,margin,temperature,minutes,visits', rows) };
  },
};

export const MIXED_EXAMPLES: Example[] = [soil, survey, bees];
