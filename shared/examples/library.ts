import type { Example } from './example.ts';

export const LIBRARY_EXAMPLES: Example[] = [];
