import { isDeepStrictEqual } from 'node:util';
import type { Density } from '../../../shared/likelihood/density.ts';
import { simulationBudget } from '../../../shared/likelihood/schedule.ts';
import type { Surface } from '../../../shared/likelihood/surface.ts';
import { indices } from '../../../shared/matrix.ts';
import { type FlowShape, type FlowTraining, flowOptions } from '../../../shared/surfaces/flow.ts';
import type { FlowTasks } from '../../../shared/tasks/flow.ts';
import type { TaskProgress } from '../../../shared/tasks/group.ts';
import type { FitInput, Prepared } from '../../../shared/tasks/likelihood.ts';
import { type Job, timeLeftEstimator } from '../job.ts';

/** The flows that are averaged. The numbers are fixed, so that a result does not depend on the number of workers. */
const MEMBERS = { quick: 1, thorough: 4 };
/** A quick fit only guides the next round, and the next fit goes on from it. */
const QUICK_BATCHES = 150;

/** Adds up the progress of the members. One that has not started is expected to take as long as the others. */
function progressReporter(job: Job, members: number): (member: number, progress: TaskProgress) => void {
  const latest = new Map<number, TaskProgress>();
  const timeLeft = timeLeftEstimator(0);
  return (member, progress) => {
    const started = [...latest.set(member, progress)].sort(([a], [b]) => a - b).map(([, each]) => each);
    const done = started.reduce((epochs, each) => epochs + each.done, 0);
    const total = Math.round((started.reduce((epochs, each) => epochs + each.total, 0) * members) / started.length);
    const detail = { training: started.map((each) => each.detail as FlowTraining) };
    job.report({ label: 'Training the flow (epochs)', done, total, secondsLeft: timeLeft(done, total), detail });
  };
}

/** The density that gives the likelihood. Mixtures are fitted in any case, so they need nothing more. */
export async function trainDensity(
  job: Job,
  { inference: { model, settings }, table, thorough }: FitInput,
  { joint, rows }: Prepared,
  earlier?: Surface,
): Promise<Density> {
  if (settings.density === 'mixture') return { kind: 'mixture' };
  const p = model.parameters.length;
  // Sized for the finished table, so that the same weights serve in every round.
  const finalRows = Math.max(table.parameters.rows, simulationBudget(settings, p));
  const options = flowOptions(settings.flow, finalRows, joint.columns);
  if (!thorough)
    options.maxEpochs = Math.min(
      options.maxEpochs,
      Math.ceil(QUICK_BATCHES / Math.ceil(joint.rows / options.batchSize)),
    );
  const { transforms, hiddenLayers, width } = options;
  const given = settings.density === 'maf' ? p : 0;
  const shape: FlowShape = { columns: joint.columns, given, transforms, hiddenLayers, width };
  const previous = earlier?.density;
  const starts = previous?.kind === 'flow' && isDeepStrictEqual(previous.shape, shape) ? previous.members : [];

  const members = MEMBERS[thorough ? 'thorough' : 'quick'];
  const tasks = job.pool.tasks<FlowTasks>('flow', { signal: job.signal });
  const report = progressReporter(job, members);
  const lesson = { joint, rows, shape, options, seed: settings.seed, reweighted: thorough };
  const trained = await job.pool.each(indices(members), (member) =>
    tasks(
      'train',
      { ...lesson, member, start: starts[member] },
      { onProgress: (progress) => report(member, progress) },
    ),
  );
  return {
    kind: 'flow',
    shape,
    whitening: trained[0]!.whitening,
    members: trained.map(({ weights }) => weights),
    training: trained.map(({ backend, curve }) => ({ backend, curve })),
  };
}
