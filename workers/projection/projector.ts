import type { ForestSettings } from '../../shared/likelihood/settings.ts';
import type { Projector, Regression, Tree } from '../../shared/likelihood/surface.ts';
import {
  columnOf,
  columnsOf,
  fromColumns,
  indices,
  joinColumns,
  type Matrix,
  selectRows,
  thinned,
} from '../../shared/matrix.ts';
import { columnMeanSquares } from '../numerics/least-squares.ts';
import { subtract } from '../numerics/linear.ts';
import { Random } from '../numerics/random.ts';
import { clamp, correlation, maximum, minimum } from '../numerics/summaries.ts';
import { growForest, predictForest } from './forest.ts';
import { type Features, fitRegression, predictRegression } from './regression.ts';

export interface Lesson {
  statistics: Matrix;
  targets: Matrix;
  seed: number;
}

export interface LearntProjector {
  projector: Projector;
  /** Each row's prediction made without that row. In-sample ones would leak θ, and narrow the intervals. */
  heldOut: Matrix;
  /** Per target and statistic: the rise in squared error when the statistic is permuted. */
  importance(): Float64Array[];
}

const MOST_FOREST_ROWS = 30_000;
const IMPORTANCE_TREES = 20;
const PILOT = { rows: 1500, trees: 10, leastGain: 0.03 };

function add(a: Matrix, b: Matrix): Matrix {
  return { ...a, values: a.values.map((value, at) => value + b.values[at]!) };
}

function predictForests(forests: Tree[][], inputs: Matrix): Matrix {
  return fromColumns(forests.map((trees) => predictForest(trees, inputs)));
}

export function predict(projector: Projector, statistics: Matrix): Matrix {
  switch (projector.kind) {
    case 'regression':
      return predictRegression(projector.regression, statistics);
    case 'forest':
      return predictForests(projector.forests, statistics);
    case 'stack': {
      const linear = predictRegression(projector.regression, statistics);
      return add(linear, predictForests(projector.forests, joinColumns(statistics, linear)));
    }
  }
}

function growForests({ statistics, targets, seed }: Lesson, settings: ForestSettings, measuredTrees: number) {
  const taught = thinned(indices(statistics.rows), MOST_FOREST_ROWS);
  const data = selectRows(statistics, taught);
  const columns = columnsOf(data);
  const options = {
    mtry: settings.mtry ?? Math.max(Math.min(3, data.columns), Math.ceil(data.columns / 3)),
    nodeSize: settings.nodeSize,
  };
  const fits = columnsOf(selectRows(targets, taught)).map((target, j) => {
    const streams = indices(settings.trees).map((tree) => new Random(seed, 'tree', j, tree));
    return growForest({ data, columns, target }, options, streams, measuredTrees);
  });
  const heldOut = fits.map(({ trees, outOfBagSums, outOfBagCounts }, j) => {
    const predictions =
      taught.length < statistics.rows ? predictForest(trees, statistics) : new Float64Array(taught.length);
    const fallback = columnOf(targets, j).reduce((total, value) => total + value / targets.rows, 0);
    taught.forEach((row, i) => {
      predictions[row] = outOfBagCounts[i] ? outOfBagSums[i]! / outOfBagCounts[i]! : fallback;
    });
    return predictions;
  });
  return {
    forests: fits.map(({ trees }) => trees),
    heldOut: fromColumns(heldOut),
    importance: fits.map(({ importance }) => importance.map((rise) => rise / Math.max(1, measuredTrees))),
  };
}

export function learnForest(lesson: Lesson, settings: ForestSettings): LearntProjector {
  const { forests, heldOut, importance } = growForests(lesson, settings, IMPORTANCE_TREES);
  return { projector: { kind: 'forest', forests }, heldOut, importance: () => importance };
}

function permutationImportance(regression: Regression, { statistics, targets, seed }: Lesson): Float64Array[] {
  const rows = thinned(indices(statistics.rows), 300);
  const donors = selectRows(statistics, new Random(seed, 'importance').shuffle([...rows]));
  const sample = selectRows(statistics, rows);
  const actual = selectRows(targets, rows);
  const errors = (inputs: Matrix): Float64Array =>
    columnMeanSquares(subtract(predictRegression(regression, inputs), actual));
  const base = errors(sample);
  const rises = indices(sample.columns).map((j) => {
    if (!regression.bases.some(({ statistic }) => statistic === j)) return base.map(() => 0);
    const permuted = sample.values.map((value, at) => (at % sample.columns === j ? donors.values[at]! : value));
    return errors({ ...sample, values: permuted }).map((error, target) => error - base[target]!);
  });
  return indices(targets.columns).map((target) => Float64Array.from(rises, (rise) => rise[target]!));
}

/** A row of extreme leverage can get a wild held-out prediction, which would spoil every later step. */
function withinReach(predictions: Matrix, targets: Matrix): Matrix {
  return fromColumns(
    columnsOf(targets).map((column, j) => {
      const [least, most] = [minimum(column), maximum(column)];
      return columnOf(predictions, j).map((value) => clamp(value, 2 * least - most, 2 * most - least));
    }),
  );
}

export function learnRegression(lesson: Lesson, features: Features): LearntProjector {
  const { regression, heldOut } = fitRegression(features, lesson.statistics, lesson.targets);
  return {
    projector: { kind: 'regression', regression },
    heldOut: withinReach(heldOut, lesson.targets),
    importance: () => permutationImportance(regression, lesson),
  };
}

/** Adds forests on the residuals of a regression, if a small pilot forest finds something left in them. */
export function improveByForest(learnt: LearntProjector, lesson: Lesson, settings: ForestSettings): LearntProjector {
  if (learnt.projector.kind !== 'regression') return learnt;
  // Not the held-out predictions: beside the statistics, their small departures from the fit would give away θ.
  const statistics = joinColumns(lesson.statistics, predictRegression(learnt.projector.regression, lesson.statistics));
  const targets = subtract(lesson.targets, learnt.heldOut);
  const rows = thinned(indices(targets.rows), PILOT.rows);
  const pilot = { ...lesson, statistics: selectRows(statistics, rows), targets: selectRows(targets, rows) };
  const smooth = { ...settings, nodeSize: Math.max(10, settings.nodeSize) };
  const found = growForests(pilot, { ...smooth, trees: PILOT.trees }, 0).heldOut;
  const agreement = indices(targets.columns).map(
    (j) => correlation(columnOf(found, j), columnOf(pilot.targets, j)) || 0,
  );
  if (maximum(agreement) < Math.sqrt(PILOT.leastGain)) return learnt;
  const { forests, heldOut, importance } = growForests({ ...lesson, statistics, targets }, smooth, IMPORTANCE_TREES);
  const before = columnMeanSquares(targets);
  const change = columnMeanSquares(subtract(targets, heldOut)).reduce(
    (total, error, j) => total + Math.log(error / before[j]!),
    0,
  );
  if (!(change < -PILOT.leastGain)) return learnt;
  return {
    projector: { kind: 'stack', regression: learnt.projector.regression, forests },
    heldOut: add(learnt.heldOut, heldOut),
    importance: () => learnt.importance().map((linear, j) => linear.map((rise, s) => rise + importance[j]![s]!)),
  };
}
