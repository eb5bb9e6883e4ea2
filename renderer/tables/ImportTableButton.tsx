import { Plus } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { counted } from '../../shared/text.ts';
import { api } from '../api/client.ts';
import { IconButton } from '../ui/Button.tsx';
import { Menu } from '../ui/Menu.tsx';
import { DataGrid } from './DataGrid.tsx';
import { DropTarget } from './drop.tsx';
import { ImportDialog, StrayText } from './ImportDialog.tsx';
import { Starters } from './Starters.tsx';
import { type Chosen, chooseFiles, useTableReading } from './sources.ts';

const TITLE = 'Import a table';

function TableDialog({
  first,
  onImported,
  onClose,
}: {
  first: Chosen;
  onImported(tableId: number): void;
  onClose(): void;
}): ReactElement {
  const reading = useTableReading(first, false);
  const preview = reading.value;
  const stray = preview?.summaries.find(({ firstText }) => firstText?.stray);
  const texts = preview?.summaries.filter(({ type }) => type === 'text').length;
  return (
    <ImportDialog
      title={TITLE}
      reading={reading}
      summary={
        preview &&
        `${counted(preview.rows, 'row')}, ${counted(preview.summaries.length, 'column')}${texts ? ` (${texts} of text)` : ''}`
      }
      onImport={
        preview && !stray
          ? async () => onImported(await api('import.finish', { id: preview.id, renames: [] }))
          : undefined
      }
      onClose={onClose}
    >
      {stray && <StrayText reading={reading} column={stray} mayBeText />}
      {preview && (
        <DataGrid
          label="Cells as they were read"
          of={{ type: 'import', id: preview.id }}
          rows={preview.rows}
          columns={preview.summaries}
          rowsInView={12}
        />
      )}
    </ImportDialog>
  );
}

/** Imports a data table into the project, and gives its id. The sidebar's, which is `iconOnly`, also takes dropped files. */
export function ImportTableButton({
  label,
  iconOnly,
  onImported,
}: {
  label: string;
  iconOnly?: boolean;
  onImported(tableId: number): void;
}): ReactElement {
  const [chosen, choose] = useState<Chosen>();
  return (
    <>
      {iconOnly ? (
        <>
          <Menu
            items={[
              ['From files…', () => chooseFiles(TITLE, 'files', choose)],
              ['From pasted cells…', () => choose('')],
            ]}
          >
            <IconButton icon={Plus} label={label} />
          </Menu>
          <DropTarget level="project" invitation="Drop to import a table" onDrop={choose} />
        </>
      ) : (
        <Starters label={label} onChosen={choose} />
      )}
      {chosen !== undefined && <TableDialog first={chosen} onImported={onImported} onClose={() => choose(undefined)} />}
    </>
  );
}
