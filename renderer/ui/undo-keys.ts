import { useEffect } from 'react';
import { onEvent } from '../api/client.ts';

/** Ctrl+Z and the Edit menu undo edits to the analysis, wherever the cursor is, except in a dialog or a plot's title. */
export function useUndoKeys(undo?: () => void, redo?: () => void): void {
  useEffect(() => {
    const editingElsewhere = (): boolean => document.querySelector('[role=dialog], .chart-title:focus') !== null;
    const onKey = (event: KeyboardEvent): void => {
      const key = event.key.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y') || editingElsewhere())
        return;
      event.preventDefault();
      (key === 'y' || event.shiftKey ? redo : undo)?.();
    };
    window.addEventListener('keydown', onKey);
    const stop = onEvent('menu', ({ command }) => {
      if (command === 'help') return;
      if (editingElsewhere()) document.execCommand(command);
      else (command === 'undo' ? undo : redo)?.();
    });
    return () => {
      window.removeEventListener('keydown', onKey);
      stop();
    };
  }, [undo, redo]);
}
