import { basename } from 'node:path';
import type { LikelihoodAnalysis } from '../../../shared/likelihood/analysis.ts';
import type { TableTasks } from '../../../shared/tasks/tables.ts';
import type { Job } from '../job.ts';

/** Adds the file of an analysis's raw data to the project, and gives the table's id. */
export async function importRawData(
  { project, pool, signal }: Job,
  _analysis: LikelihoodAnalysis,
  path: string,
): Promise<number> {
  return project.tables.add(basename(path), await pool.tasks<TableTasks>('tables', { signal })('read', { path }));
}
