import { FileUp, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, chooseFile, showFailure } from '../api/client.ts';
import { Button, IconButton } from '../ui/Button.tsx';

/** Imports a data table into the project, and gives its id. */
export function ImportTableButton({
  label,
  iconOnly,
  onImported,
}: {
  label: string;
  iconOnly?: boolean;
  onImported(tableId: number): void;
}): ReactElement {
  const start = async (): Promise<void> => {
    const file = await chooseFile('Import a table');
    if (file) onImported(await api('table.import', { fileId: file.id }));
  };
  const onClick = (): unknown => start().catch(showFailure);
  return iconOnly ? (
    <IconButton icon={Plus} label={label} onClick={onClick} />
  ) : (
    <Button icon={FileUp} onClick={onClick}>
      {label}
    </Button>
  );
}
