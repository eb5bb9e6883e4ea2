import type { ReactElement } from 'react';
import type { DistanceMethod, MixedAnalysis } from '../../shared/mixed/analysis.ts';
import { type Choices, guessCoordinates } from '../../shared/mixed/choices.ts';
import type { StructureName } from '../../shared/mixed/formula.ts';
import { Select } from '../ui/fields.tsx';
import { Card } from '../ui/panels.tsx';
import { type Options, TableChoice } from './parts.tsx';
import type { StepProps } from './step.ts';

const KINDS: Options<StructureName | ''> = [
  ['', 'None'],
  ['Matern', 'In space (Matérn)'],
  ['Cauchy', 'In space (Cauchy)'],
  ['AR1', 'In time (AR1)'],
  ['adjacency', 'Between neighbouring areas'],
  ['corrMatrix', 'From a correlation matrix'],
];

const DISTANCES: Options<DistanceMethod> = [
  ['Euclidean', 'On a plane'],
  ['EarthChord', 'On the Earth, chord (km)'],
  ['Earth', 'On the Earth, great circle (km)'],
];

const isSpatial = (structure?: string): boolean => structure === 'Matern' || structure === 'Cauchy';

interface ChoiceProps extends StepProps {
  choices: Choices;
  choose(change: Partial<Choices>, more?: Partial<MixedAnalysis>): void;
  all: Options;
  numeric: Options;
  including(options: Options, value?: string): Options;
}

export function CorrelationChoice({
  analysis,
  edit,
  choices,
  choose,
  all,
  numeric,
  including,
}: ChoiceProps): ReactElement {
  const { correlated, response } = choices;
  const { distance } = analysis;
  const free = numeric.filter(([name]) => name !== response);
  const setKind = (structure: StructureName | ''): void => {
    if (structure === '') {
      choose({ correlated: undefined });
    } else if (isSpatial(structure) && isSpatial(correlated?.structure)) {
      choose({ correlated: { ...correlated!, structure } });
    } else if (isSpatial(structure)) {
      const { by, onEarth } = guessCoordinates(free.map(([name]) => name));
      choose(
        { correlated: { structure, by, within: '' } },
        { distance: { method: onEarth ? 'EarthChord' : 'Euclidean' } },
      );
    } else {
      const candidates = (structure === 'AR1' ? free : all).map(([name]) => name);
      const likely = candidates.find((name) => structure === 'AR1' && /time|year|day|week|month/i.test(name));
      choose({ correlated: { structure, by: [likely ?? candidates[0] ?? 'column'], within: '' } });
    }
  };
  const spatial = isSpatial(correlated?.structure);
  const labelOf = (k: number): string => {
    if (!spatial) return correlated?.structure === 'AR1' ? 'Time' : k === 0 ? 'Labels' : `Labels ${k + 1}`;
    return (distance.method === 'Euclidean' ? undefined : ['Longitude', 'Latitude'][k]) ?? `Coordinate ${k + 1}`;
  };
  const matrix =
    correlated?.structure === 'adjacency'
      ? 'adjacencyMatrix'
      : correlated?.structure === 'corrMatrix'
        ? 'correlationMatrix'
        : undefined;
  return (
    <Card title="Correlation" hint="For rows that are alike because they are near each other.">
      <div className="fields">
        <Select label="Correlation" value={correlated?.structure ?? ''} options={KINDS} onChange={setKind} />
        {spatial && (
          <Select
            label="Distance"
            value={distance.method}
            options={DISTANCES}
            onChange={(method) => edit({ distance: { ...distance, method } })}
          />
        )}
        {correlated?.by.map((column, k) => (
          <Select
            key={labelOf(k)}
            label={labelOf(k)}
            value={column}
            options={including(matrix ? all : free, column)}
            onChange={(name) => {
              const by = correlated.by.map((other, j) => (j === k ? name : other === name ? column : other));
              choose({ correlated: { ...correlated, by } });
            }}
          />
        ))}
        {correlated && !matrix && (
          <Select
            label="Separately within"
            value={correlated.within}
            options={including([['', 'Nothing: all rows together'], ...all], correlated.within)}
            onChange={(within) => choose({ correlated: { ...correlated, within } })}
          />
        )}
      </div>
      {matrix && <TableChoice label="Matrix" value={analysis[matrix]} onChange={(id) => edit({ [matrix]: id })} />}
    </Card>
  );
}
