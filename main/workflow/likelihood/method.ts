import type { Settings } from '../../../shared/likelihood/settings.ts';
import type { Surface } from '../../../shared/likelihood/surface.ts';
import type { Matrix } from '../../../shared/matrix.ts';
import type { FitInput, LikelihoodTasks, ProposalInput } from '../../../shared/tasks/likelihood.ts';
import type { ReplicatedTasks } from '../../../shared/tasks/replicated.ts';
import type { Job } from '../job.ts';
import { type Fitted, fitTable } from './fit.ts';

/** All that differs between the joint and the replicated workflow. Saving, resuming and stopping are common to both. */
export interface Method {
  design(input: LikelihoodTasks['design']['input']): Promise<Matrix>;
  propose(input: ProposalInput): Promise<Matrix>;
  fit(input: FitInput, layout: Parameters<typeof fitTable>[2], earlier?: Surface): Promise<Fitted>;
}

export function methodOf(job: Job, { workflow }: Settings): Method {
  const group = workflow === 'joint' ? 'likelihood' : 'replicated';
  const tasks = job.pool.tasks<ReplicatedTasks>(group, { signal: job.signal });
  return {
    design: (input) => tasks('design', input),
    propose: (input) => tasks('propose', input),
    async fit(input, layout, earlier) {
      if (workflow === 'joint') return fitTable(job, input, layout, earlier);
      const { view, projection, ...fitted } = await tasks('fit', { ...input, ...layout });
      return { ...fitted, views: { parameters: input.inference.model.parameters, projection, surface: view } };
    },
  };
}
