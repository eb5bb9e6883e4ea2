import { InputError } from '../../../shared/errors.ts';
import { ofKind } from '../../../shared/follow-ups/answers.ts';
import { NEEDS, obstacles } from '../../../shared/follow-ups/obstacles.ts';
import { readHypothesis, readQuestions, targetsOf } from '../../../shared/follow-ups/questions.ts';
import { readReparametrisation } from '../../../shared/follow-ups/reparametrisation.ts';
import type { LikelihoodAnalysis } from '../../../shared/likelihood/analysis.ts';
import { type Model, readModel, readObserved } from '../../../shared/likelihood/model.ts';
import type { Job } from '../job.ts';
import { followUpTasks } from './answering.ts';
import type { Focus } from './focus.ts';

export function readFocus(analysis: LikelihoodAnalysis, model: Model): (Focus & { fault?: string })[] {
  return analysis.followUps.focus.map(({ at, simulations }, i) => {
    const { pins, faults } = readHypothesis(at, analysis, model, `focus ${i + 1}`);
    return {
      pins,
      simulations,
      fault: [...obstacles(analysis, 'A focus', NEEDS.focus), ...faults][0],
    };
  });
}

/** Refuses mistakes in what an analysis asks of its fit, before any simulation is spent. The model itself must be sound. */
export async function checkFollowUps(job: Pick<Job, 'pool' | 'signal'>, analysis: LikelihoodAnalysis): Promise<void> {
  const { model } = readModel(analysis);
  const { otherObservations, reparametrisations } = analysis.followUps;
  const questions = readQuestions(analysis, model);
  const focus = readFocus(analysis, model);
  const changes = reparametrisations.map((request) => readReparametrisation(request, analysis, model));
  const ownSize = analysis.settings.simulations ?? 0;
  const fault = [
    ...[...questions, ...focus].map((request) => request.fault),

    ...otherObservations.flatMap(({ observed }, i) =>
      readObserved(observed, model.statistics).problems.map(
        ({ message }) => `In other observation ${i + 1}: ${message}`,
      ),
    ),
    ...changes.flatMap(({ faults }, i) => faults.map((message) => `Reparametrisation ${i + 1}: ${message}`)),
    [...otherObservations, ...reparametrisations].some(({ simulations }) => simulations! < ownSize)
      ? `An analysis that reuses the table cannot have fewer “simulations” than the ${ownSize} that it inherits.`
      : undefined,
  ].find((message) => message !== undefined);
  if (fault) throw new InputError(fault);
  if (questions.length + focus.length + changes.length === 0) return;
  await followUpTasks(job)('rehearse', {
    model,
    targets: targetsOf(analysis, model),
    hypotheses: [...ofKind(questions, 'test').map(({ question }) => question.pins), ...focus.map(({ pins }) => pins)],
    maps: changes.map(({ map }) => map),
  });
}
