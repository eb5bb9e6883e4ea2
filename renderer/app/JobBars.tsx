import { Square } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Progress } from '../../shared/progress.ts';
import { formatCount, formatDuration, formatPercent } from '../../shared/text.ts';
import { api, jobs, showFailure } from '../api/client.ts';
import { useObservable } from '../api/observable.ts';
import { Button } from '../ui/Button.tsx';

/** Larger totals are bytes or cells, which mean nothing to the user. */
const MOST_COUNTED = 1_000_000;

function amountText({ done, total, secondsLeft }: Progress): string {
  if (total === 0) return '';
  const amount =
    total > MOST_COUNTED || !Number.isInteger(done)
      ? formatPercent(done / total)
      : `${formatCount(done)} of ${formatCount(total)}`;
  return secondsLeft === undefined
    ? amount
    : `${amount} · about ${formatDuration(Math.max(1, Math.ceil(secondsLeft)))} left`;
}

export function JobBars(): ReactElement[] {
  return useObservable(jobs).map(({ id, progress }) => (
    <div key={id} className="job">
      <strong role="status">{progress.label}…</strong>
      <progress
        aria-label={progress.label}
        max={progress.total || undefined}
        value={progress.total ? progress.done : undefined}
      />
      <span className="hint">{amountText(progress)}</span>
      <Button icon={Square} onClick={() => api('jobs.cancel', { jobId: id }).catch(showFailure)}>
        Stop
      </Button>
    </div>
  ));
}
