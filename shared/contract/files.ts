import * as z from 'zod';
import { label } from '../schema.ts';
import { request } from './request.ts';

/** The window never names a path. It holds handles to files that the user picked in a dialog or dropped. */
export interface FileHandle {
  id: string;
  name: string;
}

export const fileId = z.uuid();

const filtersSchema = z.array(z.object({ name: label, extensions: z.array(label) }));

export type FileFilter = z.output<typeof filtersSchema>[number];

export interface FileDialog {
  mode: 'file' | 'files' | 'folder' | 'save';
  title: string;
  filters?: FileFilter[];
  suggestedName?: string;
}

export const fileRequests = {
  /** Empty when the user cancels. */
  'files.choose': request<FileHandle[]>()(
    z.object({ mode: z.enum(['file', 'files', 'folder']), title: label, filters: filtersSchema.optional() }),
  ),
  /** Asks where, and writes the bytes there. Gives the file's name, or null when the user cancels. */
  'files.save': request<string | null>()(z.object({ suggestedName: label, bytes: z.instanceof(Uint8Array) })),
};
