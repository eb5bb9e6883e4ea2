import type { ProjectionView } from '../likelihood/fit.ts';
import type { FitInput, LikelihoodTasks, Summarised, SummaryInput } from './likelihood.ts';

export type ReplicatedFitInput = FitInput & Pick<SummaryInput, 'firstDesign' | 'firstLatestRow'>;

/** `design` and `propose` give a row for every realisation, so each point is repeated. */
export interface ReplicatedTasks extends Pick<LikelihoodTasks, 'design' | 'propose'> {
  fit: { input: ReplicatedFitInput; output: Summarised & { projection: ProjectionView } };
}
