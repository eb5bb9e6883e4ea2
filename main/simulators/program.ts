// Runs the user's program on one batch.
import { existsSync, statSync } from 'node:fs';
import { mkdtemp, open, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import type { Model } from '../../shared/likelihood/model.ts';
import type { ProgramSimulator } from '../../shared/simulators/program.ts';
import type { Table } from '../../shared/tables/table.ts';
import type { Batch } from '../../shared/tasks/simulation.ts';
import type { TableTasks } from '../../shared/tasks/tables.ts';
import { counted, formatDuration, quote } from '../../shared/text.ts';
import type { Job } from '../workflow/job.ts';
import { requireApproval } from './approvals.ts';
import { functionCommand, locate, writeDriver } from './command.ts';
import { pointsTable, programCsv } from './points.ts';
import { type Ended, runProcess } from './process.ts';

export const PROGRAM_OUTPUT = 'The program’s output';
const DRIVER_FORMAT = { separator: 'comma', decimal: '.', skip: 0, header: true, rowNames: false } as const;
const QUOTED_LINES = 12;
const SHOWN_BYTES = 4000;

export type ProgramRun = { input: string; output: string; stdout: string; stderr: string } & (
  | { table: Table; fault?: undefined }
  | { table?: undefined; fault: string }
);

function startFault(name: string, { code, message }: NodeJS.ErrnoException): string {
  if (code === 'ENOENT') return `The program ${quote(name)} was not found. Install it, or give its full path.`;
  if (code === 'EACCES') return `${quote(name)} is not allowed to run. If it is a script, name its interpreter first.`;
  if (/\.(bat|cmd)$/i.test(name)) return `${quote(name)} needs a shell. Begin the command with cmd and /c.`;
  return `The program ${quote(name)} could not be started: ${message}.`;
}

function faultOf(ended: Ended, name: string, seconds: number): string | undefined {
  if (ended.startError) return startFault(name, ended.startError);
  const program = `The program ${quote(name)}`;
  if (ended.timedOut) return `${program} was stopped at its time limit of ${formatDuration(seconds)} (“timeLimit”).`;
  if (ended.signal) return `${program} was ended by the signal ${ended.signal}.`;
  return ended.exitCode === 0 ? undefined : `${program} failed with exit status ${ended.exitCode}.`;
}

function placeFault(program: ProgramSimulator): string | undefined {
  if (!isAbsolute(program.folder) || !statSync(program.folder, { throwIfNoEntry: false })?.isDirectory())
    return `The program’s folder ${quote(program.folder)} is not on this computer. Choose it in the Model step.`;
  const script = program.kind !== 'command' && resolve(program.folder, program.file);
  return script && !existsSync(script) ? `There is no file ${script}.` : undefined;
}

async function beginningOf(path: string): Promise<string> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(SHOWN_BYTES));
    return buffer.toString('utf8', 0, bytesRead);
  } finally {
    await file.close();
  }
}

/** The only way to a program. A fault of the program is given back with all that it said, and not thrown. */
export async function runProgram(job: Job, model: Model, program: ProgramSimulator, batch: Batch): Promise<ProgramRun> {
  requireApproval(job, program);
  const { signal } = job;
  const seen = { input: programCsv(pointsTable(model, batch)), output: '', stdout: '', stderr: '' };
  const misplaced = placeFault(program);
  if (misplaced) return { ...seen, fault: misplaced };
  const scratch = await mkdtemp(join(tmpdir(), 'sumlik-batch-'));
  try {
    const [input, output] = [join(scratch, 'input.csv'), join(scratch, 'output.csv')];
    await writeFile(input, seen.input);
    const words =
      program.kind === 'command'
        ? program.argv
        : functionCommand(program, model, join(scratch, writeDriver(program, scratch)));
    const [name, ...args] = words.map((word) =>
      word.replace(/\{(in|out)put\}/g, (slot) => (slot === '{input}' ? input : output)),
    );
    const { folder, timeLimit: seconds } = program;
    const ended = await runProcess([locate(name!), ...args], { folder, seconds, signal });
    const written = statSync(output, { throwIfNoEntry: false })?.isFile();
    Object.assign(seen, {
      stdout: ended.stdout,
      stderr: ended.stderr,
      output: written ? await beginningOf(output) : '',
    });
    const fault =
      faultOf(ended, name!, seconds) ?? (written ? undefined : 'The program ended without writing {output}.');
    if (fault) return { ...seen, fault };
    const table = await readOutput(job, model, output, PROGRAM_OUTPUT);
    return { ...seen, table: withRows(table, batch.rows.length, PROGRAM_OUTPUT) };
  } catch (error) {
    if (error instanceof InputError) return { ...seen, fault: error.message };
    throw error;
  } finally {
    await rm(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}

export function readOutput({ pool, signal }: Job, { simulator }: Model, path: string, name: string): Promise<Table> {
  // Only what the user's own program wrote leaves anything to guess.
  const known = simulator.kind === 'command' || simulator.kind === 'none' ? {} : DRIVER_FORMAT;
  return pool.tasks<TableTasks>('tables', { signal })('read', {
    path,
    name,
    options: { keepEmptyRows: true, ...known },
  });
}

/** Rows are paired with their points by position, so one too few would shift all the rest. */
export function withRows(table: Table, points: number, source: string): Table {
  if (table.rows === points) return table;
  throw new InputError(
    `${source} has ${counted(table.rows, 'row')} for ${counted(points, 'row')} of input. It needs a header, then one row for each, with NA for a failed simulation.`,
  );
}

/** A fault, followed by the end of what the program said. */
export function withLastWords(fault: string, { stderr, stdout }: ProgramRun): InputError {
  const said = (stderr.trim() || stdout.trim()).split(/\r\n?|\n/).slice(-QUOTED_LINES);
  const quoted = said.map((line) => `  | ${line.replace(/\p{Cc}/gu, ' ').slice(-300)}`).join('\n');
  return new InputError(said[0] ? `${fault} Its last messages:\n${quoted}` : fault);
}
