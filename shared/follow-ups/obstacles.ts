import type { LikelihoodAnalysis } from '../likelihood/analysis.ts';

/** What a request may need of an analysis, besides a fit. */
export type Need = 'simulator' | 'other data' | 'joint workflow';

export const ONLY_THE_OBSERVATION =
  'needs the likelihood of other data, but with atoms the replicated workflow fits that of the observation alone';

/** Why the analysis cannot meet these needs, as sentences about `subject`. */
export function obstacles({ simulator, settings }: LikelihoodAnalysis, subject: string, needs: Need[]): string[] {
  const replicated = settings.workflow === 'replicated';
  const reasons: Record<Need, string | false> = {
    simulator: simulator.kind === 'none' && 'needs fresh simulations, but the analysis has no simulator',
    'other data': replicated && settings.atoms.length > 0 && ONLY_THE_OBSERVATION,
    'joint workflow': replicated && 'needs the joint workflow, and this analysis uses the replicated one',
  };
  return needs.flatMap((need) => (reasons[need] ? [`${subject} ${reasons[need]}.`] : []));
}

export const NEEDS = {
  otherData: ['other data'],
  freshData: ['simulator', 'other data'],
  focus: ['simulator', 'joint workflow'],
} satisfies Record<string, Need[]>;
