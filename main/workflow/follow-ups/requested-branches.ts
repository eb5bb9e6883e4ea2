// The new analyses that an analysis file asks for. Each is made once, and is an analysis like any other from then on.
import { InputError } from '../../../shared/errors.ts';
import { outputName } from '../../store/outputs.ts';
import type { Job } from '../job.ts';
import { keyOf } from '../likelihood/keys.ts';
import type { Study } from '../likelihood/study.ts';
import { branchForObservation, branchForParameters } from './branches.ts';

const FIELDS = ['otherObservations', 'reparametrisations'] as const;

/** A new analysis is stored under the key of the request that made it. */
const MADE_FOR = outputName<true>('made for');

export interface Branch {
  field: (typeof FIELDS)[number];
  position: number;
  key: string;
  /** Absent until it has been made. */
  analysis?: { id: number; name: string };
  /** Why it could not be made. */
  fault?: string;
}

const faultName = (key: string) => outputName<string>(`fault of ${key}`);

export function requestedBranches({ project, id, analysis, fitKey }: Study): Branch[] {
  return FIELDS.flatMap((field) =>
    analysis.followUps[field].map((request, position) => {
      const key = keyOf(id, field, position, request);
      const made = project.analyses.list().find((entry) => project.outputs.current(entry.id, MADE_FOR, key));
      return {
        field,
        position,
        key,
        analysis: made,
        fault: made ? undefined : project.outputs.current(id, faultName(key), fitKey),
      };
    }),
  );
}

/** Gives the new analysis's id. A fault of the request is stored, so that it does not cost the main result. */
export async function makeBranch(
  job: Job,
  study: Study,
  { field, position, key }: Branch,
): Promise<number | undefined> {
  const { project, analysis } = study;
  const mark = (id: number): number => {
    project.outputs.put(id, MADE_FOR, key, true);
    return id;
  };
  try {
    return field === 'reparametrisations'
      ? await branchForParameters(job, study, analysis.followUps[field][position]!, mark)
      : project.transaction(() => mark(branchForObservation(study, analysis.followUps[field][position]!)));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    project.outputs.put(study.id, faultName(key), study.fitKey, error.message);
    return undefined;
  }
}
