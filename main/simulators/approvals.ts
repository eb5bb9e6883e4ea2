// Which programs this user has allowed on this computer. A project file cannot vouch for itself.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import { describeProgram, type ProgramSimulator } from '../../shared/simulators/program.ts';
import { userDataFolder } from '../user-data.ts';
import type { Job } from '../workflow/job.ts';
import { keyOf } from '../workflow/likelihood/keys.ts';

/** Stands for all that decides what is run, and where. */
export function approvalKey(program: ProgramSimulator): string {
  return keyOf({ ...program, timeLimit: undefined, wholeBatch: undefined });
}

const recordOf = (program: ProgramSimulator): string =>
  join(userDataFolder(), 'approved-programs', `${approvalKey(program)}.json`);

export function isApproved(program: ProgramSimulator): boolean {
  return existsSync(recordOf(program));
}

export function setApproved(program: ProgramSimulator, approved: boolean): void {
  const path = recordOf(program);
  if (approved) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, JSON.stringify(program, null, 2));
  } else rmSync(path, { force: true });
}

export function requireApproval(job: Pick<Job, 'commandTrusted'>, program: ProgramSimulator): void {
  if (job.commandTrusted || isApproved(program)) return;
  throw new InputError(
    `This project wants to run a program that you have not approved on this computer: ${describeProgram(program)}. If you trust it, approve it in the Model step, or add --trust-command on the command line.`,
  );
}
