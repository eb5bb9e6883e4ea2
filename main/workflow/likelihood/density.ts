import type { Density } from '../../../shared/likelihood/density.ts';
import type { Surface } from '../../../shared/likelihood/surface.ts';
import type { FitInput, Prepared } from '../../../shared/tasks/likelihood.ts';
import type { Job } from '../job.ts';

/** The density that gives the likelihood. Mixtures are fitted in any case, so they need nothing more. */
export async function trainDensity(
  _job: Job,
  _input: FitInput,
  _prepared: Prepared,
  _earlier?: Surface,
): Promise<Density> {
  return { kind: 'mixture' };
}
