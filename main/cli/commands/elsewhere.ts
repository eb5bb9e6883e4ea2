import { type Command, Option } from 'commander';
import { InputError } from '../../../shared/errors.ts';
import { LIMITS } from '../../../shared/limits.ts';
import {
  DEFAULT_CHUNKS,
  describeProposal,
  describeReceipt,
  MOST_CHUNKS,
  type Receipt,
} from '../../../shared/simulators/elsewhere.ts';
import { addResults, exportForCluster, exportPoints, type Wanted } from '../../simulators/elsewhere.ts';
import { Project } from '../../store/project.ts';
import type { Job } from '../../workflow/job.ts';
import { Study } from '../../workflow/likelihood/study.ts';
import {
  type CommonOptions,
  chosenAnalysis,
  printResult,
  wholeNumber,
  withCommonOptions,
  withJob,
} from '../context.ts';

interface ProposeOptions extends CommonOptions, Wanted {
  out?: string;
  cluster?: string;
  chunks?: number;
}

/** In place of a result, for an analysis that cannot be fitted yet. */
export function printWaiting({ counts }: Study, message: string, { json }: CommonOptions): void {
  console.error(message);
  if (json)
    console.log(JSON.stringify({ simulations: counts.rows, awaited: counts.pending, finished: false }, null, 2));
}

/** `print` is called once the line of progress is gone. */
export async function withAnalysis<T>(
  path: string,
  options: CommonOptions,
  work: (job: Job, id: number) => Promise<T>,
  print: (project: Project, id: number, outcome: T) => void,
): Promise<void> {
  const project = Project.open(path);
  try {
    const id = chosenAnalysis(project, options);
    print(project, id, await withJob(project, options, (job) => work(job, id)));
  } finally {
    project.close();
  }
}

async function propose(path: string, options: ProposeOptions): Promise<void> {
  const { out, cluster } = options;
  const target = cluster ?? out;
  if (target === undefined) throw new InputError('Say where the points go: --out points.csv, or --cluster FOLDER.');
  const write = cluster === undefined ? exportPoints : exportForCluster;
  await withAnalysis(
    path,
    options,
    (job, id) => write(job, id, target, options),
    (_project, _id, proposal) => {
      console.error(describeProposal(proposal, target));
      if (options.json) console.log(JSON.stringify(proposal, null, 2));
    },
  );
}

function add(path: string, results: string[], options: CommonOptions): Promise<void> {
  const tell = (receipt: Receipt): void => console.error(describeReceipt(receipt).join('\n'));
  return withAnalysis(
    path,
    options,
    (job, id) => addResults(job, id, results, tell),
    (project, id, obstacle) =>
      obstacle ? printWaiting(new Study(project, id), obstacle, options) : printResult(project, id, options),
  );
}

export function addElsewhereCommands(program: Command): void {
  withCommonOptions(
    program.command('propose <project.sumlik>').description('write the next points, for a simulator run elsewhere'),
  )
    .option(
      '--count <number>',
      'how many points (default: those awaited, or the usual round)',
      wholeNumber(LIMITS.rows),
    )
    .option('--fresh', 'write only new points, though earlier ones have not come back')
    .option('--out <points.csv>', 'write one table')
    .addOption(new Option('--cluster <folder>', 'write a folder for a Slurm job array').conflicts('out'))
    .option('--chunks <number>', `tasks of the job array (default: ${DEFAULT_CHUNKS})`, wholeNumber(MOST_CHUNKS))
    .action(propose);
  withCommonOptions(
    program
      .command('add <project.sumlik> <results...>')
      .description('add simulations from files, or from a cluster’s folder, and refit'),
  ).action(add);
}
