import { InputError } from '../../../shared/errors.ts';
import type { Model } from '../../../shared/likelihood/model.ts';
import type { ProgramSimulator } from '../../../shared/simulators/program.ts';
import { isProgram } from '../../../shared/simulators/simulator.ts';
import type { Batch, BatchResult, SimulationTasks } from '../../../shared/tasks/simulation.ts';
import { requireApproval } from '../../simulators/approvals.ts';
import { resultsOf } from '../../simulators/points.ts';
import { PROGRAM_OUTPUT, runProgram, withLastWords } from '../../simulators/program.ts';
import type { Job } from '../job.ts';

/** A way to run a model's simulations, wherever they happen. */
export interface BatchRunner {
  /** The time that one batch should take: work is saved, and can be lost, by the batch. */
  readonly batchSeconds: number;
  run(batch: Batch): Promise<BatchResult>;
}

const PROGRAM_SECONDS = { least: 5, most: 300 };

function programRunner(job: Job, model: Model, program: ProgramSimulator): BatchRunner {
  requireApproval(job, program);
  let quickest = Infinity;
  return {
    // Starting the program takes no longer than its quickest run, and should be a small part of a batch.
    get batchSeconds() {
      return Math.min(Math.max(PROGRAM_SECONDS.least, 10 * quickest), PROGRAM_SECONDS.most, program.timeLimit / 4);
    },
    async run(batch) {
      const started = performance.now();
      const run = await runProgram(job, model, program, batch);
      quickest = Math.min(quickest, (performance.now() - started) / 1000);
      if (!run.table) throw withLastWords(run.fault, run);
      try {
        return resultsOf(run.table, model.statistics, PROGRAM_OUTPUT);
      } catch (error) {
        throw error instanceof InputError ? withLastWords(error.message, run) : error;
      }
    },
  };
}

export function runnerFor(job: Job, model: Model): BatchRunner {
  if (isProgram(model.simulator)) return programRunner(job, model, model.simulator);
  const tasks = job.pool.tasks<SimulationTasks>('simulation', { signal: job.signal });
  return { batchSeconds: 0.25, run: (batch) => tasks('simulate', { model, batch }) };
}
