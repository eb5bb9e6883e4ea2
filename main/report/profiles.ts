import type { Slice } from '../../shared/likelihood/fit.ts';
import { indices } from '../../shared/matrix.ts';
import type { ProfileDepth, Profiles } from '../../shared/plots/profiles.ts';
import type { ProfileTasks } from '../../shared/tasks/profiles.ts';
import { outputName } from '../store/outputs.ts';
import { type Job, timeLeftEstimator } from '../workflow/job.ts';
import { keyOf } from '../workflow/likelihood/keys.ts';
import { FIT_VIEWS, SURFACE } from '../workflow/likelihood/outputs.ts';
import { Study } from '../workflow/likelihood/study.ts';

const PROFILES = outputName<Profiles>('profiles');

function profilesKey({ fitKey, fit }: Study): string {
  return keyOf(fitKey, fit?.simulations, fit?.logLik);
}

export function canProfile({ project, id, fitKey }: Study): boolean {
  return project.outputs.current(id, SURFACE, fitKey) !== undefined;
}

/** The profiles of the present fit. */
export function storedProfiles(study: Study): Profiles | undefined {
  return study.project.outputs.current(study.id, PROFILES, profilesKey(study));
}

/** The stored profiles, completed as far as asked. Undefined when there is no surface to profile. Nothing is saved. */
export async function completeProfiles(job: Job, study: Study, depth: ProfileDepth): Promise<Profiles | undefined> {
  const { project, id, fitKey, fit, model } = study;
  const stored = project.outputs.current(id, SURFACE, fitKey);
  const points = project.outputs.current(id, FIT_VIEWS, fitKey)?.surface.points;
  if (!fit || !stored || !points) return undefined;
  const { reduction: _, ...surface } = stored;
  const { curves = [], pairs = [] } = storedProfiles(study) ?? {};
  const all = indices(model.parameters.length);
  const wantsPairs = depth === 'pairs' && all.length > 2 && pairs.length === 0;
  const missing = [
    ...(curves.length === 0 ? all.map((axis) => [axis]) : []),
    ...(wantsPairs ? all.flatMap((a) => all.slice(a + 1).map((b) => [a, b])) : []),
  ];
  const tasks = job.pool.tasks<ProfileTasks>('profiles', { signal: job.signal });
  const timeLeft = timeLeftEstimator(0);
  const total = missing.length;
  let done = 0;
  const made = await job.pool.each(missing, async (axes) => {
    job.report({ label: 'Computing profiles', done, total, secondsLeft: timeLeft(done, total) });
    const profile = await tasks('profile', { model, surface, fit, points, axes });
    done++;
    return profile;
  });
  const withAxes = (count: number): Slice[] => made.filter(({ axes }) => axes.length === count);
  return { curves: [...curves, ...withAxes(1)], pairs: [...pairs, ...withAxes(2)] };
}

/** Computes and stores profiles: those that the analysis asks for, or else `byDefault`. */
export async function runProfiles(job: Job, analysisId: number, byDefault?: ProfileDepth): Promise<void> {
  const study = new Study(job.project, analysisId);
  const wanted = study.analysis.followUps.profiles ?? byDefault;
  if (wanted === undefined || wanted === 'none') return;
  const [key, before] = [profilesKey(study), storedProfiles(study)];
  const profiles = await completeProfiles(job, study, wanted);
  if (!profiles || (before && before.pairs.length === profiles.pairs.length)) return;
  job.project.outputs.put(analysisId, PROFILES, key, profiles);
  job.saved();
}

/** The `profiles` field of the public result, when the analysis asks for them. */
export function profileResults(study: Study): object {
  const asked = study.analysis.followUps.profiles;
  const stored = asked && asked !== 'none' ? storedProfiles(study) : undefined;
  if (!stored) return {};
  const profiles = [...stored.curves, ...(asked === 'pairs' ? stored.pairs : [])].map(({ axes, nodes, logRatio }) => ({
    parameters: axes.map((axis) => study.model.parameters[axis]!.name),
    values: nodes.map((along) => [...along]),
    logRatio: Array.from(logRatio, (value) => (Number.isNaN(value) ? null : Number(value.toPrecision(6)))),
  }));
  return { profiles };
}
