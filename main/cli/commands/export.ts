import { statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../shared/errors.ts';
import { analysisFiles, type ExportedFile, reportHtml, tableCsv } from '../../report/exports.ts';
import { Project } from '../../store/project.ts';
import { type CommonOptions, chosenAnalysis, withCommonOptions, withJob } from '../context.ts';

type Options = CommonOptions & { out: string };

async function filesFor(project: Project, options: Options): Promise<ExportedFile[]> {
  const id = chosenAnalysis(project, options);
  const name = basename(options.out);
  switch (extname(name).toLowerCase()) {
    case '.html':
    case '.htm':
      return [{ name, contents: [await withJob(project, options, (job) => reportHtml(job, id))] }];
    case '.csv':
      return [{ name, contents: await tableCsv(project, id) }];
    case '.json':
      return analysisFiles(project, id, name);
    case '.pdf':
      throw new InputError(
        `${name}: a PDF is made in the window. Export report.html and print it from a browser instead.`,
      );
    default:
      throw new InputError(`${name} must end in .html (the report), .csv (the table) or .json (the analysis).`);
  }
}

async function exportFiles(path: string, options: Options): Promise<void> {
  const folder = dirname(options.out);
  const project = Project.open(path);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(`There is no folder ${folder}.`);
  const [source, target] = [path, options.out].map((file) => statSync(file, { throwIfNoEntry: false, bigint: true }));
  if (target?.isDirectory()) throw new InputError(`${options.out} is a folder. Name a file.`);
  if (target && target.ino === source?.ino && target.dev === source.dev)
    throw new InputError(`${options.out} is the project itself. Name another file.`);
  const files = [];
  for (const { name, contents } of await filesFor(project, options)) {
    files.push(join(folder, name));
    await writeFile(files.at(-1)!, contents);
  }
  console.log(options.json ? JSON.stringify({ files }, null, 2) : files.map((file) => `Wrote ${file}`).join('\n'));
}

export function addExportCommand(program: Command): void {
  withCommonOptions(
    program.command('export <project.sumlik>').description('write the report, the table or the analysis file'),
  )
    .requiredOption('--out <file>', 'report.html, table.csv or analysis.json: the ending decides what is written')
    .action(exportFiles);
}
