import type { AnalysisKind } from '../analysis.ts';

/** An entry of the gallery: an analysis file, with the text of the data files that it names. */
export interface Example {
  id: string;
  title: string;
  /** One or two sentences, with the source of any real data. */
  description: string;
  analysis: { kind: AnalysisKind } & Record<string, unknown>;
  files?: () => Record<string, string>;
}
