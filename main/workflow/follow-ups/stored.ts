import type { FollowUp } from '../../../shared/follow-ups/answers.ts';
import { readQuestions } from '../../../shared/follow-ups/questions.ts';
import { outputName } from '../../store/outputs.ts';
import { keyOf } from '../likelihood/keys.ts';
import type { Study } from '../likelihood/study.ts';

type Outcome = Pick<FollowUp, 'answer' | 'fault'>;

const ANSWERS = outputName<({ key: string } & Outcome)[]>('follow-ups');

/** Stands for the latest fit, if it is thorough and of the whole table. Only such a fit is asked anything. */
export function finishedFitKey(study: Study): string | undefined {
  const { fit } = study;
  return fit?.thorough && fit.simulations === study.counts.rows
    ? keyOf(study.fitKey, fit.simulations, fit.logLik)
    : undefined;
}

function questionKey({ kind, question }: FollowUp): string {
  return keyOf(kind, question);
}

function storedOutcomes(study: Study): ({ key: string } & Outcome)[] {
  const key = finishedFitKey(study);
  return (key && study.project.outputs.current(study.id, ANSWERS, key)) || [];
}

/** Everything that the analysis asks, with the answers that hold for its present fit. */
export function storedFollowUps(study: Study): FollowUp[] {
  const stored = storedOutcomes(study);
  return readQuestions(study.analysis, study.model).map((asked) => {
    const wanted = questionKey(asked);
    const { answer, fault } = (asked.fault === undefined && stored.find(({ key }) => key === wanted)) || asked;
    return { ...asked, answer, fault } as FollowUp;
  });
}

/** Answers to questions that are no longer asked are dropped. */
export function storeOutcome(study: Study, asked: FollowUp, outcome: Outcome): void {
  const key = questionKey(asked);
  const wanted = readQuestions(study.analysis, study.model).map(questionKey);
  const others = storedOutcomes(study).filter((stored) => stored.key !== key && wanted.includes(stored.key));
  study.project.outputs.put(study.id, ANSWERS, finishedFitKey(study)!, [...others, { key, ...outcome }]);
}
