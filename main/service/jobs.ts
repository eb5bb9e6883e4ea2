import type { JobState } from '../../shared/contract/events.ts';
import { InputError } from '../../shared/errors.ts';
import type { Progress } from '../../shared/progress.ts';

const UPDATE_MILLISECONDS = 100;

interface Running {
  state: JobState;
  stopping: AbortController;
  finished: Promise<unknown>;
}

export interface JobTitle {
  /** An analysis has one job at a time, and cannot be edited meanwhile. */
  analysisId?: number;
  label: string;
}

/** The long work of one window. */
export class Jobs {
  private readonly running = new Map<number, Running>();
  private readonly announce: (jobs: JobState[]) => void;
  private lastId = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(announce: (jobs: JobState[]) => void) {
    this.announce = announce;
  }

  list(): JobState[] {
    return [...this.running.values()].map(({ state }) => state);
  }

  requireIdle(analysisId: number | undefined): void {
    if (analysisId !== undefined && this.list().some((job) => job.analysisId === analysisId)) {
      throw new InputError('This analysis is running. Stop it first.');
    }
  }

  async run<T>(
    { analysisId, label }: JobTitle,
    work: (signal: AbortSignal, report: (progress: Progress) => void) => Promise<T>,
  ): Promise<T> {
    this.requireIdle(analysisId);
    const state: JobState = { id: ++this.lastId, analysisId, progress: { label, done: 0, total: 0 } };
    const stopping = new AbortController();
    const report = (progress: Progress): void => {
      state.progress = progress;
      this.timer ??= setTimeout(() => this.flush(), UPDATE_MILLISECONDS);
    };
    const finished = Promise.resolve().then(() => work(stopping.signal, report));
    this.running.set(state.id, { state, stopping, finished });
    this.flush();
    try {
      return await finished;
    } finally {
      // Ends any task that a failed job left running.
      stopping.abort();
      this.running.delete(state.id);
      this.flush();
    }
  }

  cancel(jobId: number): void {
    this.running.get(jobId)?.stopping.abort();
  }

  async cancelAll(): Promise<void> {
    const jobs = [...this.running.values()];
    for (const { stopping } of jobs) stopping.abort();
    await Promise.allSettled(jobs.map(({ finished }) => finished));
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.announce(this.list());
  }
}
