import { InputError } from '../../shared/errors.ts';
import type { Setting } from '../../shared/mixed/analysis.ts';
import { ROLES } from '../../shared/mixed/names.ts';
import { applies, type ParameterId, settingFor } from '../../shared/mixed/parameters.ts';
import type { ParameterEstimate } from '../../shared/mixed/result.ts';
import { formatNumber, quote, quoteAll } from '../../shared/text.ts';
import { clamp } from '../numerics/summaries.ts';

/** The coordinate in which a parameter is searched. A step of 1 in it is a large change. */
export interface Scale {
  to(value: number): number;
  from(x: number): number;
  /** d value / dx. */
  slope(value: number): number;
}

export const linearScale = (unit: number): Scale => ({ to: (v) => v / unit, from: (x) => x * unit, slope: () => unit });

/** Logarithmic above `knee` and linear below it, so that a variance reaches zero in a step or two and can leave it again. */
export const logScale = (knee = 0): Scale => ({
  to: (v) => Math.log(v + knee),
  from: (x) => Math.exp(x) - knee,
  slope: (v) => v + knee,
});

/** The same for either sign. */
export const signedLogScale = (knee: number): Scale => ({
  to: (v) => Math.asinh(v / knee),
  from: (x) => knee * Math.sinh(x),
  slope: (v) => Math.hypot(v, knee),
});

export const intervalScale = (low: number, high: number): Scale => ({
  to: (v) => Math.log((v - low) / (high - v)),
  from: (x) => low + (high - low) / (1 + Math.exp(-x)),
  slope: (v) => ((v - low) * (high - v)) / (high - low),
});

export interface Parameter extends ParameterId {
  /** What it belongs to, for people. */
  of: string;
  start: number;
  lower: number;
  upper: number;
  scale: Scale;
  fixed: boolean;
  /** The value to report, when θ holds it in other terms. */
  shown?(theta: Float64Array): number;
  /** Held as a standard deviation, whose sign may be free. */
  root?: boolean;
}

type Declaration = Omit<Parameter, 'fixed'> & {
  /** The values that mean anything. By default, from 0 up. */
  valid?: [number, number];
  /** It stays at its start unless the user starts or bounds it. */
  onRequest?: boolean;
};

function settingLabel({ name, term, element, coefficient }: ParameterId): string {
  const part = coefficient === undefined ? (element ? `[${element + 1}]` : '') : ` of ${coefficient}`;
  return quote(name + part) + (term ? ` of random term ${term + 1}` : '');
}

/** θ: every parameter of a model other than β, with the user's settings applied. */
export class Parameters {
  readonly list: Parameter[] = [];
  readonly settings: readonly Setting[];

  constructor(settings: readonly Setting[]) {
    this.settings = settings;
  }

  isSet(id: ParameterId): boolean {
    return this.settings.some((setting) => applies(setting, id));
  }

  /** Gives the parameter's position in θ. */
  add({ valid = [0, Number.POSITIVE_INFINITY], onRequest, ...parameter }: Declaration): number {
    const [fixed, start, lower, upper] = ROLES.map((role) => {
      const value = settingFor(this.settings, parameter, role);
      if (value === undefined) return undefined;
      const zeroIsBarred = valid[0] === 0 && !['lambda', 'phi', 'nugget'].includes(parameter.name) && role !== 'lower';
      if (value >= valid[0] && value <= valid[1] && !(zeroIsBarred && value === 0))
        return parameter.root ? Math.sqrt(value) : value;
      const from = `${zeroIsBarred ? 'above' : 'at least'} ${formatNumber(valid[0], 6)}`;
      const to = Number.isFinite(valid[1]) ? ` and at most ${formatNumber(valid[1], 6)}` : '';
      throw new InputError(`The ${role} value of ${settingLabel(parameter)} is ${value}, but must be ${from}${to}.`);
    });
    // A variance of exactly zero is served by the negligible one at its default bound.
    const usable = (value: number): number => (value === 0 && valid[0] === 0 ? Math.max(0, parameter.lower) : value);
    const least = usable(lower ?? Math.min(parameter.lower, start ?? Infinity, upper ?? Infinity));
    const most = usable(upper ?? Math.max(parameter.upper, start ?? -Infinity, least));
    if (least > most) throw new InputError(`The lower bound of ${settingLabel(parameter)} is above its upper bound.`);
    const idle = onRequest === true && (start ?? lower ?? upper) === undefined;
    const first = fixed === undefined ? clamp(start ?? parameter.start, least, most) : usable(fixed);
    const isFixed = fixed !== undefined || idle || least === most;
    return this.list.push({ ...parameter, start: first, lower: least, upper: most, fixed: isFixed }) - 1;
  }

  /** A setting that applies to nothing is a mistake that would otherwise pass unseen. */
  refuseUnused(coefficients: readonly ParameterId[]): void {
    const all = [...this.list, ...coefficients];
    const unused = this.settings.find((setting) => !all.some((parameter) => applies(setting, parameter)));
    if (!unused) return;
    const names = [...new Set(all.map(({ name }) => name))];
    throw new InputError(
      `A ${unused.role} value is given for ${settingLabel(unused)}, which this model does not have. It has ${quoteAll(names) || 'no parameters'}.`,
    );
  }
}

export function stateOf(parameter: Parameter, value: number): ParameterEstimate['state'] {
  const { name, fixed, lower, upper, scale, root } = parameter;
  if (fixed) return 'fixed';
  const isAt = (bound: number): boolean => Math.abs(scale.to(value) - scale.to(bound)) < (root ? 2e-3 : 1e-4);
  if (['lambda', 'phi', 'nugget'].includes(name) && isAt(0)) return 'zero';
  return isAt(lower) ? 'lower' : isAt(upper) ? 'upper' : 'estimated';
}
