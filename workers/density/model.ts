import type { Mixture } from '../../shared/likelihood/density.ts';
import type { Surface } from '../../shared/likelihood/surface.ts';
import { indices } from '../../shared/matrix.ts';
import type { Random } from '../numerics/random.ts';
import { KrigedModel } from '../replicated/model.ts';
import { FLOW_ERROR_PER_SPREAD, FlowModel } from './flow/model.ts';
import { conditioner, drawFrom, type LogDensity, MixtureDensity, marginal, pooled } from './mixture.ts';
import { POOL_ERROR_PER_SPREAD } from './pool.ts';

/** A fitted law of the modelled statistics t given the parameters θ, which lie in the unit box. */
export interface DensityModel {
  /** θ ↦ log f(t | θ). */
  likelihood(statistics: Float64Array): LogDensity;
  /** Draws t from f(t | θ). */
  draw(parameters: Float64Array, random: Random): Float64Array;
}

/** f(t | θ) = f(θ, t) / q(θ), where q is the marginal of the same mixture: this cancels the design. */
export class MixtureModel implements DensityModel {
  /** q(θ): where the fitted simulations lie. */
  readonly support: MixtureDensity;
  /** f(θ | t), with log f(t). */
  readonly posterior: ReturnType<typeof conditioner>;
  private readonly mixture: Mixture;
  private givenParameters: ReturnType<typeof conditioner> | undefined;

  constructor(mixture: Mixture, parameters: number) {
    this.mixture = mixture;
    this.support = new MixtureDensity(marginal(mixture, indices(parameters)));
    this.posterior = conditioner(mixture, indices(mixture.means.columns).slice(parameters));
  }

  likelihood(statistics: Float64Array): LogDensity {
    const { law, logDensity } = this.posterior(statistics);
    const posterior = new MixtureDensity(law);
    const supportGradient = new Float64Array(law.means.columns);
    return {
      at: (point, gradient) => {
        const value = logDensity + posterior.at(point, gradient) - this.support.at(point, supportGradient);
        if (gradient) for (let j = 0; j < gradient.length; j++) gradient[j]! -= supportGradient[j]!;
        return value;
      },
      atRows: (points) => {
        const logSupport = this.support.atRows(points);
        return posterior.atRows(points).map((value, i) => logDensity + value - logSupport[i]!);
      },
    };
  }

  draw(parameters: Float64Array, random: Random): Float64Array {
    this.givenParameters ??= conditioner(this.mixture, indices(parameters.length));
    return drawFrom(this.givenParameters(parameters).law, random);
  }
}

export interface FittedDensities {
  /** The pooled mixture, which guides searches and proposals. */
  guide: MixtureModel;
  /** What gives the likelihood. */
  density: DensityModel;
  /** Fits to reweighted rows, whose disagreement measures the error of `density`. */
  replicates(): DensityModel[];
  /** The error of `density` over the standard deviation among the replicates. */
  errorPerSpread: number;
}

export function densitiesOf(
  { mixtures, density }: Pick<Surface, 'mixtures' | 'density'>,
  parameters: number,
): FittedDensities {
  const guide = new MixtureModel(pooled(mixtures), parameters);
  switch (density.kind) {
    case 'mixture':
      return {
        guide,
        density: guide,
        errorPerSpread: POOL_ERROR_PER_SPREAD,
        replicates: () => mixtures.map((mixture) => new MixtureModel(mixture, parameters)),
      };
    case 'flow':
      return {
        guide,
        density: new FlowModel(density),
        errorPerSpread: FLOW_ERROR_PER_SPREAD,
        // Flows that stop early can all err alike, which only a fit of another kind shows.
        replicates: () => [
          guide,
          ...density.members.map((weights) => new FlowModel({ ...density, members: [weights] })),
        ],
      };
    case 'kriged': {
      const kriged = new KrigedModel(density, mixtures[0]!);
      return { guide, density: kriged, errorPerSpread: 1, replicates: () => kriged.replicates() };
    }
  }
}
