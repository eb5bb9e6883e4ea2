import { Download } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { TableEntry } from '../../shared/tables/table.ts';
import { counted } from '../../shared/text.ts';
import { api } from '../api/client.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../ui/Button.tsx';
import { Notice } from '../ui/panels.tsx';
import { DataGrid } from './DataGrid.tsx';

/** What the window shows when a table is chosen in the sidebar. */
export function TablePage({ table: { id, name, rows, columns } }: { table: TableEntry }): ReactElement {
  const { run, busy, error } = useAction();
  const [saved, setSaved] = useState<string | null>();
  return (
    <div className="page">
      <div className="table-heading">
        <div>
          <h1>{name}</h1>
          <p className="hint">
            {counted(rows, 'row')}, {counted(columns.length, 'column')}
          </p>
        </div>
        <Button
          icon={Download}
          disabled={busy}
          onClick={() => run(async () => setSaved(await api('table.export', { id })))}
        >
          Export as CSV…
        </Button>
      </div>
      <Notice tone="error">{error}</Notice>
      <Notice tone="success">{saved && !busy && !error && `Saved as ${saved}.`}</Notice>
      <DataGrid label={`Cells of ${name}`} of={{ type: 'table', id }} rows={rows} columns={columns} />
    </div>
  );
}
