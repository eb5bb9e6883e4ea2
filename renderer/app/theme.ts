import { Observable } from '../api/observable.ts';

type Theme = 'light' | 'dark';

const STORAGE_KEY = 'theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

export const theme = new Observable<Theme>('light');

/** The system's theme, unless the user has chosen the other. */
export function applyTheme(): void {
  const chosen = localStorage.getItem(STORAGE_KEY);
  theme.set((chosen ? chosen === 'dark' : systemIsDark.matches) ? 'dark' : 'light');
  document.documentElement.dataset.theme = theme.get();
}

export function switchTheme(): void {
  const wantsDark = theme.get() === 'light';
  if (wantsDark === systemIsDark.matches) localStorage.removeItem(STORAGE_KEY);
  else localStorage.setItem(STORAGE_KEY, wantsDark ? 'dark' : 'light');
  applyTheme();
}

systemIsDark.addEventListener('change', applyTheme);
window.addEventListener('storage', applyTheme);
