import { type ReactElement, useMemo, useState } from 'react';
import { guessCoordinates, mappedTerm, tryFormula } from '../../shared/mixed/choices.ts';
import { writtenName } from '../../shared/mixed/formula.ts';
import { dataMap, type Located } from '../../shared/mixed/maps.ts';
import type { Table } from '../../shared/tables/table.ts';
import { counted } from '../../shared/text.ts';
import { useQuery } from '../api/hooks.ts';
import { Chart } from '../plots/Chart.tsx';
import { DataGrid } from '../tables/DataGrid.tsx';
import { Select } from '../ui/fields.tsx';
import { Card, Editable, Notice } from '../ui/panels.tsx';
import { TableChoice } from './parts.tsx';
import type { StepProps } from './step.ts';

const ROLES = ['Horizontal', 'Vertical', 'Colour'];

function DataMap({ sample, analysis }: { sample: Table } & Pick<StepProps, 'analysis'>): ReactElement {
  const names = sample.columns.map(({ name }) => writtenName(name));
  const formula = tryFormula(analysis.formula, []);
  const guess = guessCoordinates(names);
  const axes = formula?.random[mappedTerm(formula)]?.by.map(({ label }) => label) ?? guess.by;
  const colour = formula?.response[0]?.label ?? '';
  const [picked, setPicked] = useState(
    [...axes, colour].map((name, k) => (names.includes(name) ? name : names.at(k === 2 ? -1 : k)!)),
  );
  const onEarth = guess.onEarth && picked[0] === guess.by[0] && picked[1] === guess.by[1];
  const plot = useMemo(() => {
    const [x, y, shown] = picked.map(
      (name) => sample.columns.find((column) => writtenName(column.name) === name) as Located,
    );
    return dataMap(x!, y!, shown!, onEarth);
  }, [sample, picked, onEarth]);
  return (
    <div className="mixed-map-picker">
      <div className="stack">
        {ROLES.map((label, k) => (
          <Select
            key={label}
            label={label}
            value={picked[k]!}
            options={names.map((name) => [name, name])}
            onChange={(name) => setPicked(picked.with(k, name))}
          />
        ))}
      </div>
      <Chart {...plot} />
    </div>
  );
}

export function DataStep({ analysis, edit, data }: StepProps): ReactElement {
  const { data: sample, error } = useQuery('mixed.sample', data && { tableId: data.id }, data?.id ?? 0);
  const names = sample?.columns.map(({ name }) => writtenName(name)) ?? [];
  const formula = tryFormula(analysis.formula, []);
  const hasPlaces = guessCoordinates(names).recognised || (formula !== undefined && mappedTerm(formula) >= 0);
  return (
    <>
      <Card
        title="Table"
        hint={
          data
            ? `${counted(data.rows, 'row')} and ${counted(data.columns.length, 'column')}.`
            : 'A CSV, text or Excel file with a header row.'
        }
      >
        <Editable>
          <TableChoice label="Data" none="Choose a table" value={analysis.data} onChange={(id) => edit({ data: id })} />
        </Editable>
        <Notice tone="error">{error}</Notice>
        {data && (
          <DataGrid
            key={data.id}
            label="Cells of the data"
            of={{ type: 'table', id: data.id }}
            rows={data.rows}
            columns={data.columns}
            rowsInView={6}
          />
        )}
      </Card>
      {sample && hasPlaces && names.length >= 2 && <DataMap key={names.join()} sample={sample} analysis={analysis} />}
    </>
  );
}
