import * as z from 'zod';
import { id } from '../schema.ts';
import type { MethodView } from '../surfaces/view.ts';
import { request } from './request.ts';

export const surfaceRequests = {
  /** The training of the latest fit's flows, or its design points. A mixture has no view. */
  'surfaces.view': request<{ view?: MethodView }>()(z.object({ id })),
};
