import type { Plot } from '../plots/plot.ts';
import type { PaletteName } from '../plots/theme.ts';
import type { TitledTable } from './tables.ts';

/** Every string is plain text. */
export type Block =
  | { kind: 'text' | 'code'; text: string }
  | { kind: 'warnings' | 'references'; items: string[] }
  | ({ kind: 'table' } & TitledTable)
  | { kind: 'plots'; plots: Plot[] };

export interface Section {
  heading: string;
  blocks: Block[];
}

/** The user's choices for the figures of an analysis. */
export interface Styling {
  palette: PaletteName;
  /** A plot's own title, and the one that the user gave it. */
  titles: [string, string][];
}

export interface Heading {
  title: string;
  subtitle: string;
}
