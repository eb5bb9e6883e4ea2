import { firstDesignSize, nextRoundSize, simulationBudget } from '../likelihood/schedule.ts';
import type { Settings } from '../likelihood/settings.ts';
import { counted, formatCount } from '../text.ts';

export const DEFAULT_CHUNKS = 20;
/** Slurm's default MaxArraySize allows no larger index. */
export const MOST_CHUNKS = 1000;

/** The usual size of the next round, when the user decides how long to go on. */
export function suggestedRound(settings: Settings, parameters: number, planned: number): number {
  if (planned === 0) return firstDesignSize(settings, parameters);
  const budget = simulationBudget(settings, parameters);
  return nextRoundSize(planned, planned < budget ? budget : Infinity, settings);
}

/** What became of results that were simulated elsewhere. */
export interface Receipt {
  added: number;
  /** Of those added: the ones at points that Sumlik had not proposed. */
  unplanned: number;
  /** Rows that the table already had. */
  repeated: number;
  awaited: number;
  /** Chunks of a cluster's folder that have no usable result, with the reason if they have a faulty one. */
  resubmit: { folder: string; chunks: number[]; faults: string[] }[];
}

export interface Proposal {
  points: number;
  /** Of those: the ones proposed before, whose results have not come back. */
  again: number;
  /** For a cluster. */
  chunks?: number;
}

/** Slurm's form for a list of array tasks, such as 1-3,7. */
export function arrayRanges(chunks: number[]): string {
  const runs: [number, number][] = [];
  for (const chunk of chunks) {
    const run = runs.at(-1);
    if (run?.[1] === chunk - 1) run[1] = chunk;
    else runs.push([chunk, chunk]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(',');
}

export function describeProposal({ points, again, chunks }: Proposal, target: string): string {
  const cut = chunks ? ` in ${counted(chunks, 'chunk')}` : '';
  const repeated = again > 0 ? ` ${formatCount(again)} of them were proposed before, and have not come back.` : '';
  return `Wrote ${counted(points, 'point')}${cut} to ${target}.${repeated}`;
}

export function describeReceipt({ added, unplanned, repeated, awaited, resubmit }: Receipt): string[] {
  return [
    [
      `Added ${counted(added, 'simulation')}.`,
      unplanned > 0 && `${formatCount(unplanned)} of them are at points that Sumlik had not proposed.`,
      repeated > 0 && `Left out ${counted(repeated, 'row')} that the table already had.`,
      awaited > 0 && `Still waiting for ${counted(awaited, 'point')}.`,
    ]
      .filter(Boolean)
      .join(' '),
    ...resubmit.flatMap(({ folder, chunks, faults }) => [
      ...faults,
      `${counted(chunks.length, 'chunk has', 'chunks have')} no result. Unless still running, resubmit from ${folder} with: sbatch --array=${arrayRanges(chunks)} job.sbatch`,
    ]),
  ];
}
