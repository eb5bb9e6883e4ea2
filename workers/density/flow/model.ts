import { InputError } from '../../../shared/errors.ts';
import { indices, type Matrix, rowOf } from '../../../shared/matrix.ts';
import type { FlowDensity } from '../../../shared/surfaces/flow.ts';
import { apply, invertLower } from '../../numerics/linear.ts';
import type { Random } from '../../numerics/random.ts';
import { logSumExp, sum } from '../../numerics/summaries.ts';
import type { LogDensity } from '../mixture.ts';
import type { DensityModel } from '../model.ts';
import { Flow } from './flow.ts';

/** test/bench/surfaces.bench.ts sets the errors that this gives beside the actual ones. */
export const FLOW_ERROR_PER_SPREAD = 1;

/**
 * The average of flows. In a joint flow the parameters come first, so its leading block is a flow of the parameters
 * alone. Dividing by that one, and not by a second fit, cancels the design exactly and leaves the other columns' terms.
 */
export class FlowModel implements DensityModel {
  private readonly flows: Flow[];
  private readonly whitening: FlowDensity['whitening'];
  private readonly inverseRoot: Matrix;

  constructor({ shape, whitening, members }: FlowDensity) {
    if (shape.transforms * shape.hiddenLayers * shape.width * shape.columns > members[0]!.length * shape.hiddenLayers)
      throw new InputError('The project is damaged: its stored flow has too few weights. Fit the likelihood again.');
    this.flows = members.map((weights) => new Flow(shape, weights));
    this.whitening = whitening;
    this.inverseRoot = invertLower(whitening.root);
  }

  likelihood(statistics: Float64Array): LogDensity {
    const { flows, inverseRoot } = this;
    const { columns } = inverseRoot;
    const p = columns - statistics.length;
    const logScale =
      sum(statistics.map((_, j) => Math.log(rowOf(inverseRoot, p + j)[p + j]!))) - Math.log(flows.length);
    const row = new Float64Array(columns);
    row.set(statistics, p);
    const slopes = flows.map(() => new Float64Array(columns));
    const at = (point: Float64Array, gradient?: Float64Array): number => {
      row.set(point);
      const white = this.whitened(row);
      const values = flows.map((flow, m) => flow.logDensity(white, p, gradient && slopes[m]));
      const total = logSumExp(values);
      gradient?.fill(0);
      for (let m = 0; gradient && m < flows.length; m++) {
        const share = Math.exp(values[m]! - total);
        for (let i = 0; i < columns; i++)
          for (let j = 0; j < p; j++) gradient[j]! += share * slopes[m]![i]! * inverseRoot.values[i * columns + j]!;
      }
      return total + logScale;
    };
    return { at, atRows: (points) => Float64Array.from(indices(points.rows), (i) => at(rowOf(points, i))) };
  }

  draw(parameters: Float64Array, random: Random): Float64Array {
    const { centre, root } = this.whitening;
    const p = parameters.length;
    const row = centre.slice();
    row.set(parameters);
    const flow = this.flows[random.below(this.flows.length)]!;
    const noise = indices(row.length - p).map(() => random.normal());
    const white = flow.fromNoise(this.whitened(row).subarray(0, p), noise);
    return apply(root, white)
      .map((value, j) => value + centre[j]!)
      .slice(p);
  }

  private whitened(row: Float64Array): Float64Array {
    return apply(
      this.inverseRoot,
      row.map((value, j) => value - this.whitening.centre[j]!),
    );
  }
}
