import { existsSync, statSync } from 'node:fs';
import { dirname, extname, join, parse } from 'node:path';
import { version } from '../../package.json';
import { ANALYSIS_KINDS, type AnalysisKind } from '../../shared/analysis.ts';
import { InputError } from '../../shared/errors.ts';
import { csvChunks } from '../../shared/tables/csv.ts';
import type { Table } from '../../shared/tables/table.ts';
import type { ReportSource, ReportTasks } from '../../shared/tasks/report.ts';
import { writeFileWhole } from '../service/files.ts';
import type { Project } from '../store/project.ts';
import type { Job } from '../workflow/job.ts';
import { mixedExports } from '../workflow/mixed/exports.ts';
import { likelihoodExports } from './likelihood.ts';
import { stylingOf } from './styling.ts';

/** What each kind of analysis can be exported as. */
export interface Exports {
  reportSource(job: Job, id: number): Promise<ReportSource>;
  /** `attach` has a table of the project written beside the file, and gives the name to refer to it by. */
  analysisFile(project: Project, id: number, attach: (role: string, tableId: number) => string): object;
  table(project: Project, id: number): Table | Promise<Table>;
}

type ExportedFile = [path: string, pieces: Iterable<string | Uint8Array>];
type PdfPrinter = (html: string) => Promise<Uint8Array>;

const EXPORTS: Record<AnalysisKind, Exports> = {
  'summary-likelihood': likelihoodExports,
  'mixed-model': {
    ...mixedExports,
    reportSource: async ({ project }, id) => ({ kind: 'mixed-model', data: mixedExports.reportSource(project, id) }),
  },
};

function exportsOf(project: Project, id: number): Exports {
  return EXPORTS[project.analyses.get(id).kind];
}

export function analysisName(project: Project, id: number): string {
  return project.analyses.list().find((entry) => entry.id === id)?.name ?? '';
}

async function reportHtml(job: Job, id: number): Promise<string> {
  const { project, pool, signal } = job;
  const source = await exportsOf(project, id).reportSource(job, id);
  const date = new Date().toLocaleDateString('en-GB', { dateStyle: 'long' });
  const heading = {
    title: analysisName(project, id),
    subtitle: `${ANALYSIS_KINDS[source.kind].title} · Sumlik ${version} · ${date}`,
  };
  job.report({ label: 'Drawing the report', done: 0, total: 1 });
  return pool.tasks<ReportTasks>('report', { signal })('write', { source, heading, styling: stylingOf(project, id) });
}

/** The data files that an analysis file names, and then the analysis file itself. */
function analysisFiles(project: Project, id: number, path: string): ExportedFile[] {
  const attached: ExportedFile[] = [];
  const fields = exportsOf(project, id).analysisFile(project, id, (role, tableId) => {
    const name = `${parse(path).name}.${role}.csv`;
    const beside = join(dirname(path), name);
    // Only an earlier export is replaced unasked.
    if (existsSync(beside) && !existsSync(path))
      throw new InputError(`The data would be written to ${beside}, which already exists. Choose another name.`);
    attached.push([beside, csvChunks(project.tables.get(tableId))]);
    return name;
  });
  const json = { kind: project.analyses.get(id).kind, name: analysisName(project, id), ...fields };
  return [...attached, [path, [`${JSON.stringify(json, null, 2)}\n`]]];
}

async function filesFor(job: Job, id: number, path: string, printPdf?: PdfPrinter): Promise<ExportedFile[]> {
  const { project } = job;
  switch (extname(path).toLowerCase()) {
    case '.html':
    case '.htm':
      return [[path, [await reportHtml(job, id)]]];
    case '.pdf':
      if (printPdf) return [[path, [await printPdf(await reportHtml(job, id))]]];
      throw new InputError(`${path}: a PDF is made in the window. Export report.html and print it from a browser.`);
    case '.csv':
      return [[path, csvChunks(await exportsOf(project, id).table(project, id))]];
    case '.json':
      return analysisFiles(project, id, path);
    default:
      throw new InputError(`${path} must end in .html (the report), .csv (the table) or .json (the analysis).`);
  }
}

function checkTarget(path: string, project: Project): void {
  const [folder, target, source] = [dirname(path), path, project.path].map((file) =>
    existsSync(file) ? statSync(file, { bigint: true }) : undefined,
  );
  if (!folder?.isDirectory()) throw new InputError(`There is no folder ${dirname(path)}.`);
  if (target?.isDirectory()) throw new InputError(`${path} is a folder. Name a file.`);
  if (target && target.ino === source?.ino && target.dev === source.dev)
    throw new InputError(`${path} is the project itself. Name another file.`);
}

function* untilStopped(pieces: Iterable<string | Uint8Array>, signal: AbortSignal): Generator<string | Uint8Array> {
  for (const piece of pieces) {
    signal.throwIfAborted();
    yield piece;
  }
}

/** Writes what the ending of `path` asks for, and gives the paths written. The project is only read. */
export async function writeExport(job: Job, id: number, path: string, printPdf?: PdfPrinter): Promise<string[]> {
  checkTarget(path, job.project);
  const files = await filesFor(job, id, path, printPdf);
  for (const [file, pieces] of files) await writeFileWhole(file, untilStopped(pieces, job.signal));
  return files.map(([file]) => file);
}
