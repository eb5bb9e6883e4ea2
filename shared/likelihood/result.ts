import { type FitSummary, type ParameterEstimate, type Range, spanOf } from './fit.ts';

export function intervalFields(pieces: Range[]): { lower: number | null; upper: number | null; pieces?: Range[] } {
  const [lower, upper] = spanOf({ pieces });
  return pieces.length > 1 ? { lower, upper, pieces } : { lower, upper };
}

/** The public form of a fit, as `--json` prints it. */
export function publicResult(fit: FitSummary): Record<string, unknown> {
  const byParameter = (describe: (parameter: ParameterEstimate) => unknown): object =>
    Object.fromEntries(fit.parameters.map((parameter) => [parameter.name, describe(parameter)]));
  return {
    estimate: byParameter(({ estimate }) => estimate),
    logLik: fit.logLik,
    level: fit.level,
    intervals: byParameter(({ pieces }) => intervalFields(pieces)),
    simulations: fit.simulations,
    failedSimulations: fit.failed,
    precision: fit.precision,
    intervalEnds: byParameter(({ ends }) =>
      ends.map(({ point, ratioError, error }) => ({ point: [...point], ratioError, error })),
    ),
    components: fit.components.chosen,
    warnings: fit.warnings,
  };
}
