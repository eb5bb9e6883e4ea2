import type { Model } from '../../shared/likelihood/model.ts';
import type { Surface } from '../../shared/likelihood/surface.ts';
import { densitiesOf, type FittedDensities } from '../density/model.ts';
import { blended } from '../density/trend/blend.ts';
import { GuardedLikelihood } from './guard.ts';
import { Region } from './region.ts';
import type { Landscape } from './search.ts';

export interface GuardedLandscape extends Landscape {
  likelihood: GuardedLikelihood;
}

/** A stored surface made ready for use. Its log-likelihoods lack the surface's `logJacobian`, which cancels in ratios. */
export class FittedSurface {
  readonly densities: FittedDensities;
  readonly region: Region;
  private readonly supportFloor: number;

  constructor(model: Model, surface: Pick<Surface, 'mixtures' | 'density' | 'trend' | 'supportFloor'>) {
    const densities = densitiesOf(surface, model.parameters.length);
    this.densities = surface.trend ? blended(densities, surface.trend) : densities;
    this.region = new Region(model);
    this.supportFloor = surface.supportFloor;
  }

  /** The likelihood of these modelled statistics. */
  landscape(observed: Float64Array): GuardedLandscape {
    const { density, guide } = this.densities;
    return {
      likelihood: new GuardedLikelihood(density.likelihood(observed), guide.support, this.supportFloor),
      region: this.region,
    };
  }
}
