import { ClipboardPaste, FileUp } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button, IconButton } from '../ui/Button.tsx';
import { type Chosen, chooseFiles } from './sources.ts';

/** The two ways to start an import: from files, and from pasted cells. */
export function Starters({
  label,
  mode = 'files',
  primary,
  onChosen,
}: {
  label: string;
  mode?: 'file' | 'files';
  primary?: boolean;
  onChosen(chosen: Chosen): void;
}): ReactElement {
  const title = label.replace('…', '');
  return (
    <span className="import-starters">
      <Button variant={primary ? 'primary' : 'plain'} icon={FileUp} onClick={() => chooseFiles(title, mode, onChosen)}>
        {label}
      </Button>
      <IconButton icon={ClipboardPaste} label="Paste cells instead" onClick={() => onChosen('')} />
    </span>
  );
}
