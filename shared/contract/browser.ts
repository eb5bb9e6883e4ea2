import * as z from 'zod';
import { request } from './request.ts';

export interface FolderListing {
  path: string;
  parent?: string;

  entries: { name: string; isFolder: boolean }[];
}

const path = z.string().max(4096);

/** The browser host's own file dialog. These are answered only while the service is waiting for one. */
export const dialogRequests = {
  list: request<FolderListing>()(z.object({ path: path.optional() })),
  answer: request()(z.object({ paths: z.array(path) })),
};
