import { InputError } from '../../shared/errors.ts';
import type { Answers, PointAnswer, Questions } from '../../shared/follow-ups/answers.ts';
import { pointFromUnit } from '../../shared/likelihood/parameters.ts';
import type { Reduction } from '../../shared/likelihood/surface.ts';
import type { Warning } from '../../shared/problems.ts';
import type { Fit } from '../../shared/tasks/follow-ups.ts';
import { isImplausible } from '../likelihood/outside.ts';
import { Random } from '../numerics/random.ts';
import { reduceObservation } from '../projection/reduction.ts';
import { inRegime } from '../projection/regime.ts';
import type { Report } from '../serve.ts';
import { Summit } from './summit.ts';

/** Whether other data lead beyond the simulations that were fitted for the analysis's own. */
function isOutOfReach(summit: Summit, observed: Float64Array): boolean {
  const { fit, fitted, top } = summit;
  const random = new Random(fit.settings.seed, 'plausible');
  return summit.isThin(top.point) || isImplausible(fitted.densities.density, top.point, observed, random);
}

export function calculate(
  fit: Fit,
  { points, observed }: Questions['likelihood'],
  reduction: Reduction,
  report: Report,
): Answers['likelihood'] {
  const { parameters } = fit.model;
  if (observed && !inRegime(reduction.regime ?? [], Float64Array.from(observed))) {
    throw new InputError(
      'The other observed statistics are of another kind of outcome than the fitted surface describes. Reuse the table for them as a new analysis.',
    );
  }
  const other = observed && reduceObservation(reduction, Float64Array.from(observed));
  const { logJacobian } = other ?? fit.surface;
  const summit = new Summit(fit, other?.observed);
  const answers = points.map((pins, done): PointAnswer => {
    if (done % 20 === 0) report({ done, total: points.length });
    const { point, value } = summit.profile(pins);
    if (value === -Infinity) return { logLik: value, rawLogLik: value, extrapolated: false };
    const given = (j: number): number | undefined => pins.find(({ name }) => name === parameters[j]!.name)?.value;
    return {
      point: pointFromUnit(parameters, point).map((found, j) => given(j) ?? found),
      logLik: value + logJacobian,
      rawLogLik: summit.landscape.likelihood.raw.at(point) + logJacobian,
      extrapolated: summit.isThin(point),
    };
  });
  const warnings: Warning[] = [];
  if (other && isOutOfReach(summit, other.observed)) {
    const message =
      'The other observed statistics lie outside the simulations that were fitted, so their likelihood is not reliable. Reuse the table for them as a new analysis, and refine it.';
    warnings.push({ code: 'observed-outside-simulations', message });
  }
  const { point, value } = summit.top;
  return { estimate: pointFromUnit(parameters, point), logLik: value + logJacobian, points: answers, warnings };
}
