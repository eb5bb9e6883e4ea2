import { type BrowserWindow, dialog } from 'electron';
import type { FileDialog } from '../../shared/contract/files.ts';

const PROPERTIES = {
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
  folder: ['openDirectory', 'createDirectory'],
} as const;

export async function showFileDialog(
  window: BrowserWindow,
  { mode, title, filters = [], suggestedName }: FileDialog,
): Promise<string[]> {
  if (mode === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      title,
      filters,
      defaultPath: suggestedName,
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    });
    return canceled || !filePath ? [] : [filePath];
  }
  const anyFile = mode === 'folder' ? [] : [{ name: 'All files', extensions: ['*'] }];
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title,
    filters: [...filters, ...anyFile],
    properties: [...PROPERTIES[mode]],
  });
  return canceled ? [] : filePaths;
}

export async function confirmStop(window: BrowserWindow): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: 'Stop the work that is running?',
    detail: 'Every finished simulation is saved. You can resume when you open the project again.',
    buttons: ['Stop and close', 'Keep running'],
    defaultId: 1,
    cancelId: 1,
  });
  return response === 0;
}
