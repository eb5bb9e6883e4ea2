import type { Mixture } from '../../shared/likelihood/density.ts';
import { pointToUnit } from '../../shared/likelihood/parameters.ts';
import { fromRows, indices, type Matrix, rowOf, selectRows, zeros } from '../../shared/matrix.ts';
import type { ProposalInput } from '../../shared/tasks/likelihood.ts';
import { drawFrom, MixtureDensity, pooled } from '../density/mixture.ts';
import { scaled } from '../numerics/linear.ts';
import { Random } from '../numerics/random.ts';
import { sobolSequence } from '../numerics/sobol.ts';
import { descendingOrder, quantile } from '../numerics/summaries.ts';
import { FittedSurface } from './fitted.ts';
import { confidenceDrop } from './intervals.ts';
import type { Region } from './region.ts';

/** The shares of a round that explore the whole range, and that go to the interval ends. */
const EXPLORING = 0.04;
const AT_ENDS = 0.15;
/** Below the flat top, points follow the likelihood to the power 1 / TEMPERATURE. */
const TEMPERATURE = 2;
const CANDIDATES_PER_POINT = 8;

const inflated = (mixture: Mixture, factor: number): Mixture => ({
  ...mixture,
  covariances: mixture.covariances.map((covariance) => scaled(covariance, factor)),
});

function drawWithin(region: Region, count: number, draw: () => Float64Array): Matrix {
  return region.collect(count, () => fromRows(indices(256).map(draw)));
}

/** Importance resampling, without replacement, from a proposal that is wider than the target. */
function sampleTempered(
  logTarget: (points: Matrix) => Float64Array,
  proposal: Mixture,
  region: Region,
  count: number,
  random: Random,
): Matrix {
  const candidates = drawWithin(region, Math.max(1000, CANDIDATES_PER_POINT * count), () => drawFrom(proposal, random));
  const logProposal = new MixtureDensity(proposal).atRows(candidates);
  const logWeights = logTarget(candidates).map((value, i) => value - logProposal[i]!);
  const ceiling = quantile(logWeights, 0.95);
  const keys = logWeights.map((logWeight) => Math.min(logWeight, ceiling) - Math.log(random.exponential()));
  return selectRows(candidates, descendingOrder(keys).slice(0, count));
}

/** The next points, in the unit box: most over the top of the likelihood, some at the interval ends, a few anywhere. */
export function propose({ inference: { model, settings }, surface, fit, count, round }: ProposalInput): Matrix {
  const random = new Random(settings.seed, 'propose', round);
  const fitted = new FittedSurface(model, surface);
  const { likelihood, region } = fitted.landscape(surface.observed);
  const { guide } = fitted.densities;
  const posterior = guide.posterior(surface.observed).law;
  const flatAbove = likelihood.at(surface.peaks[0]!) - (settings.targetLR ?? confidenceDrop(settings.level));

  const ends = fit.parameters.flatMap((parameter) =>
    parameter.ends.map(({ point }) => pointToUnit(model.parameters, point)),
  );
  const nearEnds = ends.map((end): Mixture => {
    const merits = posterior.covariances.map((covariance, k) => {
      const component = {
        weights: posterior.weights.slice(k, k + 1),
        means: selectRows(posterior.means, [k]),
        covariances: [covariance],
      };
      return new MixtureDensity(component).at(end);
    });
    return {
      weights: Float64Array.of(1),
      means: fromRows([end]),
      covariances: [posterior.covariances[descendingOrder(merits)[0]!]!],
    };
  });
  const explorers = sobolSequence(region.dimensions, random);
  const exploring = region.collect(Math.floor(EXPLORING * count), () => explorers(256));
  const around = ends.length > 0 ? pooled(nearEnds) : undefined;
  const atEnds = around
    ? drawWithin(region, Math.floor(AT_ENDS * count), () => drawFrom(around, random))
    : zeros(0, region.dimensions);
  const onTop = sampleTempered(
    (points) => likelihood.atRows(points).map((value) => Math.min(0, value - flatAbove) / TEMPERATURE),
    pooled([inflated(posterior, 2), inflated(posterior, 3), inflated(guide.support.mixture, 1.5)]),
    region,
    count - exploring.rows - atEnds.rows,
    random,
  );
  const points = [onTop, atEnds, exploring].flatMap((part) => indices(part.rows).map((i) => rowOf(part, i)));
  return fromRows(random.shuffle(points));
}
