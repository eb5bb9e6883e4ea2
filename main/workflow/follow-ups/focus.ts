import type { Pin } from '../../../shared/follow-ups/answers.ts';
import type { Inference } from '../../../shared/likelihood/model.ts';
import type { Surface } from '../../../shared/likelihood/surface.ts';
import { outputName } from '../../store/outputs.ts';
import type { Job } from '../job.ts';
import { keyOf, regionKey, simulationsKey } from '../likelihood/keys.ts';
import type { Study } from '../likelihood/study.ts';
import { followUpTasks } from './answering.ts';

export interface Focus {
  pins: Pin[];
  simulations: number;
}

/** The requests whose simulations have been planned. Equal requests are listed once each. */
const PLANNED = outputName<string[]>('focused');

const focusKey = ({ pins, simulations }: Focus): string => keyOf(pins, simulations);

function plannedKeys(study: Study): string[] {
  return study.project.outputs.current(study.id, PLANNED, simulationsKey(study.analysis, study.model)) ?? [];
}

/** For each request, whether its simulations are in the table, made or planned. */
export function arePlanned(study: Study, requests: Focus[]): boolean[] {
  const keys = plannedKeys(study);
  return requests.map((request) => {
    const at = keys.indexOf(focusKey(request));
    return at >= 0 && keys.splice(at, 1).length > 0;
  });
}

/** Saves a round of points around the best parameters that have these values. */
export async function planFocus(
  job: Job,
  study: Study,
  inference: Inference,
  { reduction: _, ...surface }: Surface,
  request: Focus,
): Promise<void> {
  const { project, id, analysis, model } = study;
  const points = await followUpTasks(job)('pointsAround', {
    fit: { ...inference, surface },
    pins: request.pins,
    count: request.simulations,
    round: study.rounds.length,
  });
  project.transaction(() => {
    project.simulations.plan(study.startSet(), points, regionKey(model));
    project.outputs.put(id, PLANNED, simulationsKey(analysis, model), [...plannedKeys(study), focusKey(request)]);
  });
}
