import type { Model } from '../../../shared/likelihood/model.ts';
import type { Batch, BatchResult, SimulationTasks } from '../../../shared/tasks/simulation.ts';
import type { Job } from '../job.ts';

/** A way to run a model's simulations, wherever they happen. */
export interface BatchRunner {
  /** The time that one batch should take: work is saved, and can be lost, by the batch. */
  batchSeconds: number;
  run(batch: Batch): Promise<BatchResult>;
}

export function runnerFor({ pool, signal }: Job, model: Model): BatchRunner {
  const tasks = pool.tasks<SimulationTasks>('simulation', { signal });
  return { batchSeconds: 0.25, run: (batch) => tasks('simulate', { model, batch }) };
}
