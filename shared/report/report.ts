import * as z from 'zod';
import type { Plot } from '../plots/plot.ts';
import { PALETTE_NAMES } from '../plots/theme.ts';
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
export const stylingSchema = z.object({
  palette: z.enum(PALETTE_NAMES),
  /** A plot's own title, and the one that the user gave it. */
  titles: z.array(z.tuple([z.string().max(1000), z.string().max(1000)])).max(5000),
});

export type Styling = z.output<typeof stylingSchema>;

export const PLAIN_STYLING: Styling = { palette: 'blue', titles: [] };

export interface Heading {
  title: string;
  subtitle: string;
}
