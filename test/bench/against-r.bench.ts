// The forest beside ranger and the mixture beside mclust, each on one thread. Needs r-cran-ranger and r-cran-mclust.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { columnsOf, fromColumns, fromRows, indices, joinColumns, rowOf } from '../../shared/matrix.ts';
import { fitMixture } from '../../workers/density/em.ts';
import { Random } from '../../workers/numerics/random.ts';
import { growForest } from '../../workers/projection/forest.ts';
import { scratchFolder, writeIn } from '../support/cli.ts';
import { average } from '../support/exact-intervals.ts';
import { randomMatrix } from '../support/matrices.ts';
import { printTable } from './measure.ts';

const [TREES, MTRY, COMPONENTS, STEPS] = [300, 7, 20, 40];
const random = new Random(1, 'against R');
const data = randomMatrix(5000, 20);
const target = Float64Array.from(indices(data.rows), (i) => {
  const [a, b, c, d] = rowOf(data, i);
  return Math.sin(2 * a) + b * c + Math.abs(d) + 0.3 * random.normal();
});
const curved = fromRows(
  indices(17_000).map(() => {
    const point = indices(6).map(() => random.normal());
    return [...point, ...point.map((x, j) => x * point[(j + 1) % 6] + 0.5 * random.normal())];
  }),
);

function timed(work) {
  const started = performance.now();
  return { value: work(), seconds: (performance.now() - started) / 1000 };
}

const streams = indices(TREES).map((tree) => new Random(1, 'tree', tree));
const forest = timed(() =>
  growForest({ data, columns: columnsOf(data), target }, { mtry: MTRY, nodeSize: 5 }, streams, 0),
);
const error = average(
  [...target].map((value, i) => (value - forest.value.outOfBagSums[i] / forest.value.outOfBagCounts[i]) ** 2),
);
const mixture = timed(() => fitMixture(curved, { components: COMPONENTS, steps: STEPS }, random));
if (mixture.value.mixture.weights.length !== COMPONENTS)
  throw new Error('A component was dropped, so the fits are not alike.');

const folder = scratchFolder();
const asCsv = (matrix) =>
  indices(matrix.rows)
    .map((i) => `${rowOf(matrix, i)}\n`)
    .join('');
writeIn(folder, 'forest.csv', asCsv(joinColumns(fromColumns([target]), data)));
writeIn(folder, 'mixture.csv', asCsv(curved));
const r = spawnSync('Rscript', [join(import.meta.dirname, 'against-r.R'), folder, TREES, MTRY, COMPONENTS, STEPS], {
  encoding: 'utf8',
});
if (r.status !== 0) throw new Error(`R, with ranger and mclust, is needed: ${r.stderr ?? r.error}`);
const [rangerSeconds, rangerError, mclustSeconds, mclustSteps] = r.stdout.split(' ').map(Number);
printTable(
  ['Measure', 'Sumlik', 'R'],
  [
    ['Forest, seconds', forest.seconds.toFixed(2), rangerSeconds.toFixed(2)],
    ['Forest, out-of-bag squared error', error.toFixed(4), rangerError.toFixed(4)],
    ['Mixture, seconds', mixture.seconds.toFixed(2), mclustSeconds.toFixed(2)],
    ['Mixture, EM steps', STEPS, mclustSteps],
  ],
);
