import { useMemo, useSyncExternalStore } from 'react';
import { PALETTE_NAMES, type PaletteName, type Theme, themeOf } from '../../shared/plots/theme.ts';

const STORED_PALETTE = 'sumlik.palette';
const watchers = new Set<() => void>();

function watch(changed: () => void): () => void {
  const observer = new MutationObserver(changed);
  observer.observe(document.documentElement, { attributeFilter: ['data-theme'] });
  watchers.add(changed);
  return () => {
    observer.disconnect();
    watchers.delete(changed);
  };
}

export function chosenPalette(): PaletteName {
  return PALETTE_NAMES.find((name) => name === localStorage.getItem(STORED_PALETTE)) ?? 'blue';
}

/** One palette serves every plot, so that the figures of a paper match. */
export function choosePalette(name: string): void {
  localStorage.setItem(STORED_PALETTE, name);
  for (const changed of watchers) changed();
}

export function useAppearance(): { palette: PaletteName; theme: Theme } {
  const palette = useSyncExternalStore(watch, chosenPalette);
  const mode = useSyncExternalStore(watch, () =>
    document.documentElement.dataset.theme === 'dark' ? 'dark' : 'light',
  );
  return useMemo(() => ({ palette, theme: themeOf(mode, palette) }), [mode, palette]);
}
