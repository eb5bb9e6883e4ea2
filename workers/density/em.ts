import type { Mixture } from '../../shared/likelihood/density.ts';
import { columnOf, fromRows, indices, type Matrix, rowOf, selectRows, zeros } from '../../shared/matrix.ts';
import { mixturePass, multiply, quadraticFeatureCount } from '../kernels/dense.ts';
import { centred, identity, transpose } from '../numerics/linear.ts';
import type { Random } from '../numerics/random.ts';
import { dot, maximum, sum } from '../numerics/summaries.ts';
import { type Whitening, whitened, whiteningOf } from '../numerics/whitening.ts';
import { naturalParameters } from './mixture.ts';

export interface EmOptions {
  components: number;
  steps: number;
  /** One per row; 1 by default. */
  weights?: Float64Array;
}

/** Each component is given this share of the overall covariance as if from one more row, so none can collapse. */
const COVARIANCE_PRIOR = 0.01;

/** Random rows as centres, in whitened space. */
function randomStart(data: Matrix, components: number, random: Random): Mixture {
  const centres = random.shuffle(indices(data.rows), components).slice(0, components);
  return {
    weights: new Float64Array(components).fill(1 / components),
    means: selectRows(data, centres),
    covariances: centres.map(() => identity(data.columns, 0.5)),
  };
}

/** The M step. A component left with too few rows to have a covariance is dropped. */
function fromMoments(moments: Matrix, d: number): Mixture {
  const counts = rowOf(moments, 0);
  const leastCount = Math.min(2 * d + 2, maximum(counts));
  const kept = indices(moments.columns)
    .filter((k) => counts[k]! >= leastCount)
    .map((k) => columnOf(moments, k));
  const total = sum(kept.map((column) => column[0]!));
  const means = fromRows(kept.map((column) => column.slice(1, d + 1).map((value) => value / column[0]!)));
  const covariances = kept.map((column, k) => {
    const mean = rowOf(means, k);
    const covariance = zeros(d, d);
    for (let i = 0, at = d + 1; i < d; i++) {
      for (let j = 0; j <= i; j++) {
        const value = (column[at++]! + (i === j ? COVARIANCE_PRIOR : 0)) / column[0]! - mean[i]! * mean[j]!;
        covariance.values[i * d + j] = value;
        covariance.values[j * d + i] = value;
      }
    }
    return covariance;
  });
  return { weights: Float64Array.from(kept, (column) => column[0]! / total), means, covariances };
}

function unwhitened({ weights, means, covariances }: Mixture, { centre, root }: Whitening): Mixture {
  const rootTransposed = transpose(root);
  return {
    weights,
    means: centred(
      multiply(means, rootTransposed),
      centre.map((value) => -value),
    ),
    covariances: covariances.map((covariance) => multiply(multiply(root, covariance), rootTransposed)),
  };
}

/** Fits a mixture by EM from a random start. `aic` compares fits to the same data. */
export function fitMixture(data: Matrix, options: EmOptions, random: Random): { mixture: Mixture; aic: number } {
  const whitening = whiteningOf(data);
  const white = whitened(data, whitening);
  const weights = options.weights ?? new Float64Array(data.rows).fill(1);
  let mixture = randomStart(white, options.components, random);
  let logLikelihood = Number.NaN;
  for (let step = 0; step < options.steps; step++) {
    const { logDensities, moments } = mixturePass(white, naturalParameters(mixture), weights);
    logLikelihood = dot(logDensities, weights);
    mixture = fromMoments(moments, data.columns);
  }
  const freeParameters = mixture.weights.length * quadraticFeatureCount(data.columns) - 1;
  return { mixture: unwhitened(mixture, whitening), aic: 2 * (freeParameters - logLikelihood) };
}
