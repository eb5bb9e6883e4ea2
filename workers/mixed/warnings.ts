import { linkOf } from '../../shared/mixed/families.ts';
import type { ParameterEstimate } from '../../shared/mixed/result.ts';
import { parameterTitle } from '../../shared/mixed/result-tables.ts';
import type { Warning } from '../../shared/problems.ts';
import { counted, formatNumber, quote, quoteAll } from '../../shared/text.ts';
import { largestSize } from './algebra/vectors.ts';
import { type Fit, isSingular } from './fit.ts';
import { DenseCorrelation } from './structures/dense-correlation.ts';

function boundAdvice({ name, state }: ParameterEstimate, isSpatial: boolean): string {
  const low = state === 'lower';
  if (name === 'coefficients')
    return 'The data cannot tell these effects apart. Remove the slope, or write || for no correlation.';
  if (name === 'NB_shape' && !low) return 'The counts vary no more than Poisson counts do: use the Poisson family.';
  if (name === 'nu' && !low)
    return 'The field is as smooth as is allowed. Predictions are little affected; consider fixing ν.';
  if (name === 'rho' && isSpatial && low)
    return 'The correlation reaches far beyond the sampled area, so its range and variance are poorly known. Consider the coordinates as fixed effects.';
  if (name === 'rho' && isSpatial)
    return 'No correlation shows even between the nearest sites: the spatial term may not be needed.';
  return 'The data ask for a value beyond it, so do not interpret this one. Fix it, widen its bounds or simplify the model.';
}

function zeroMessage({ name, of }: ParameterEstimate): string {
  if (name === 'phi')
    return 'The residual dispersion φ is estimated as zero: the random effects pass through every observation. This is common with few sites and no repeated measurements, which would separate the two.';
  if (name === 'nugget') return `The nugget of ${of} is estimated as zero, so it can be left out.`;
  return `The variance of ${of} is estimated as zero: the data show no such variation. The other estimates stand, and the term can be removed.`;
}

function parameterWarnings({ model }: Fit, parameters: ParameterEstimate[]): Warning[] {
  const isVoid = (term?: number): boolean =>
    parameters.some((other) => other.name === 'lambda' && other.term === term && other.state === 'zero');
  return parameters.flatMap((parameter): Warning[] => {
    const { state, term, of, value } = parameter;
    if (state === 'zero') return [{ code: 'variance-at-zero', message: zeroMessage(parameter) }];
    if ((state !== 'lower' && state !== 'upper') || isVoid(term)) return [];
    const advice = boundAdvice(parameter, model.terms[term ?? -1]?.structure.spatial !== undefined);
    const subject = parameterTitle(parameter) + (of && ` of ${of}`);
    return [
      { code: 'estimate-at-bound', message: `${subject} is on its ${state} bound, ${formatNumber(value)}. ${advice}` },
    ];
  });
}

/** A coefficient that runs off to infinity stops where its standard error is vast on the scale of η. */
export function separated({ model, state }: Fit, errors: Float64Array): string[] {
  if (state.rows.weights.every((weight, i) => weight > 1e-7 || model.sizes[i] === 0)) return [];
  if (model.scaled || ['identity', 'sqrt'].includes(linkOf(model.spec))) return [];
  return model.design.filter(({ values }, j) => errors[j]! * largestSize(values) > 1e4).map(({ name }) => name);
}

/** Variances that enter the likelihood only through their sum, or not at all. */
function unidentified({ model }: Fit): string[] {
  const isFree = (positions: number[]): boolean => positions.some((at) => !model.parameters[at]!.fixed);
  const groups = model.terms.filter(
    ({ source, width, variances }) => !source.structure && width === 1 && isFree(variances),
  );
  const isLone = model.spec.family === 'binomial' && model.sizes.every((size) => size <= 1);
  const hasResidual = model.linear && isFree(model.dispersion.positions) && !model.dispersionModel.weights;
  const intercepts = groups.filter(({ source }) => source.coefficients.intercept);
  return intercepts.flatMap((term, k) => {
    const { levels, levelOf, source } = term;
    if (levels === 1)
      return [`${source.label} has a single group, so its variance cannot be estimated. Remove the term.`];
    if (levels === model.y.length && (hasResidual || isLone))
      return [
        `${source.label} has one row in each group, so its variance cannot be told from that of the response. Remove the term.`,
      ];
    const twin = intercepts
      .slice(0, k)
      .find(
        (other) =>
          other.levels === levels &&
          new Set(Array.from(levelOf, (level, i) => level * levels + other.levelOf[i]!)).size === levels,
      );
    return twin
      ? [
          `${source.label} and ${twin.source.label} make the same groups, so only the sum of their variances is known. Remove one.`,
        ]
      : [];
  });
}

export function warningsOf(fit: Fit, parameters: ParameterEstimate[], errors: Float64Array): Warning[] {
  const { model } = fit;
  const { collinear, incomplete, success, tables } = model;
  const runaway = separated(fit, errors);
  const dropped = tables.data.rows - model.y.length;
  const found: [code: string, message: string | false][] = [
    [
      'not-converged',
      !fit.converged &&
        runaway.length === 0 &&
        'The search for the maximum did not converge, so the estimates may be wrong. Simplify the random terms, fix a parameter, or give other starting values.',
    ],
    [
      'separation',
      runaway.length > 0 &&
        `The predictors separate the outcomes perfectly in part of the data, so ${quoteAll(runaway)} can grow without limit, and the estimates and standard errors shown for them mean nothing. Merge rare levels or remove the predictor.`,
    ],
    ...unidentified(fit).map((message): [string, string] => ['not-identified', message]),
    ...model.terms.map((term, k): [string, string | false] => [
      'estimate-at-bound',
      isSingular(model, term, fit.theta) &&
        parameters.every((p) => p.term !== k || ['estimated', 'fixed'].includes(p.state)) &&
        `The effects in ${term.source.label} are estimated to be exact combinations of each other. The data cannot support them all: remove a slope, or write || for no correlation.`,
    ]),
    [
      'invalid-correlation',
      tables.distanceMatrix !== undefined &&
        model.terms.some(({ correlation }) => correlation instanceof DenseCorrelation && !correlation.isValid()) &&
        'With these distances the fitted correlations are not positive definite, so they describe no random effect. Fix the smoothness at a lower value, or supply distances that points in a space could have.',
    ],
    [
      'collinear-column',
      collinear.length > 0 &&
        `${quoteAll(collinear)} ${collinear.length > 1 ? 'were' : 'was'} dropped, being a combination of the other predictors. The remaining coefficients absorb the effect; remove what is redundant from the formula.`,
    ],
    [
      'missing-values',
      dropped > 0 &&
        `${counted(dropped, 'row')} of ${counted(tables.data.rows, 'row')} ${dropped > 1 ? 'were' : 'was'} dropped for missing values in ${quoteAll(incomplete)}. Fill them in, or leave out the column, to use every row.`,
    ],
    ['success-level', success !== undefined && `The model is of the probability of ${quote(success)}.`],
  ];
  return [
    ...found.flatMap(([code, message]) => (message ? { code, message } : [])),
    ...parameterWarnings(fit, parameters),
  ];
}
