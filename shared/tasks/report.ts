import type { MixedReportSource } from '../mixed/report.ts';
import type { LikelihoodSource } from '../report/likelihood-source.ts';
import type { Heading, Styling } from '../report/report.ts';

/** The stored data of an analysis, by its kind. */
export type ReportSource =
  { kind: 'summary-likelihood'; data: LikelihoodSource } | { kind: 'mixed-model'; data: MixedReportSource };

export interface ReportTasks {
  /** Gives one HTML page that needs no other file. */
  write: { input: { source: ReportSource; heading: Heading; styling: Styling }; output: string };
}
