// The answers as fields of the result that `--json` prints. JSON writes −∞ as null.
import type { Model } from '../likelihood/model.ts';
import { intervalFields } from '../likelihood/result.ts';
import type { Warning } from '../problems.ts';
import { type Answers, type FollowUp, type Kind, ofKind, type Questions } from './answers.ts';

function byOwnName<Item extends { name: string }>(
  items: Item[],
  describe: (rest: Omit<Item, 'name'>) => unknown = (rest) => rest,
): object {
  return Object.fromEntries(items.map(({ name, ...rest }) => [name, describe(rest)]));
}

export function followUpWarnings(followUps: Pick<FollowUp, 'answer' | 'fault'>[]): Warning[] {
  return followUps.flatMap(({ answer, fault }) =>
    fault === undefined ? (answer?.warnings ?? []) : [{ code: 'follow-up-failed', message: fault }],
  );
}

/** A request without an answer gives null, so that positions in a list stay those of the analysis file. */
export function publicFollowUps(followUps: FollowUp[], { parameters }: Model): Record<string, unknown> {
  const named = (point: Float64Array): object => Object.fromEntries(parameters.map(({ name }, j) => [name, point[j]]));
  function list<K extends Kind>(kind: K, describe: (answer: Answers[K], question: Questions[K]) => object) {
    const asked = ofKind(followUps, kind) as { question: Questions[K]; answer?: Answers[K] }[];
    return asked.length > 0
      ? asked.map(({ answer, question }) => (answer ? describe(answer, question) : null))
      : undefined;
  }
  const derived = list('derived', ({ estimate, pieces, error }) => ({ estimate, ...intervalFields(pieces), error }));
  return {
    derived:
      derived && Object.fromEntries(ofKind(followUps, 'derived').map(({ question }, i) => [question.name, derived[i]])),
    tests: list('test', ({ statistic, error, df, pValue, point, bootstrap }, { pins }) => ({
      null: byOwnName(pins, ({ value }) => value),
      statistic,
      statisticError: error,
      df,
      pValue,
      bartlettPValue: bootstrap?.bartlettPValue,
      bootstrapPValue: bootstrap?.pValue,
      replicates: bootstrap?.replicates,
      point: named(point),
    })),
    likelihood: list('likelihood', ({ estimate, logLik, points }) => ({
      estimate: named(estimate),
      logLik,
      points: points.map(({ point, ...values }) => ({
        point: point ? named(point) : null,
        ...values,
        logRatio: values.logLik - logLik,
      })),
    })),
    bootstrapIntervals: list('bootstrapIntervals', ({ intervals }) =>
      byOwnName(intervals, ({ bartlett, percentile, basic, normal, factor, factorError }) => ({
        bartlett: intervalFields(bartlett),
        percentile: intervalFields([percentile]),
        basic: intervalFields([basic]),
        normal: intervalFields([normal]),
        bartlettFactor: factor,
        bartlettFactorError: factorError,
      })),
    )?.[0],
    goodnessOfFit: list('goodnessOfFit', ({ pValue, simulations, statistics }) => ({
      pValue,
      simulations,
      statistics: byOwnName(statistics),
    }))?.[0],
    surfaceCheck: list('surfaceCheck', ({ pValue, simulations, parameters: checked }) => ({
      pValue,
      simulations,
      parameters: byOwnName(checked),
    }))?.[0],
    coverage: list('coverage', ({ dataSets, targets }) => ({ dataSets, intervals: byOwnName(targets) }))?.[0],
    latent: list('latent', ({ variables }) => byOwnName(variables))?.[0],
  };
}
