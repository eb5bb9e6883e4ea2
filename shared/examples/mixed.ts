import type { Example } from './example.ts';

export const MIXED_EXAMPLES: Example[] = [];
