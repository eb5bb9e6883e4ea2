// Simulating elsewhere: points go out, and results come back.
import { existsSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../../shared/errors.ts';
import { LIMITS } from '../../shared/limits.ts';
import { indices, selectRows } from '../../shared/matrix.ts';
import { DEFAULT_CHUNKS, type Proposal, type Receipt, suggestedRound } from '../../shared/simulators/elsewhere.ts';
import { isProgram } from '../../shared/simulators/simulator.ts';
import type { TableTasks } from '../../shared/tasks/tables.ts';
import { counted, quote } from '../../shared/text.ts';
import type { Job } from '../workflow/job.ts';
import { runFollowUps } from '../workflow/likelihood/follow-ups.ts';
import { LikelihoodRun, TABLE_PURPOSE } from '../workflow/likelihood/run.ts';
import { requireApproval } from './approvals.ts';
import { collectClusterFolder, requireUnused, writeClusterFolder } from './cluster.ts';
import { forSimulator, numberColumn, type Order, pointsTable, programCsv } from './points.ts';
import { ID_COLUMN, type Returned, saveReturns } from './returns.ts';

/** Text that a spreadsheet would run. Harmless text, such as an option -t, must reach the simulator unchanged. */
const ACTIVE_FORMULA = /^\s*([=@]|[+-].*[(|!])/s;

export interface Wanted {
  count?: number;
  /** Only new points, even though earlier ones are awaited. */
  fresh?: boolean;
}

/** Awaited points come first: a table of only the simulations that finished soonest would be biased. */
async function nextPoints(job: Job, run: LikelihoodRun, { count, fresh }: Wanted): Promise<Order & { again: number }> {
  const { study } = run;
  const { model } = study;
  const taken = [...model.parameters, ...model.constants].find(({ name }) => name === ID_COLUMN || name === 'seed');
  if (taken)
    throw new InputError(`The name ${quote(taken.name)} is needed for a column of the points. Choose another.`);
  const { rows, pending } = study.counts;
  const again = fresh ? 0 : Math.min(pending, count ?? pending);
  const added =
    (count ?? (again || suggestedRound(study.analysis.settings, model.parameters.length, rows + pending))) - again;
  if (rows + pending + added > LIMITS.rows)
    throw new InputError(`A table holds at most ${counted(LIMITS.rows, 'simulation')}.`);
  if (added > 0 && rows > 0) await run.refitIfPossible(false);
  if (added > 0) await run.plan(added);
  const awaited = study.project.simulations.pending(study.set!);
  const chosen = indices(again + added).map((i) => (fresh ? pending + i : i));
  const batch = {
    seed: study.analysis.settings.seed,
    purpose: TABLE_PURPOSE,
    rows: Int32Array.from(chosen, (i) => awaited.rows[i]!),
    parameters: selectRows(awaited.parameters, chosen),
  };
  return { ...(await forSimulator(job, model, batch)), again };
}

function requireParent(path: string): void {
  if (!existsSync(dirname(resolve(path)))) throw new InputError(`There is no folder ${dirname(path)}.`);
}

export async function exportPoints(job: Job, id: number, path: string, wanted: Wanted): Promise<Proposal> {
  requireParent(path);
  if (/\.sumlik$/i.test(path)) throw new InputError(`${path} is a name for a project. Points go in a .csv file.`);
  const run = await LikelihoodRun.open(job, id);
  const { model, batch, again } = await nextPoints(job, run, wanted);
  const { rows, columns } = pointsTable(model, batch);
  const ids = numberColumn(
    ID_COLUMN,
    Float64Array.from(batch.rows, (row) => row + 1),
  );
  const texts = [...columns.map(({ name }) => name), ...model.constants.map(({ value }) => String(value))];
  const csv = programCsv({ rows, columns: [ids, ...columns] }, !texts.some((text) => ACTIVE_FORMULA.test(text)));
  await writeFile(path, csv).catch((error) => {
    throw new InputError(`${path} cannot be written: ${messageOf(error)}.`);
  });
  return { points: rows, again };
}

export async function exportForCluster(
  job: Job,
  id: number,
  folder: string,
  wanted: Wanted & { chunks?: number },
): Promise<Proposal> {
  requireParent(folder);
  requireUnused(folder);
  const run = await LikelihoodRun.open(job, id);
  const { simulator } = run.study.model;
  // The folder copies the files that the command names, and holds a script that runs it.
  if (isProgram(simulator)) requireApproval(job, simulator);
  const order = await nextPoints(job, run, wanted);
  const chunks = writeClusterFolder(run.study, order, folder, wanted.chunks ?? DEFAULT_CHUNKS);
  run.noteProgramVersion();
  return { points: order.batch.rows.length, again: order.again, chunks };
}

/**
 * `paths` are files of results, or folders made for a cluster. `saved` is told before the fit begins.
 * Gives the reason when there is no fit yet.
 */
export async function addResults(
  job: Job,
  id: number,
  paths: string[],
  saved: (receipt: Receipt) => void,
): Promise<string | undefined> {
  const run = await LikelihoodRun.open(job, id);
  const { study } = run;
  const files: Returned[] = [];
  const resubmit: Receipt['resubmit'] = [];
  for (const path of paths) {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
      const collected = await collectClusterFolder(job, study, path);
      files.push(...collected.returned);
      resubmit.push(...collected.resubmit);
    } else {
      const table = await job.pool.tasks<TableTasks>('tables', { signal: job.signal })('read', { path });
      files.push({ table, source: path });
    }
  }
  const counts = await saveReturns(study, files);
  job.saved();
  saved({ ...counts, awaited: study.counts.pending, resubmit });
  const obstacle = study.counts.rows > 0 ? await run.refitIfPossible(true) : 'No result has come back.';
  if (study.ending) await runFollowUps(job, id);
  return obstacle && `There is no fit yet. ${obstacle}`;
}
