import { FAMILIES, linkOf } from '../../shared/mixed/families.ts';
import type { MixedFit, ParameterEstimate } from '../../shared/mixed/result.ts';
import { sum } from '../numerics/summaries.ts';
import { times } from './algebra/vectors.ts';
import { coefficientsOf, sumOfSquares } from './coefficients.ts';
import { estimatedPositions, type Fit } from './fit.ts';
import { whitenedSolved } from './gradient.ts';
import type { Laplace } from './laplace.ts';
import type { Parameter } from './parameters.ts';
import { warningsOf } from './warnings.ts';

/** The rows' part of the diagonal of the hat matrix: W times the variance of η̂. */
export function rowLeverages(state: Laplace): Float64Array {
  const { weights } = state.rows;
  // V⁻¹X = W (X − SWX), and the second factor is what the random effects leave of X.
  const ofFixed = sumOfSquares(weights.length, whitenedSolved(state));
  return times(weights, state.inversion().variances).map(
    (own, i) => own + (weights[i] ? ofFixed[i]! / weights[i]! : 0),
  );
}

export function criteriaOf({ model, state, logLik }: Fit): MixedFit['criteria'] {
  const estimated = estimatedPositions(model);
  const ofResidual = estimated.filter((at) => model.dispersion.positions.includes(at)).length;
  const effective = sum(rowLeverages(state));
  return {
    mAIC: -2 * state.marginal() + 2 * (model.design.length + estimated.length),
    cAIC: -2 * (state.constant + state.rows.logDensity) + 2 * (effective + ofResidual),
    dAIC: -2 * logLik + 2 * estimated.length,
    GoFdf: model.y.length - effective,
  };
}

export function stateOf(parameter: Parameter, value: number): ParameterEstimate['state'] {
  const { name, fixed, lower, upper, scale, root } = parameter;
  if (fixed) return 'fixed';
  const isAt = (bound: number): boolean => Math.abs(scale.to(value) - scale.to(bound)) < (root ? 2e-3 : 1e-4);
  if (['lambda', 'phi', 'nugget'].includes(name) && isAt(0)) return 'zero';
  return isAt(lower) ? 'lower' : isAt(upper) ? 'upper' : 'estimated';
}

function parametersOf({ model, theta }: Fit): ParameterEstimate[] {
  return model.parameters.flatMap((parameter, at) => {
    const { name, term, element, coefficient, of, root, fixed } = parameter;
    let value = root ? theta[at]! ** 2 : theta[at]!;
    if (name === 'nugget' && fixed && value === 0) return [];
    if (name === 'coefficients') {
      const { covariance, width } = model.terms[term!]!;
      const i = Math.floor((1 + Math.sqrt(1 + 8 * element!)) / 2);
      const j = element! - (i * (i - 1)) / 2;
      const g = (a: number, b: number): number => covariance.values[a * width + b]!;
      value = g(i, j) / Math.sqrt(g(i, i) * g(j, j));
    }
    return { name, term, element, coefficient, of, value, state: stateOf(parameter, theta[at]!) };
  });
}

export function summarise(fit: Fit): MixedFit {
  const { model, state, theta, logLik, converged } = fit;
  const { spec, family, sizes } = model;
  const { estimates, spreads } = coefficientsOf(state);
  const errors = sumOfSquares(estimates.length, spreads).map(Math.sqrt);
  const parameters = parametersOf(fit);
  return {
    estimate: { theta, logLik, converged },
    description: `${FAMILIES[spec.family].title} family, ${linkOf(spec)} link, ${spec.method}`,
    restricted: spec.method !== 'ML',
    rows: Int32Array.from(model.frame.rows),
    coefficients: [
      ...model.design.map(({ name }, j) => ({ name, estimate: estimates[j]!, se: errors[j]! })),
      ...model.held.map(({ name, value }) => ({ name, estimate: value })),
    ],
    parameters,
    terms: model.terms.map((term) => ({
      label: term.source.label,
      levels: term.structure.labels(),
      effects: term.effects(state.effects.a).map((values, a) => ({ name: term.covariates[a]!.name, values })),
    })),
    criteria: criteriaOf(fit),
    observed: model.y.map((y, i) => y / sizes[i]!),
    fitted: state.rows.eta.map((eta, i) => family.mean(eta, state.dispersions[i]!)),
    warnings: warningsOf(fit, parameters, errors),
  };
}
