import { FileDown, FileUp, FolderOpen, Server } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { LIMITS } from '../../shared/limits.ts';
import { DEFAULT_CHUNKS, MOST_CHUNKS, suggestedRound } from '../../shared/simulators/elsewhere.ts';
import { counted } from '../../shared/text.ts';
import { api } from '../api/client.ts';
import { useAction } from '../api/hooks.ts';
import type { StepProps } from '../likelihood/step.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox, NumberField } from '../ui/fields.tsx';
import { Card, Disclosure, Notice, type Tone } from '../ui/panels.tsx';

const TITLE = 'Simulate elsewhere';
const HINT = 'Export points, simulate them on any computer, and import the results. Then repeat, until precise enough.';

function Exchange({ id, analysis, model, status }: StepProps): ReactElement {
  const [asked, setAsked] = useState<number>();
  const [chunks, setChunks] = useState(DEFAULT_CHUNKS);
  const [onlyNew, setOnlyNew] = useState(false);
  const [outcome, setOutcome] = useState<{ tone: Tone; text: string }>();
  const action = useAction();
  const { rows, pending } = status;
  const fresh = onlyNew && pending > 0;
  const count =
    asked ?? ((!fresh && pending) || suggestedRound(analysis.settings, model.parameters.length, rows + pending));
  const perform = (work: () => Promise<typeof outcome>): unknown =>
    action.run(async () => {
      setOutcome(undefined);
      setOutcome(await work());
    });
  const send = (cluster: boolean): unknown =>
    perform(async () => {
      const text = await api('elsewhere.export', { id, count, fresh, chunks: cluster ? chunks : undefined });
      const next = cluster
        ? 'Its README.txt says how to submit it.'
        : 'Keep the column “id”, and add one for each statistic.';
      return text ? { tone: 'success', text: `${text} ${next}` } : undefined;
    });
  const receive = (mode: 'files' | 'folder'): unknown =>
    perform(async () => {
      const files = await api('files.choose', {
        mode,
        title: mode === 'files' ? 'Import results' : 'Import a cluster’s folder',
      });
      if (files.length === 0) return undefined;
      const { lines, complete } = await api('elsewhere.add', { id, fileIds: files.map((file) => file.id) });
      return { tone: complete ? 'success' : 'warning', text: lines.join('\n') };
    });
  return (
    <>
      <div className="fields ends">
        <NumberField label="Points to export" integer min={1} max={LIMITS.rows} value={count} onChange={setAsked} />
        <Button icon={FileDown} onClick={() => send(false)}>
          Export points…
        </Button>
        <NumberField
          label="Tasks on the cluster"
          integer
          min={1}
          max={MOST_CHUNKS}
          value={chunks}
          onChange={(value) => setChunks(value!)}
        />
        <Button icon={Server} onClick={() => send(true)}>
          Export for a cluster…
        </Button>
      </div>
      {pending > 0 && (
        <Checkbox
          label={`Only new points: leave out the ${counted(pending, 'point')} still awaited`}
          checked={onlyNew}
          onChange={setOnlyNew}
        />
      )}
      <div className="row">
        <Button icon={FileUp} onClick={() => receive('files')}>
          Import results…
        </Button>
        <Button icon={FolderOpen} onClick={() => receive('folder')}>
          Import a cluster’s folder…
        </Button>
        <span className="hint">In any order, in parts, or twice: none is counted twice.</span>
      </div>
      <Notice tone="error">{action.error}</Notice>
      {outcome && <Notice tone={outcome.tone}>{outcome.text}</Notice>}
    </>
  );
}

/** In the Reference table and Refine steps: export of the next points, and import of their results. */
export function ElsewherePanel(props: StepProps): ReactElement {
  return props.model.simulator.kind === 'none' ? (
    <Card title={TITLE} hint={HINT}>
      <Exchange {...props} />
    </Card>
  ) : (
    <Disclosure title={`${TITLE}, or on a cluster`}>
      <p className="hint">{HINT}</p>
      <Exchange {...props} />
    </Disclosure>
  );
}
