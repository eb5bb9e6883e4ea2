import { parse } from 'node:path';
import { version } from '../../package.json';
import { ANALYSIS_KINDS, type AnalysisKind } from '../../shared/analysis.ts';
import { InputError } from '../../shared/errors.ts';
import { csvChunks } from '../../shared/tables/csv.ts';
import type { Table } from '../../shared/tables/table.ts';
import type { ReportSource, ReportTasks } from '../../shared/tasks/report.ts';
import type { Project } from '../store/project.ts';
import type { Job } from '../workflow/job.ts';
import { likelihoodExports } from './likelihood.ts';
import { stylingOf } from './styling.ts';

/** What each kind of analysis can be exported as. */
export interface Exports {
  reportSource(job: Job, id: number): Promise<ReportSource>;
  /** `attach` has a table of the project written beside the file, and gives the name to refer to it by. */
  analysisFile(project: Project, id: number, attach: (role: string, tableId: number) => string): object;
  table(project: Project, id: number): Table | Promise<Table>;
}

const EXPORTS: Partial<Record<AnalysisKind, Exports>> = {
  'summary-likelihood': likelihoodExports,
};

function exportsOf(project: Project, id: number): Exports {
  const found = EXPORTS[project.analyses.get(id).kind];
  if (!found) throw new InputError('This kind of analysis cannot be exported.');
  return found;
}

export function analysisName(project: Project, id: number): string {
  return project.analyses.list().find((entry) => entry.id === id)?.name ?? '';
}

export async function reportHtml(job: Job, id: number): Promise<string> {
  const { project, pool, signal } = job;
  const source = await exportsOf(project, id).reportSource(job, id);
  const date = new Date().toLocaleDateString('en-GB', { dateStyle: 'long' });
  const heading = {
    title: analysisName(project, id),
    subtitle: `${ANALYSIS_KINDS[source.kind].title} · Sumlik ${version} · ${date}`,
  };
  job.report({ label: 'Drawing the report', done: 0, total: 0 });
  return pool.tasks<ReportTasks>('report', { signal })('write', { source, heading, styling: stylingOf(project, id) });
}

export async function tableCsv(project: Project, id: number): Promise<Iterable<string>> {
  return csvChunks(await exportsOf(project, id).table(project, id));
}

export interface ExportedFile {
  name: string;
  contents: Iterable<string>;
}

/** The data files that an analysis file names, and then the analysis file itself. They belong in one folder. */
export function analysisFiles(project: Project, id: number, fileName: string): ExportedFile[] {
  const attached: ExportedFile[] = [];
  const fields = exportsOf(project, id).analysisFile(project, id, (role, tableId) => {
    const name = `${parse(fileName).name}.${role}.csv`;
    attached.push({ name, contents: csvChunks(project.tables.get(tableId)) });
    return name;
  });
  const json = { kind: project.analyses.get(id).kind, name: analysisName(project, id), ...fields };
  return [...attached, { name: fileName, contents: [`${JSON.stringify(json, null, 2)}\n`] }];
}
