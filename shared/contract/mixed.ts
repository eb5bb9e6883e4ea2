import * as z from 'zod';
import { MATRIX_NAMES } from '../mixed/names.ts';
import { EXTRA_NAMES, type ExtraName, type Extras, type FitOutline } from '../mixed/result.ts';
import type { TitledTable } from '../report/tables.ts';
import { id, label } from '../schema.ts';
import type { Table } from '../tables/table.ts';
import type { ModelCheck } from '../tasks/mixed.ts';
import { request } from './request.ts';

const sheet = z.enum(['fitted', 'effects', 'predictions', 'map', 'simulations', ...MATRIX_NAMES]);

export type SheetName = z.output<typeof sheet>;

export interface MixedStatus {
  fit?: FitOutline & { stale: boolean; key: string };
  /** For each extra that is up to date, a key that changes when it does. */
  ready: Partial<Record<ExtraName, string>>;
  /** Those that the analysis calls for and that are not. */
  missing: ExtraName[];
}

export const mixedRequests = {
  'mixed.status': request<MixedStatus>()(z.object({ id })),
  'mixed.check': request<ModelCheck>()(z.object({ id })),
  /** Fits the model if need be, then computes those of these extras that the analysis calls for. */
  'mixed.run': request()(z.object({ id, extras: z.array(z.enum(EXTRA_NAMES)) })),
  'mixed.extras': request<Partial<Extras>>()(
    z.object({ id, names: z.array(z.enum(['views', 'intervals', 'comparison', 'map'])) }),
  ),
  /** Evenly spaced rows of a table's numbers, to plot. */
  'mixed.sample': request<Table>()(z.object({ tableId: id })),
  'mixed.sheet': request<TitledTable>()(z.object({ id, sheet, title: label })),
  /** Gives the file's name, or null when the user cancels. */
  'mixed.save': request<string | null>()(z.object({ id, sheet })),
};
