import { type ReactElement, useState } from 'react';
import type { TypedStatistic } from '../../shared/likelihood/analysis.ts';
import { type Observations, typedStatistics } from '../../shared/tables/observations.ts';
import { NumberField, Select } from '../ui/fields.tsx';

const MOST_LISTED = 500;
const LABEL = 'Observed row';

/** Of several data sets, none is taken until the user picks one. `picker` is the control for that. */
export function useObservedRow(observations: Observations | undefined): {
  statistics?: TypedStatistic[];
  picker?: ReactElement;
} {
  const [picked, setPicked] = useState<{ among: string; row?: number }>();
  if (!observations) return {};
  const { labels } = observations;
  if (labels.length === 1) return { statistics: typedStatistics(observations, 0) };
  const among = labels.slice(0, MOST_LISTED).join('\n') + labels.length;
  const row = picked?.among === among ? picked.row : undefined;
  const pick = (chosen: number | undefined): void => setPicked({ among, row: chosen });
  const error = row === undefined ? `Choose one of the ${labels.length}.` : undefined;
  const picker =
    labels.length > MOST_LISTED ? (
      <NumberField
        label={LABEL}
        optional
        integer
        min={1}
        max={labels.length}
        error={error}
        value={row}
        onChange={pick}
      />
    ) : (
      <Select
        label={LABEL}
        error={error}
        value={String(row ?? '')}
        options={[['', 'Choose…'], ...labels.map((label, i) => [String(i + 1), label] as const)]}
        onChange={(value) => pick(value ? Number(value) : undefined)}
      />
    );
  return { statistics: row === undefined ? undefined : typedStatistics(observations, row - 1), picker };
}
