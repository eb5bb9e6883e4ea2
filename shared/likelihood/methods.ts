import * as z from 'zod';

/** The choice of a way to the likelihood surface, with its own options. */
export const methodSettingsShape = {
  density: z.enum(['mixture']).default('mixture'),
  workflow: z.enum(['joint']).default('joint'),
};
