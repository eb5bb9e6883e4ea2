import { useMemo, useSyncExternalStore } from 'react';
import { type PaletteName, type Theme, themeOf } from '../../shared/plots/theme.ts';

function watchMode(changed: () => void): () => void {
  const observer = new MutationObserver(changed);
  observer.observe(document.documentElement, { attributeFilter: ['data-theme'] });
  return () => observer.disconnect();
}

export function useTheme(palette: PaletteName): Theme {
  const dark = useSyncExternalStore(watchMode, () => document.documentElement.dataset.theme === 'dark');
  return useMemo(() => themeOf(dark ? 'dark' : 'light', palette), [dark, palette]);
}
