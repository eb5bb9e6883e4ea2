import { useEffect } from 'react';
import { onEvent } from '../api/client.ts';

/** Ctrl+Z and the Edit menu undo edits to the analysis, wherever the cursor is, except in a dialog. */
export function useUndoKeys(undo?: () => void, redo?: () => void): void {
  useEffect(() => {
    const inDialog = (): boolean => document.querySelector('[role=dialog]') !== null;
    const onKey = (event: KeyboardEvent): void => {
      const key = event.key.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y') || inDialog()) return;
      event.preventDefault();
      (key === 'y' || event.shiftKey ? redo : undo)?.();
    };
    window.addEventListener('keydown', onKey);
    const stop = onEvent('menu', ({ command }) => {
      if (command === 'help') return;
      if (inDialog()) document.execCommand(command);
      else (command === 'undo' ? undo : redo)?.();
    });
    return () => {
      window.removeEventListener('keydown', onKey);
      stop();
    };
  }, [undo, redo]);
}
