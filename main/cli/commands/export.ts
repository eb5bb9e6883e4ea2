import type { Command } from 'commander';
import { writeExport } from '../../report/exports.ts';
import { Project } from '../../store/project.ts';
import { type CommonOptions, chosenAnalysis, withCommonOptions, withJob } from '../context.ts';

async function exportFiles(path: string, options: CommonOptions & { out: string }): Promise<void> {
  const project = Project.open(path, 'read');
  const id = chosenAnalysis(project, options);
  const files = await withJob(project, options, (job) => writeExport(job, id, options.out));
  console.log(options.json ? JSON.stringify({ files }, null, 2) : files.map((file) => `Wrote ${file}`).join('\n'));
}

export function addExportCommand(program: Command): void {
  withCommonOptions(
    program.command('export <project.sumlik>').description('write the report, the table or the analysis file'),
  )
    .requiredOption('--out <file>', 'report.html, table.csv or analysis.json: the ending decides what is written')
    .action(exportFiles);
}
