import { type ReactElement, useState } from 'react';
import { counted, quote } from '../../shared/text.ts';
import { useWorkspace } from '../app/workspace-context.ts';
import type { StepProps } from '../likelihood/step.ts';
import { Button } from '../ui/Button.tsx';
import { Card } from '../ui/panels.tsx';
import { DropTarget } from './drop.tsx';
import { ReferenceDialog } from './ReferenceDialog.tsx';
import { Starters } from './Starters.tsx';
import type { Chosen } from './sources.ts';

const FORMATS = 'Choose or drop CSV, text, Excel, DIYABC or ABCtoolbox files, several at once if need be.';

/** In the Reference table step, and in the Model step when there are only files: imports earlier simulations. */
export function ReferenceImport(props: StepProps): ReactElement {
  const { analysis, model, edit, running } = props;
  const { project, select } = useWorkspace();
  const [chosen, choose] = useState<Chosen>();
  const table = project.tables.find(({ id }) => id === analysis.referenceTable);
  const onlyFiles = model.simulator.kind === 'none';
  const invitation = onlyFiles
    ? `${FORMATS} The parameters and their ranges are filled in from them.`
    : `Simulations of this model that you already have are used along with new ones. ${FORMATS}`;
  return (
    <Card
      title="Imported simulations"
      hint={table ? `${counted(table.rows, 'row')} from ${quote(table.name)}.` : invitation}
    >
      <div className="row">
        <Starters label={table ? 'Replace…' : 'Import simulations…'} primary={onlyFiles && !table} onChosen={choose} />
        {table && (
          <>
            <Button onClick={() => select({ type: 'table', id: table.id })}>See all its columns</Button>
            <Button title="The table stays in the project." onClick={() => edit({ referenceTable: undefined })}>
              Stop using them
            </Button>
          </>
        )}
      </div>
      {!running && <DropTarget level="step" invitation="Drop to import simulations" onDrop={choose} />}
      {chosen !== undefined && <ReferenceDialog {...props} first={chosen} onClose={() => choose(undefined)} />}
    </Card>
  );
}
