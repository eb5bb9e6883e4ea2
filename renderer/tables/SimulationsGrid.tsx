import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { api } from '../api/client.ts';
import type { StepProps } from '../likelihood/step.ts';
import { Button } from '../ui/Button.tsx';
import { Card } from '../ui/panels.tsx';
import { DataGrid, type GridColumn } from './DataGrid.tsx';

/** In the Reference table step: the rows of the reference table, with export. */
export function SimulationsGrid({ id, model, status, running, act }: StepProps): ReactElement | null {
  if (status.rows === 0) return null;
  const columns = [
    ...model.parameters.map(({ name }): GridColumn => ({ name, type: 'parameter' })),
    ...model.statistics.map((name): GridColumn => ({ name, type: 'number' })),
  ];
  const save = (): void => act(() => api('report.export', { id, format: 'csv' }));
  return (
    <Card
      title="Rows of the table"
      hint="One for each simulation: its parameters, and then its statistics."
      actions={
        <Button icon={Download} disabled={running} onClick={save}>
          Export as CSV…
        </Button>
      }
    >
      <DataGrid
        key={columns.map(({ name }) => name).join('\n')}
        label="Cells of the reference table"
        of={{ type: 'analysis', id }}
        rows={status.rows}
        columns={columns}
        rowsInView={10}
      />
    </Card>
  );
}
