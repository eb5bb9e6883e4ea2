import { Check, TriangleAlert } from 'lucide-react';
import { Tabs } from 'radix-ui';
import type { ReactElement } from 'react';
import type { FollowUp } from '../../shared/follow-ups/answers.ts';
import { obstacles } from '../../shared/follow-ups/obstacles.ts';
import { useQuery } from '../api/hooks.ts';
import { isInformative } from '../likelihood/parts.tsx';
import { problemsAt, type StepProps } from '../likelihood/step.ts';
import { Card, Disclosure, Notice } from '../ui/panels.tsx';
import { InverseEditor } from './BranchPanels.tsx';
import './follow-ups.css';
import { type PanelProps, useKept } from './panel.ts';
import { TOOLS, type Tool } from './tools.tsx';

const INVERSE_TITLE = 'From these parameters to the simulator’s';

function Mark({ asked }: { asked: FollowUp[] }): ReactElement | null {
  if (asked.some(({ answer, fault }) => fault || answer?.warnings.some((warning) => !isInformative(warning))))
    return <TriangleAlert size={14} className="warned" aria-hidden />;
  return asked.some(({ answer }) => answer) ? <Check size={14} className="answered" aria-hidden /> : null;
}

function obstacleTo({ id, needs = [] }: Tool, { stored, analysis }: PanelProps): string | undefined {
  // A request that is already there is always shown, so that it can be removed.
  const asked = id === 'focus' ? analysis.followUps.focus.length > 0 : stored.followUps.some(({ kind }) => kind === id);
  return asked ? undefined : obstacles(analysis, 'This', needs)[0];
}

function Tools(props: PanelProps): ReactElement {
  const [current, setCurrent] = useKept<string>(props.id, 'tool', TOOLS[0]!.id);
  const tool = TOOLS.find(({ id }) => id === current)!;
  const obstacle = obstacleTo(tool, props);
  return (
    <Tabs.Root className="follow-ups" orientation="vertical" value={current} onValueChange={setCurrent}>
      <Tabs.List aria-label="After the fit">
        {TOOLS.map(({ id, title }) => (
          <Tabs.Trigger key={id} value={id}>
            {title}
            <Mark asked={props.stored.followUps.filter(({ kind }) => kind === id)} />
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      <Tabs.Content key={current} value={current} className="stack">
        <p className="hint">{tool.purpose}</p>
        {obstacle ? <Notice tone="info">{obstacle}</Notice> : <tool.Panel {...props} />}
      </Tabs.Content>
    </Tabs.Root>
  );
}

/** In the Results step, once the run has ended: everything that can be asked of the fit. */
export function FollowUps(props: StepProps): ReactElement {
  const { id, analysis, problems, status } = props;
  const { data: stored, error } = useQuery('followUps.status', { id });
  const mending = !status.ending || problemsAt(problems, 'followUps.inverse').length > 0;
  return (
    <Card title={mending ? INVERSE_TITLE : 'After the fit'}>
      <Notice tone="error">{error ?? problems.find(({ field }) => field === 'followUps.inverse')?.message}</Notice>
      {mending && <InverseEditor {...props} />}
      {!mending && stored && <Tools {...props} stored={stored} />}
      {!mending && analysis.followUps.inverse.length > 0 && (
        <Disclosure title={INVERSE_TITLE}>
          <InverseEditor {...props} />
        </Disclosure>
      )}
    </Card>
  );
}
