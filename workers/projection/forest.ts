// Regression forests of extremely randomised trees, grown on subsamples without replacement.
import type { Tree } from '../../shared/likelihood/surface.ts';
import type { Matrix } from '../../shared/matrix.ts';
import type { Random } from '../numerics/random.ts';

const IN_BAG_SHARE = 0.632;

export interface TreeOptions {
  /** Variables tried at each split. */
  mtry: number;
  /** Nodes of this many rows or fewer are not split. */
  nodeSize: number;
}

export interface ForestFit {
  trees: Tree[];
  /** Per row: the sum of the predictions of the trees that did not see it, and their number. */
  outOfBagSums: Float64Array;
  outOfBagCounts: Int32Array;
  /** Per variable: the rise in out-of-bag squared error when it is permuted, summed over the trees that measured it. */
  importance: Float64Array;
}

class TreeGrower {
  private readonly columns: Float64Array[];
  private readonly target: Float64Array;
  private readonly options: TreeOptions;
  private readonly nodeValues: Float64Array;
  private readonly nodeTargets: Float64Array;
  private readonly nodes: Tree;
  /** Per node: where its rows start and end in the sample. */
  private readonly extents: Int32Array;

  constructor(columns: Float64Array[], target: Float64Array, options: TreeOptions) {
    const mostNodes = 2 * target.length + 1;
    this.columns = columns;
    this.target = target;
    this.options = options;
    this.nodeValues = new Float64Array(target.length);
    this.nodeTargets = new Float64Array(target.length);
    this.nodes = {
      variable: new Int32Array(mostNodes),
      cut: new Float64Array(mostNodes),
      left: new Int32Array(mostNodes),
    };
    this.extents = new Int32Array(2 * mostNodes);
  }

  grow(sample: Int32Array, random: Random): Tree {
    const { variable, cut, left } = this.nodes;
    const { extents } = this;
    const candidates = Int32Array.from(this.columns.keys());
    extents.set([0, sample.length]);
    let count = 1;
    for (let node = 0; node < count; node++) {
      const start = extents[2 * node]!;
      const end = extents[2 * node + 1]!;
      this.chooseSplit(node, sample, start, end, candidates, random);
      left[node] = 0;
      if (variable[node]! < 0) continue;
      const column = this.columns[variable[node]!]!;
      const threshold = cut[node]!;
      let middle = start;
      for (let i = start; i < end; i++) {
        const row = sample[i]!;
        sample[i] = sample[middle]!;
        sample[middle] = row;
        middle += +(column[row]! <= threshold);
      }
      left[node] = count;
      extents[2 * count] = start;
      extents[2 * count + 1] = middle;
      extents[2 * count + 2] = middle;
      extents[2 * count + 3] = end;
      count += 2;
    }
    return { variable: variable.slice(0, count), cut: cut.slice(0, count), left: left.slice(0, count) };
  }

  /** One uniform cut per candidate; the one that most reduces the variance wins. Without any, the node is a leaf. */
  private chooseSplit(
    node: number,
    sample: Int32Array,
    start: number,
    end: number,
    candidates: Int32Array,
    random: Random,
  ): void {
    const { nodeValues, nodeTargets, nodes, target } = this;
    const size = end - start;
    let total = 0;
    for (let i = 0; i < size; i++) {
      nodeTargets[i] = target[sample[start + i]!]!;
      total += nodeTargets[i]!;
    }
    nodes.variable[node] = -1;
    nodes.cut[node] = total / size;
    if (size <= this.options.nodeSize) return;
    let bestScore = -Infinity;
    for (let tried = 0; tried < this.options.mtry; tried++) {
      const position = tried + (random.uint32() % (candidates.length - tried));
      const candidate = candidates[position]!;
      candidates[position] = candidates[tried]!;
      candidates[tried] = candidate;
      const column = this.columns[candidate]!;
      let least = Infinity;
      let most = -Infinity;
      for (let i = 0; i < size; i++) {
        const value = column[sample[start + i]!]!;
        nodeValues[i] = value;
        if (value < least) least = value;
        if (value > most) most = value;
      }
      const threshold = least + ((most - least) * random.uint32()) / 2 ** 32;
      let leftSize = 0;
      let leftTotal = 0;
      for (let i = 0; i < size; i++) {
        const goesLeft = +(nodeValues[i]! <= threshold);
        leftSize += goesLeft;
        leftTotal += goesLeft * nodeTargets[i]!;
      }
      if (leftSize === size) continue;
      const score = (leftTotal * leftTotal) / leftSize + (total - leftTotal) ** 2 / (size - leftSize);
      if (score > bestScore) {
        bestScore = score;
        nodes.variable[node] = candidate;
        nodes.cut[node] = threshold;
      }
    }
  }
}

/** The prediction for a row, with the variable `swapped` taken from the row `donor`. */
function predictRow(
  { variable, cut, left }: Tree,
  { columns, values }: Matrix,
  row: number,
  swapped = -1,
  donor = 0,
): number {
  let node = 0;
  for (let j = variable[0]!; j >= 0; j = variable[node]!) {
    node = left[node]! + +(values[(j === swapped ? donor : row) * columns + j]! > cut[node]!);
  }
  return cut[node]!;
}

const IMPORTANCE_ROWS = 500;

function addImportance(
  importance: Float64Array,
  tree: Tree,
  data: Matrix,
  target: Float64Array,
  unseen: Int32Array,
): void {
  const count = Math.min(IMPORTANCE_ROWS, unseen.length);
  // The unseen rows are in random order, so each one's neighbour is a random donor.
  const error = (swapped: number): number => {
    let total = 0;
    for (let i = 0; i < count; i++) {
      total += (predictRow(tree, data, unseen[i]!, swapped, unseen[(i + 1) % count]!) - target[unseen[i]!]!) ** 2;
    }
    return total / count;
  };
  const base = error(-1);
  for (let j = 0; j < data.columns; j++) importance[j]! += error(j) - base;
}

/** Grows a tree for each random stream; the first `measuredTrees` also measure importance. `columns` are those of `data`. */
export function growForest(
  { data, columns, target }: { data: Matrix; columns: Float64Array[]; target: Float64Array },
  options: TreeOptions,
  streams: Random[],
  measuredTrees: number,
): ForestFit {
  const grower = new TreeGrower(columns, target, { ...options, mtry: Math.min(options.mtry, data.columns) });
  const inBag = Math.ceil(IN_BAG_SHARE * data.rows);
  const outOfBagSums = new Float64Array(data.rows);
  const outOfBagCounts = new Int32Array(data.rows);
  const importance = new Float64Array(data.columns);
  const rows = new Int32Array(data.rows);
  const trees = streams.map((random, position) => {
    for (let i = 0; i < rows.length; i++) rows[i] = i;
    const unseen = random.shuffle(rows, data.rows - inBag).subarray(0, data.rows - inBag);
    const tree = grower.grow(rows.subarray(unseen.length), random);
    for (let i = 0; i < unseen.length; i++) {
      const row = unseen[i]!;
      outOfBagSums[row]! += predictRow(tree, data, row);
      outOfBagCounts[row]!++;
    }
    if (position < measuredTrees) addImportance(importance, tree, data, target, unseen);
    return tree;
  });
  return { trees, outOfBagSums, outOfBagCounts, importance };
}

export function predictForest(trees: readonly Tree[], data: Matrix): Float64Array {
  const totals = new Float64Array(data.rows);
  for (const tree of trees) for (let i = 0; i < data.rows; i++) totals[i]! += predictRow(tree, data, i);
  return totals.map((total) => total / trees.length);
}
