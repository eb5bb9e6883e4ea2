import type { ParameterName, Role, Setting } from './analysis.ts';

/** Says which parameter of a model is meant. Terms and elements count from 0. */
export interface ParameterId {
  name: ParameterName;
  term?: number;
  element?: number;
  coefficient?: string;
}

export const PARAMETER_TITLES: Record<ParameterName, string> = {
  lambda: 'Variance λ',
  coefficients: 'Correlation',
  rho: 'Scale ρ',
  nu: 'Smoothness ν',
  nugget: 'Nugget',
  shape: 'Shape',
  longdep: 'Long-range dependence',
  ARphi: 'Autocorrelation',
  phi: 'Residual dispersion φ',
  NB_shape: 'Negative binomial shape',
  nu_COMP: 'COM-Poisson ν',
  residualFixed: 'Coefficient of log φ',
  beta: 'Coefficient',
};

export function applies(setting: Setting, parameter: ParameterId): boolean {
  const matches = (field: 'term' | 'element' | 'coefficient'): boolean =>
    setting[field] === undefined || setting[field] === (parameter[field] ?? 0);
  return setting.name === parameter.name && matches('term') && matches('element') && matches('coefficient');
}

/** Of the settings that apply, the last. */
export function settingFor(settings: readonly Setting[], parameter: ParameterId, role: Role): number | undefined {
  return settings.findLast((setting) => setting.role === role && applies(setting, parameter))?.value;
}
