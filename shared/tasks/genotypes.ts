import type { Table } from '../tables/table.ts';

export interface GenotypeTasks {
  /** The sites of ms output or of a VCF file; undefined for any other file. `populations` is a path too. */
  read: { input: { path: string; populations?: string }; output: Table | undefined };
}
