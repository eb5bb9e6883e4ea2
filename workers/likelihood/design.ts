import { InputError } from '../../shared/errors.ts';
import type { DesignSettings } from '../../shared/likelihood/settings.ts';
import { indices, type Matrix, selectRows, zeros } from '../../shared/matrix.ts';
import { formatCount } from '../../shared/text.ts';
import type { Random } from '../numerics/random.ts';
import { sobolSequence } from '../numerics/sobol.ts';
import { argMax } from '../numerics/summaries.ts';
import type { Region } from './region.ts';

/** A larger grid is sampled and not built whole. */
const MOST_CELLS = 50_000;

/** From the last point, repeatedly adds the one farthest from those chosen. Each axis is measured in its own spacing. */
function maxMinSubset({ rows, columns, values }: Matrix, spacings: number[], count: number): number[] {
  const nearest = new Float64Array(rows).fill(Infinity);
  const chosen = [rows - 1];
  while (chosen.length < count) {
    const last = chosen.at(-1)!;
    for (let i = 0; i < rows; i++) {
      let distance = 0;
      for (let j = 0; j < columns; j++)
        distance += ((values[i * columns + j]! - values[last * columns + j]!) / spacings[j]!) ** 2;
      if (distance < nearest[i]!) nearest[i] = distance;
    }
    chosen.push(argMax(nearest));
  }
  return chosen;
}

function nodesPerAxis({ steps }: DesignSettings, dimensions: number, count: number): number[] {
  const given = [steps ?? Math.max(2, Math.ceil(count ** (1 / dimensions) - 1e-9))].flat();
  if (given.length === dimensions) return given;
  if (given.length === 1) return indices(dimensions).map(() => given[0]!);
  throw new InputError(`The grid’s “steps” has ${given.length} values, but there are ${dimensions} parameters.`);
}

/** Infusion's `init_grid`: a jittered product grid, thinned to at most `count` points. */
export function jitteredGrid(dimensions: number, count: number, settings: DesignSettings, random: Random): Matrix {
  const { jitterFac, maxmin } = settings;
  const nodes = nodesPerAxis(settings, dimensions, count);
  const spacings = nodes.map((g) => 1 / (g - 1 + 2 * jitterFac));
  const cells = nodes.reduce((product, g) => product * g, 1);
  const grid = zeros(Math.min(cells, Math.max(MOST_CELLS, count)), dimensions);
  for (let i = 0; i < grid.rows; i++) {
    for (let j = 0, rest = i; j < dimensions; rest = Math.floor(rest / nodes[j++]!)) {
      const node = grid.rows === cells ? rest % nodes[j]! : random.below(nodes[j]!);
      grid.values[i * dimensions + j] = Math.min(1, spacings[j]! * (node + 2 * jitterFac * random.uniform()));
    }
  }
  if (grid.rows <= count) return grid;
  if (maxmin && grid.rows * count > 2e9) {
    throw new InputError(
      `Max-min selection of ${formatCount(count)} points would take too long. Turn it off, or use the default design.`,
    );
  }
  return selectRows(
    grid,
    maxmin ? maxMinSubset(grid, spacings, count) : random.shuffle(indices(grid.rows), count).slice(0, count),
  );
}

/** `count` points spread over the region, in the unit box. */
export function spaceFillingDesign(region: Region, count: number, settings: DesignSettings, random: Random): Matrix {
  const next = sobolSequence(region.dimensions, random);
  const sobol = region.collect(count, () => next(Math.max(count, 1024)));
  if (settings.kind === 'sobol') return sobol;
  // Reaching here has shown, cheaply, that the constraints can be met.
  return region.collect(count, () => {
    const grid = jitteredGrid(region.dimensions, count, settings, random);
    return selectRows(grid, random.shuffle(indices(grid.rows)));
  });
}
