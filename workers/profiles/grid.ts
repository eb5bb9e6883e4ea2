// The profile likelihood on a grid, found by following ridges from node to node.
import { indices, type Matrix, rowOf } from '../../shared/matrix.ts';
import { climb, curvatureAt, derivatives, type Landscape } from '../likelihood/search.ts';
import { apply, cholesky, solveCholesky, submatrix } from '../numerics/linear.ts';
import { argMax, clamp, dot } from '../numerics/summaries.ts';

interface Solution {
  point: Float64Array;
  value: number;
}

/** A solved node is searched again from its neighbours only this near the top, where a plot shows the difference. */
const CAREFUL_DEPTH = 12;
/** Two solutions within this squared distance, in standard deviations, are on one ridge. */
const SAME_RIDGE = 0.25;
/** Each node of a curve is also searched from this many points that give no sign of another ridge. */
const SPARE_STARTS = 3;
const LEAST_GAIN = 2e-3;
/** A node is taken as outside the constraints after this many searches have found no feasible point. */
const MOST_FAILURES = 4;

export class ProfileGrid {
  private readonly landscape: Landscape;
  private readonly axes: number[];
  private readonly nodes: Float64Array[];
  private readonly top: Solution;
  private readonly curvature: Matrix;
  private readonly free: number[];
  /** Per axis: how the free parameters move with it near the top, −C_ff⁻¹ C_fa. */
  private readonly tangents: ArrayLike<number>[];
  private readonly best: (Solution | undefined)[];
  private readonly failures: Uint8Array;
  /** Nodes whose solution has not yet been offered to their neighbours. */
  private readonly waiting = new Set<number>();

  /** `nodes` are ascending positions in the unit box, for each of the `axes`. */
  constructor(landscape: Landscape, top: Float64Array, axes: number[], nodes: Float64Array[]) {
    const size = nodes.reduce((product, { length }) => product * length, 1);
    this.landscape = landscape;
    this.axes = axes;
    this.nodes = nodes;
    this.top = { point: top, value: landscape.likelihood.at(top) };
    this.curvature = curvatureAt(landscape.likelihood, top);
    this.free = indices(top.length).filter((j) => !axes.includes(j));
    const lower = cholesky(submatrix(this.curvature, this.free));
    this.tangents = axes.map((axis) =>
      solveCholesky(
        lower,
        this.free.map((j) => -rowOf(this.curvature, axis)[j]!),
      ),
    );
    this.best = new Array(size).fill(undefined);
    this.failures = new Uint8Array(size);
  }

  /** Log-likelihood ratios, the first axis varying fastest; NaN where the constraints cannot be met. */
  solve(certainStarts: Float64Array[], otherStarts: Float64Array[]): Float32Array {
    for (const start of [this.top.point, ...certainStarts]) this.search(this.nearestNode(start), start);
    this.spread();
    const spare = this.failures.map(() => (this.axes.length === 1 ? SPARE_STARTS : 0));
    for (const start of otherStarts) {
      const node = this.nearestNode(start);
      const known = this.best[node]?.value ?? -Infinity;
      if (spare[node]! > 0 && known > this.top.value - CAREFUL_DEPTH) spare[node]!--;
      // A point that beats the profile beside it lies on a ridge that has been missed.
      else if (this.landscape.likelihood.at(this.moved(start, node)) < known) continue;
      this.search(node, start);
      this.spread();
    }
    for (const node of indices(this.best.length)) {
      if (this.best[node] || this.failures[node]) continue;
      this.search(node, this.top.point);
      this.spread();
    }
    return Float32Array.from(this.best, (solution) => (solution?.value ?? Number.NaN) - this.top.value);
  }

  private stride(k: number): number {
    return k === 0 ? 1 : this.nodes[0]!.length;
  }

  private position(node: number, k: number): number {
    return Math.floor(node / this.stride(k)) % this.nodes[k]!.length;
  }

  private nearestNode(point: Float64Array): number {
    return this.axes.reduce(
      (node, axis, k) => node + this.stride(k) * argMax(this.nodes[k]!.map((at) => -Math.abs(at - point[axis]!))),
      0,
    );
  }

  private neighbours(node: number): number[] {
    return this.axes.flatMap((_, k) =>
      [-1, 1]
        .filter((step) => this.nodes[k]![this.position(node, k) + step] !== undefined)
        .map((step) => node + step * this.stride(k)),
    );
  }

  /** The point brought to a node. `along` makes the free parameters follow, as they do near the top. */
  private moved(from: Float64Array, node: number, along = false): Float64Array {
    const point = from.slice();
    this.axes.forEach((axis, k) => {
      point[axis] = this.nodes[k]![this.position(node, k)]!;
      if (!along) return;
      for (const [i, j] of this.free.entries())
        point[j] = clamp(point[j]! + (point[axis]! - from[axis]!) * this.tangents[k]![i]!, 0, 1);
    });
    return point;
  }

  /** Whether a constraint fails here that no free parameter has a say in. */
  private isHopeless(point: Float64Array): boolean {
    const { region } = this.landscape;
    if (region.contains(point)) return false;
    const margins = region.margins(point);
    const elsewhere = point.map((x, j) => (this.free.includes(j) ? (x + 0.618 * (j + 1)) % 1 : x));
    const otherMargins = region.margins(elsewhere);
    const slopes = derivatives((x) => region.margins(x), point);
    return margins.some(
      (margin, c) => margin >= 0 && margin === otherMargins[c] && this.free.every((j) => rowOf(slopes, j)[c] === 0),
    );
  }

  private search(node: number, from: Float64Array): void {
    const { landscape } = this;
    const known = this.best[node];
    if (!known && this.failures[node]! >= MOST_FAILURES) return;
    const starts = [this.moved(from, node, true), this.moved(from, node)];
    const start = starts[argMax(starts.map((point) => landscape.likelihood.at(point)))]!;
    const found = this.isHopeless(start) ? undefined : climb(landscape, start, this.curvature, this.axes);
    if (!found || !Number.isFinite(found.value)) this.failures[node]!++;
    else if (!known || found.value > known.value + LEAST_GAIN) {
      this.best[node] = found;
      this.waiting.add(node);
    }
  }

  /** On the many nodes of a pair, a search is spared when it would only find the same solution again. */
  private mayBeat(start: Float64Array, known: Solution): boolean {
    const gap = start.map((x, j) => x - known.point[j]!);
    return dot(gap, apply(this.curvature, gap)) > SAME_RIDGE || this.landscape.likelihood.at(start) > known.value;
  }

  /** Offers every new solution to its neighbours, the highest first, until none improves. */
  private spread(): void {
    while (this.waiting.size > 0) {
      const node = [...this.waiting].reduce((a, b) => (this.best[b]!.value > this.best[a]!.value ? b : a));
      this.waiting.delete(node);
      const { point, value } = this.best[node]!;
      for (const next of this.neighbours(node)) {
        const known = this.best[next];
        if (known && value < this.top.value - CAREFUL_DEPTH) continue;
        if (!known || this.axes.length === 1 || this.mayBeat(this.moved(point, next, true), known))
          this.search(next, point);
      }
    }
  }
}
