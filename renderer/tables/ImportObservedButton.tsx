import { type ReactElement, useState } from 'react';
import { declaredStatistics } from '../../shared/simulators/simulator.ts';
import { counted, quoteAll } from '../../shared/text.ts';
import { useWorkspace } from '../app/workspace-context.ts';
import type { StepProps } from '../likelihood/step.ts';
import { Facts, Notice } from '../ui/panels.tsx';
import { DropTarget } from './drop.tsx';
import { ImportDialog } from './ImportDialog.tsx';
import { useObservedRow } from './observed-row.tsx';
import { Starters } from './Starters.tsx';
import { type Chosen, useObservedReading } from './sources.ts';
import { Unmatched, useMatching } from './Unmatched.tsx';

function ObservedDialog({
  analysis,
  edit,
  first,
  onClose,
}: StepProps & { first: Chosen; onClose(): void }): ReactElement {
  const table = useWorkspace().project.tables.find(({ id }) => id === analysis.referenceTable);
  const declared = declaredStatistics(analysis.simulator)?.filter(Boolean);
  const inputs = new Set([...analysis.parameters, ...analysis.constants].map(({ name }) => name.trim()));
  const headers = table?.columns.map(({ name }) => name).filter((name) => name && !inputs.has(name));
  const reading = useObservedReading(...useState(first), declared ?? headers ?? []);
  const { statistics, picker } = useObservedRow(reading.value);
  const offered = (statistics ?? []).filter(({ name }) => declared || !inputs.has(name));
  const names = offered.map(({ name }) => name);
  // A model says which statistics are needed. Without one the file does, and the reference table must have them.
  const byModel = declared !== undefined && declared.length > 0 && statistics !== undefined;
  const matching = useMatching(byModel ? declared : names, byModel ? names : (headers ?? names));
  const observed = matching.positions.flatMap((position, k) => {
    if (position < 0) return [];
    return byModel
      ? { name: declared[k]!, value: offered[position]!.value }
      : { name: (headers ?? names)[position]!, value: offered[k]!.value };
  });
  const unused = byModel ? names.filter((_, j) => !matching.positions.includes(j)) : [];
  const blank = observed.filter(({ value }) => value === '').map(({ name }) => name);
  return (
    <ImportDialog
      title="Import observed statistics"
      reading={reading}
      addLabel="Another file…"
      onFiles={(files) => reading.choose(files.slice(0, 1))}
      summary={statistics && counted(observed.length, 'statistic')}
      onImport={matching.settled && observed.length > 0 ? () => edit({ observed }) : undefined}
      onClose={onClose}
    >
      {picker && <div className="import-options">{picker}</div>}
      <Unmatched
        matching={matching}
        where={byModel ? 'in the file, though the model has them' : 'among the columns of the reference table'}
        without={byModel ? 'Type later' : 'Leave out'}
      />
      <Notice tone="warning">{blank.length > 0 && `The file has no value for ${quoteAll(blank)}.`}</Notice>
      {observed.length > 0 && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        <section className="observed-values" aria-label="Values as they were read" tabIndex={0}>
          <Facts facts={observed.map(({ name, value }) => [name, value || 'NA'])} />
        </section>
      )}
      {unused.length > 0 && <p className="hint">Not in the model, and not imported: {quoteAll(unused)}.</p>}
    </ImportDialog>
  );
}

/** In the Observed data step: imports observed statistics from a file or from pasted cells. */
export function ImportObservedButton(props: StepProps): ReactElement {
  const [chosen, choose] = useState<Chosen>();
  return (
    <>
      <Starters label="Import statistics…" mode="file" onChosen={choose} />
      {!props.running && (
        <DropTarget
          level="step"
          invitation="Drop to import observed statistics"
          onDrop={(files) => choose(files.slice(0, 1))}
        />
      )}
      {chosen !== undefined && <ObservedDialog {...props} first={chosen} onClose={() => choose(undefined)} />}
    </>
  );
}
