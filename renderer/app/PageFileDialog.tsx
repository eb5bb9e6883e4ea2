import { ArrowUp, File, Folder } from 'lucide-react';
import { type ReactElement, useCallback, useEffect, useState } from 'react';
import { pack } from '../../shared/codec.ts';
import type { FolderListing } from '../../shared/contract/browser.ts';
import type { FileDialog } from '../../shared/contract/files.ts';
import { messageOf, unwrap } from '../../shared/errors.ts';
import { quote } from '../../shared/text.ts';
import { post } from '../api/bridge.ts';
import { onEvent, showFailure } from '../api/client.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { TextField } from '../ui/fields.tsx';
import { Notice } from '../ui/panels.tsx';

async function ask<T>(name: 'list' | 'answer', input: object): Promise<T> {
  return unwrap(await post<T>('dialog', pack({ name, input })));
}

function Picker({
  dialog: { mode, title, suggestedName },
  onAnswer,
}: {
  dialog: FileDialog;
  onAnswer(paths: string[]): void;
}): ReactElement {
  const [listing, setListing] = useState<FolderListing>();
  const [folder, setFolder] = useState('');
  const [error, setError] = useState<string>();
  const [names, setNames] = useState(suggestedName ? [suggestedName] : []);
  const enter = useCallback(
    async (path?: string): Promise<void> => {
      try {
        const entered = await ask<FolderListing>('list', { path });
        setListing(entered);
        setFolder(entered.path);
        setError(undefined);
        if (mode !== 'save' && path !== undefined) setNames([]);
      } catch (failure) {
        setError(messageOf(failure));
      }
    },
    [mode],
  );
  useEffect(() => void enter(), [enter]);
  const pick = (name: string): void =>
    setNames(
      mode !== 'files' ? [name] : names.includes(name) ? names.filter((other) => other !== name) : [...names, name],
    );
  const paths = mode === 'folder' ? [folder] : names.filter(Boolean);
  const replaces = mode === 'save' && listing?.entries.some(({ name }) => name === names[0]);
  return (
    <Dialog
      title={title}
      onClose={() => onAnswer([])}
      actions={
        <>
          <Button onClick={() => onAnswer([])}>Cancel</Button>
          <Button
            variant={replaces ? 'danger' : 'primary'}
            disabled={paths.length === 0}
            onClick={() => onAnswer(paths)}
          >
            {replaces ? 'Replace' : mode === 'save' ? 'Save' : 'Choose'}
          </Button>
        </>
      }
    >
      <TextField
        label="Folder"
        value={folder}
        error={error}
        onChange={setFolder}
        onBlur={() => folder !== listing?.path && enter(folder)}
        onKeyDown={({ key }) => key === 'Enter' && enter(folder)}
      />
      <ul className="file-list">
        {listing?.parent && (
          <li>
            <Button variant="quiet" icon={ArrowUp} onClick={() => enter(listing.parent)}>
              Up one folder
            </Button>
          </li>
        )}
        {listing?.entries.map(({ name, isFolder }) => (
          <li key={name}>
            <Button
              variant="quiet"
              icon={isFolder ? Folder : File}
              disabled={mode === 'folder' && !isFolder}
              aria-pressed={isFolder ? undefined : names.includes(name)}
              onClick={() => (isFolder ? enter(name) : pick(name))}
            >
              {name}
            </Button>
          </li>
        ))}
      </ul>
      {mode !== 'folder' && (
        <TextField label="File name" value={names.join(' | ')} onChange={(typed) => setNames(typed.split(' | '))} />
      )}
      <Notice tone="warning">{replaces && `${quote(names[0]!)} already exists, and will be replaced.`}</Notice>
    </Dialog>
  );
}

/** The browser host's way to open and save files. Under Electron it never appears. */
export function PageFileDialog(): ReactElement | undefined {
  const [dialog, setDialog] = useState<FileDialog>();
  useEffect(() => onEvent('file-dialog', (event) => setDialog(event.dialog)), []);
  const answer = (paths: string[]): void => {
    setDialog(undefined);
    ask('answer', { paths }).catch(showFailure);
  };
  return dialog && <Picker dialog={dialog} onAnswer={answer} />;
}
