import { useState } from 'react';
import type { FollowUpStatus } from '../../shared/contract/follow-ups.ts';
import { type Kind, ofKind } from '../../shared/follow-ups/answers.ts';
import { readQuestions } from '../../shared/follow-ups/questions.ts';
import type { FollowUps } from '../../shared/likelihood/follow-ups.ts';
import { api } from '../api/client.ts';
import { useWorkspace } from '../app/workspace-context.ts';
import type { StepProps } from '../likelihood/step.ts';

export interface PanelProps extends StepProps {
  stored: FollowUpStatus;
}

const remembered = new Map<string, unknown>();

/** State of one analysis that outlives its panel, so that a half-filled form survives a look at another tab. */
export function useKept<Value>(id: number, name: string, initial: Value): [Value, (value: Value) => void] {
  const key = `${useWorkspace().project.key} ${id} ${name}`;
  const [value, setValue] = useState(() => (remembered.has(key) ? (remembered.get(key) as Value) : initial));
  const keep = (next: Value): void => {
    remembered.set(key, next);
    setValue(next);
  };
  return [value, keep];
}

export function editFollowUps({ analysis, edit }: StepProps, change: Partial<FollowUps>): void {
  edit({ followUps: { ...analysis.followUps, ...change } });
}

/** The bootstrap and the check of coverage also describe the derived quantities, so they follow any change of those. */
export function compute({ id, act }: StepProps, kind: Kind): void {
  const kinds: Kind[] = kind === 'derived' ? [kind, 'bootstrapIntervals', 'coverage'] : [kind];
  act(() => api('followUps.run', { id, kinds }));
}

/** Saves and computes the last request of this kind in `change`; or, if it has a mistake, gives that. */
export function ask(props: StepProps, kind: Kind, change: Partial<FollowUps>): string | undefined {
  const { analysis, model } = props;
  const questions = readQuestions({ ...analysis, followUps: { ...analysis.followUps, ...change } }, model);
  const fault = ofKind(questions, kind).at(-1)?.fault;
  if (fault) return fault;
  editFollowUps(props, change);
  compute(props, kind);
  return undefined;
}
