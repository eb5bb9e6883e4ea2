import * as z from 'zod';
import { id } from '../schema.ts';
import type { Trial } from '../tasks/simulation.ts';
import { request } from './request.ts';

export const simulatorRequests = {
  'simulator.trial': request<Trial>()(z.object({ id, attempt: z.int() })),
};
