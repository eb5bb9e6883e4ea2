// A folder of points in chunks, for a Slurm job array, and the results that come back in it.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../shared/errors.ts';
import { indices, selectRows } from '../../shared/matrix.ts';
import { parseInput } from '../../shared/schema.ts';
import { MOST_CHUNKS, type Receipt } from '../../shared/simulators/elsewhere.ts';
import { DEFAULT_TIME_LIMIT } from '../../shared/simulators/program.ts';
import { isProgram } from '../../shared/simulators/simulator.ts';
import type { Batch } from '../../shared/tasks/simulation.ts';
import type { Job } from '../workflow/job.ts';
import { keyOf } from '../workflow/likelihood/keys.ts';
import type { Study } from '../workflow/likelihood/study.ts';
import { CLUSTER_README, jobScript, writeProgram } from './cluster-script.ts';
import { numberColumn, type Order, pointsTable, programCsv, resultsOf } from './points.ts';
import { readOutput, withRows } from './program.ts';
import { ID_COLUMN, type Returned } from './returns.ts';

const MANIFEST = 'sumlik-cluster.json';

const manifestSchema = z.object({
  /** Stands for the model and the points, so that results cannot land in another analysis. */
  madeFor: z.string(),
  chunks: z.array(z.array(z.int().min(0))).max(MOST_CHUNKS),
});

const chunkFile = (chunk: number): string => `chunk-${String(chunk).padStart(4, '0')}.csv`;

function madeFor({ set, project }: Study, rows: number[]): string | undefined {
  const planned = set && project.simulations.all(set).parameters;
  return planned && keyOf(set.madeFrom, [...selectRows(planned, rows).values]);
}

export function requireUnused(folder: string): void {
  const stats = statSync(folder, { throwIfNoEntry: false });
  if (stats && (!stats.isDirectory() || readdirSync(folder).length > 0))
    throw new InputError(`${folder} already exists, and may hold results. Name a new folder.`);
}

/** Gives the number of chunks. */
export function writeClusterFolder(study: Study, { model, batch }: Order, folder: string, chunksAsked: number): number {
  const total = batch.rows.length;
  const count = Math.min(chunksAsked, total);
  const chunks = indices(count).map((chunk): Batch => {
    const [first, end] = [chunk, chunk + 1].map((edge) => Math.floor((edge * total) / count)) as [number, number];
    const positions = indices(end - first).map((i) => first + i);
    return { ...batch, rows: batch.rows.slice(first, end), parameters: selectRows(batch.parameters, positions) };
  });
  for (const part of ['chunks', 'program', 'results', 'logs']) mkdirSync(join(folder, part), { recursive: true });
  for (const [i, chunk] of chunks.entries())
    writeFileSync(join(folder, 'chunks', chunkFile(i + 1)), programCsv(pointsTable(model, chunk)));
  const command = writeProgram(model, chunks, join(folder, 'program'));
  const seconds = isProgram(model.simulator) ? model.simulator.timeLimit : DEFAULT_TIME_LIMIT;
  writeFileSync(join(folder, 'job.sbatch'), jobScript(command, count, seconds));
  writeFileSync(join(folder, 'README.txt'), CLUSTER_README);
  // Slurm fails without a word if the folder of its logs is missing, and some ways of copying skip empty folders.
  writeFileSync(join(folder, 'logs', 'README.txt'), 'Each task of the job array writes its messages here.\n');
  const manifest = { madeFor: madeFor(study, [...batch.rows]), chunks: chunks.map(({ rows }) => [...rows]) };
  writeFileSync(join(folder, MANIFEST), JSON.stringify(manifest));
  return count;
}

function readManifest(folder: string): z.output<typeof manifestSchema> {
  const path = join(folder, MANIFEST);
  let json: unknown;
  try {
    json = JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    throw new InputError(`${folder} is not a folder that Sumlik made for a cluster: it has no readable ${MANIFEST}.`);
  }
  return parseInput(manifestSchema, json, path);
}

/** The chunks that have finished. One that is faulty does not hold up the others. */
export async function collectClusterFolder(
  job: Job,
  study: Study,
  folder: string,
): Promise<{ returned: Returned[]; resubmit: Receipt['resubmit'] }> {
  const manifest = readManifest(folder);
  if (manifest.madeFor !== madeFor(study, manifest.chunks.flat()))
    throw new InputError(`${folder} was made for another analysis, or for an earlier version of this model.`);
  const awaited = new Set(study.project.simulations.pending(study.set!).rows);
  const returned: Returned[] = [];
  const lacking = { folder: basename(folder), chunks: [] as number[], faults: [] as string[] };
  for (const [i, rows] of manifest.chunks.entries()) {
    job.report({ label: 'Reading results', done: i, total: manifest.chunks.length });
    const source = `results/${chunkFile(i + 1)}`;
    try {
      if (existsSync(join(folder, source))) {
        const table = withRows(await readOutput(job, study.model, join(folder, source), source), rows.length, source);
        const { errors } = resultsOf(table, study.model.statistics, source);
        // A missing package fails every row. Saved, those failures could never be made good.
        if (rows.length > 1 && !errors.includes(null) && errors.every((error) => error === errors[0]))
          throw new InputError(`${source}: every simulation failed. ${errors[0]}`);
        const ids = numberColumn(
          ID_COLUMN,
          Float64Array.from(rows, (row) => row + 1),
        );
        const columns = [ids, ...table.columns.filter(({ name }) => name !== ID_COLUMN)];
        returned.push({ source, table: { ...table, columns } });
        continue;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (lacking.faults.length < 3) lacking.faults.push(error.message);
    }
    if (rows.some((row) => awaited.has(row))) lacking.chunks.push(i + 1);
  }
  return { returned, resubmit: lacking.chunks.length > 0 ? [lacking] : [] };
}
