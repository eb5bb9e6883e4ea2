import { Moon, Sun } from 'lucide-react';
import type { ReactElement } from 'react';
import { useObservable } from '../api/observable.ts';
import { IconButton } from '../ui/Button.tsx';
import { switchTheme, theme } from './theme.ts';

export function ThemeButton(): ReactElement {
  const dark = useObservable(theme) === 'dark';
  return (
    <IconButton
      icon={dark ? Sun : Moon}
      label={dark ? 'Use the light theme' : 'Use the dark theme'}
      onClick={switchTheme}
    />
  );
}
