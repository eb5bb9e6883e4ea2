import type { FollowUp } from '../follow-ups/answers.ts';
import type { FitSummary, FitViews, TableView } from '../likelihood/fit.ts';
import type { Inference } from '../likelihood/model.ts';
import type { Profiles } from '../plots/profiles.ts';
import type { Warning } from '../problems.ts';
import type { MethodView } from '../surfaces/view.ts';
import type { TitledTable } from './tables.ts';

/** All that the report of a simulation analysis is written from. */
export interface LikelihoodSource extends Inference {
  /** The reported fit is the last. */
  history: FitSummary[];
  finished: boolean;
  /** Rows of the reference table that came from a file, and rounds of simulation made here. */
  imported: number;
  rounds: number;
  views?: FitViews;
  /** For flows and kriging. */
  method?: MethodView;
  /** The weight of the smooth trend against the mixtures. */
  trendShare?: number;
  table?: TableView;
  profiles?: Profiles;
  followUps: FollowUp[];
  followUpTables: TitledTable[];
  followUpWarnings: Warning[];
}
