import type { TableTasks } from '../../shared/tasks/tables.ts';
import { type Job, timeLeftEstimator } from './job.ts';
import type { TaskRunner } from './pool.ts';

/** The tasks that read files, with their progress shown. */
export function reader(job: Job, name: string): TaskRunner<TableTasks> {
  const timeLeft = timeLeftEstimator(0);
  return job.pool.tasks<TableTasks>('tables', {
    signal: job.signal,
    onProgress: ({ done, total }) =>
      job.report({ label: `Reading ${name}`, done, total, secondsLeft: timeLeft(done, total) }),
  });
}

/** What a table made of these files is called. */
export function joinedName([first, ...others]: string[]): string {
  return others.length > 0 ? `${first} and ${others.length} more` : first!;
}
