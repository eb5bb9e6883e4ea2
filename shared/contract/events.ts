import type { Progress } from '../progress.ts';
import type { FileDialog } from './files.ts';

export interface JobState {
  id: number;
  /** Absent for work on the project as a whole, such as an import. */
  analysisId?: number;
  progress: Progress;
}

/** What main tells the window unasked. */
export type AppEvent =
  | { type: 'changed' }
  | { type: 'jobs'; jobs: JobState[] }
  | { type: 'failed'; message: string }
  | { type: 'menu'; command: 'undo' | 'redo' | 'help' }
  /** Only the browser host, which has no native dialogs, sends this. */
  | { type: 'file-dialog'; dialog: FileDialog };
