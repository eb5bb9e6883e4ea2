import type { ReactElement } from 'react';
import type { TableEntry } from '../../shared/tables/table.ts';
import { counted, quoteAll } from '../../shared/text.ts';

/** What the window shows when a table is chosen in the sidebar. */
export function TablePage({ table }: { table: TableEntry }): ReactElement {
  return (
    <div className="page">
      <h1>{table.name}</h1>
      <p>
        {counted(table.rows, 'row')} of {quoteAll(table.columns.map(({ name }) => name))}.
      </p>
    </div>
  );
}
