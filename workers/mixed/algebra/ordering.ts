import { InputError } from '../../../shared/errors.ts';
import { indices } from '../../../shared/matrix.ts';
import { MIXED_LIMITS } from '../../../shared/mixed/limits.ts';
import { formatCount } from '../../../shared/text.ts';
import type { Pattern } from './blocks.ts';

/** Once every node touches this share of the others, the dense kernels are quicker than sparse elimination. */
const DENSE_SHARE = 0.12;

export interface Elimination {
  /** The nodes in their new order: those eliminated one by one, then the dense remainder. */
  order: number[];
  /** For each node eliminated one by one, its neighbours at that time: the pattern of its column in the factor. */
  reaches: Int32Array[];
}

function neighbourLists(size: number, patterns: readonly Pattern[]): Int32Array[] {
  const lists = indices(size).map((): number[] => []);
  for (const { rows, columns } of patterns) {
    rows.forEach((i, k) => {
      const j = columns[k]!;
      if (i === j) return;
      lists[i]!.push(j);
      lists[j]!.push(i);
    });
  }
  return lists.map((list) => Int32Array.from(new Set(list)));
}

/** A fill-reducing order by multiple minimum degree: each round eliminates unconnected nodes of nearly least degree. */
export function minimumDegree(size: number, patterns: readonly Pattern[]): Elimination {
  const neighbours = neighbourLists(size, patterns);
  const order: number[] = [];
  const gone = new Uint8Array(size);
  const touchedIn = new Int32Array(size);
  const seen = new Float64Array(size);
  const merged = new Int32Array(size);
  let remaining = indices(size);
  let entries = neighbours.reduce((total, list) => total + list.length, 0);
  let stamp = 0;
  for (let round = 1; remaining.length > 0; round++) {
    const degree = (node: number): number => neighbours[node]!.length;
    const least = remaining.reduce((lowest, node) => Math.min(lowest, degree(node)), size);
    if (least > DENSE_SHARE * remaining.length) break;
    const touched: number[] = [];
    const candidates = remaining.filter((node) => degree(node) <= 1.3 * least + 1);
    for (const node of candidates.sort((a, b) => degree(a) - degree(b))) {
      if (touchedIn[node] === round) continue;
      gone[node] = 1;
      order.push(node);
      for (const other of neighbours[node]!) {
        if (touchedIn[other] !== round) touched.push(other);
        touchedIn[other] = round;
      }
    }
    for (const node of touched) {
      let count = 0;
      seen[node] = ++stamp;
      for (const other of neighbours[node]!) {
        const through = gone[other] ? neighbours[other]! : undefined;
        for (let k = 0; k < (through ? through.length : 1); k++) {
          const reached = through ? through[k]! : other;
          if (seen[reached] !== stamp) merged[count++] = reached;
          seen[reached] = stamp;
        }
      }
      entries += count - degree(node);
      neighbours[node] = merged.slice(0, count);
      if (entries > 2 * MIXED_LIMITS.sparseEntries)
        throw new InputError(
          `This model is too large for memory: its random effects are linked in more than ${formatCount(MIXED_LIMITS.sparseEntries)} pairs, which is the limit.`,
        );
    }
    remaining = remaining.filter((node) => !gone[node]);
  }
  return { reaches: order.map((node) => neighbours[node]!), order: order.concat(remaining) };
}
