import type { Stage } from '../../../shared/likelihood/status.ts';
import type { Job } from '../job.ts';
import { LikelihoodRun } from './run.ts';

export async function runToStage(job: Job, analysisId: number, stage: Stage): Promise<void> {
  await (await LikelihoodRun.open(job, analysisId)).runTo(stage);
}
