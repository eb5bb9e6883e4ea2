export const PALETTE_NAMES = ['blue', 'viridis', 'cividis', 'grey'] as const;
export type PaletteName = (typeof PALETTE_NAMES)[number];

interface Palette {
  label: string;
  /** From light to dark. Lightness alone carries the value, so a ramp survives colour blindness and a grey print. */
  ramp: string[];
  light: string[];
  dark: string[];
}

// The categorical colours are those of Okabe and Ito, and of Paul Tol.
export const PALETTES: Record<PaletteName, Palette> = {
  blue: {
    label: 'Blue',
    ramp: ['#e8f1fa', '#b5d4ec', '#72aed8', '#3580bd', '#1b4068'],
    light: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'],
    dark: ['#56b4e9', '#e69f00', '#2fc79b', '#cc79a7', '#f0e442', '#d55e00'],
  },
  viridis: {
    label: 'Viridis',
    ramp: ['#fde725', '#5ec962', '#21918c', '#3b528b', '#440154'],
    light: ['#21818c', '#cc3311', '#440154', '#ee7733', '#0077bb', '#ee3377'],
    dark: ['#44bb99', '#ee8866', '#77aadd', '#eedd88', '#ffaabb', '#99ddff'],
  },
  cividis: {
    label: 'Cividis',
    ramp: ['#fee838', '#bcaf6f', '#7c7b78', '#434e6c', '#00224e'],
    light: ['#004488', '#bb5566', '#997700', '#6699cc', '#994455', '#ddaa33'],
    dark: ['#6699cc', '#ee99aa', '#eecc66', '#99ddff', '#bb5566', '#ddaa33'],
  },
  grey: {
    label: 'Grey, for print',
    ramp: ['#efefef', '#cfcfcf', '#a8a8a8', '#7d7d7d', '#4a4a4a'],
    light: ['#777777', '#000000', '#aaaaaa', '#444444'],
    dark: ['#999999', '#ffffff', '#666666', '#cccccc'],
  },
};

export const FONT = 'Arial, Helvetica, sans-serif';

export interface Theme {
  background: string;
  text: string;
  muted: string;
  grid: string;
  /** Colours for categories. The first is for the data, the second for what stands out from them. */
  series: string[];
  /** A colour for a share from 0, which is nearest to the background, to 1. */
  ramp(share: number): string;
}

function blend(stops: string[], share: number): string {
  const position = Math.min(1, Math.max(0, share || 0)) * (stops.length - 1);
  const first = Math.min(Math.floor(position), stops.length - 2);
  const channels = [1, 3, 5].map((at) => {
    const [from, to] = [first, first + 1].map((stop) => Number.parseInt(stops[stop]!.slice(at, at + 2), 16));
    return Math.round(from! + (position - first) * (to! - from!));
  });
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

export function themeOf(mode: 'light' | 'dark', palette: PaletteName = 'blue'): Theme {
  const { ramp, [mode]: series } = PALETTES[palette];
  const neutrals =
    mode === 'light'
      ? { background: '#ffffff', text: '#1c2128', muted: '#59636e', grid: '#e4e7eb' }
      : { background: '#1d2128', text: '#e8ebef', muted: '#a3adb9', grid: '#353b44' };
  // On a dark ground the ramp stops short of its lightest colour, against which light lines would be lost.
  return { ...neutrals, series, ramp: (share) => blend(ramp, mode === 'light' ? share : 1 - 0.75 * share) };
}
