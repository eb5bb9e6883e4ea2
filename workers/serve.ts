import type { MessagePort } from 'node:worker_threads';
import { capture, type Outcome } from '../shared/errors.ts';
import type { TaskGroup, TaskProgress } from '../shared/tasks/group.ts';

export type Report = (progress: TaskProgress) => void;

export type Handlers<Group extends TaskGroup<Group>> = {
  [Name in keyof Group]: (
    input: Group[Name]['input'],
    report: Report,
  ) => Group[Name]['output'] | Promise<Group[Name]['output']>;
};

/** The function that piscina calls for a group of tasks. Each file in tasks/ is bundled alone and loaded on first use,
 * or by a null task. */
export function serve<Group extends TaskGroup<Group>>(handlers: Handlers<Group>) {
  return <Name extends keyof Group>(
    task: {
      name: Name;
      input: Group[Name]['input'];
      port?: MessagePort;
    } | null,
  ): Promise<Outcome<unknown>> =>
    capture(() => task && handlers[task.name](task.input, (progress) => task.port?.postMessage(progress)));
}
