import * as z from 'zod';
import type { Profiles } from '../plots/profiles.ts';
import { type Styling, stylingSchema } from '../report/report.ts';
import { id } from '../schema.ts';
import { request } from './request.ts';

export const EXPORT_FORMATS = ['html', 'pdf', 'csv', 'json'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const reportRequests = {
  /** The stored profiles of the present fit. `possible` is false when it has no surface to profile. */
  'report.profiles': request<{ possible: boolean; profiles?: Profiles }>()(z.object({ id })),
  /** Computes the profiles that the analysis asks for. */
  'report.computeProfiles': request()(z.object({ id })),
  'report.styling': request<Styling>()(z.object({ id })),
  'report.setStyling': request()(z.object({ id, styling: stylingSchema })),
  /** Asks where to save. Gives the names of the files written: none when the user cancels. */
  'report.export': request<string[]>()(z.object({ id, format: z.enum(EXPORT_FORMATS) })),
};
