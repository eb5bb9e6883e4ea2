import { Dices } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { counted, formatDuration, formatNumber } from '../../shared/text.ts';
import { useQuery } from '../api/hooks.ts';
import type { StepProps } from '../likelihood/step.ts';
import { Button } from '../ui/Button.tsx';
import { Card, Facts, Notice } from '../ui/panels.tsx';

/** One simulation of the model as it stands, with its cost. */
export function TrialCard({ id, model, modelReady, status }: StepProps): ReactElement | null {
  const [attempt, setAttempt] = useState(1);
  const runnable = model.simulator.kind === 'formula';
  const { data: trial, error } = useQuery(
    'simulator.trial',
    modelReady && runnable ? { id, attempt } : undefined,
    model,
  );
  if (!runnable) return null;
  const where =
    trial?.ok &&
    model.parameters.map(({ name }, j) => `${name} = ${formatNumber(trial.parameters[j] ?? Number.NaN)}`).join(', ');
  const again = (
    <Button icon={Dices} disabled={!modelReady} onClick={() => setAttempt(attempt + 1)}>
      Try again
    </Button>
  );
  return (
    <Card
      title="Trial simulation"
      hint={where ? `With ${where}.` : 'It appears here once the model is complete.'}
      actions={again}
    >
      <Notice tone="error">{error ?? (trial?.ok === false && trial.problem.message)}</Notice>
      {trial?.ok && (
        <>
          <Facts facts={model.statistics.map((name, j) => [name, formatNumber(trial.statistics[j] ?? Number.NaN)])} />
          <p className="hint">
            One simulation takes {formatDuration(trial.seconds)}, so {counted(status.budget, 'simulation')} take about{' '}
            {formatDuration(trial.seconds * status.budget)} on one core.
          </p>
        </>
      )}
    </Card>
  );
}
