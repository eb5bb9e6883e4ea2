import { type ReactElement, useMemo, useState } from 'react';
import type { MatrixName, SimulationRequest } from '../../shared/mixed/analysis.ts';
import { linkOf } from '../../shared/mixed/families.ts';
import { krigedMaps, type MapScale } from '../../shared/mixed/maps.ts';
import { MATRIX_NAMES } from '../../shared/mixed/names.ts';
import type { ExtraName } from '../../shared/mixed/result.ts';
import { formatPercent } from '../../shared/text.ts';
import { useQuery } from '../api/hooks.ts';
import { Chart } from '../plots/Chart.tsx';
import { NumberField, Select, TextField } from '../ui/fields.tsx';
import { Card, Disclosure, Editable, Empty } from '../ui/panels.tsx';
import { FitPrompt, type Options, RunButton, SaveSheet, Sheet, TableChoice } from './parts.tsx';
import { FIT_EXTRAS, type StepProps } from './step.ts';

const SIMULATION_TITLES: Options<SimulationRequest['type']> = [
  ['marginal', 'Drawn afresh (marginal)'],
  ['residual', 'As fitted (residual)'],
  ['ranef|response', 'Given the data (ranef|response)'],
  ['predVar', 'And the coefficients (predVar)'],
];

const MATRIX_TITLES: Record<MatrixName, string> = {
  'model.matrix': 'fixed design X',
  ZAL: 'random design M',
  AugX: 'augmented design A',
  wAugX: 'A times root weights',
  wei_AugX: 'A times weights',
  beta_v_cov: 'covariance of β and v',
  v_condcov: 'covariance of v given β',
  left_ginv: 'left inverse of A',
  left_ginv_unaugmented: 'its block for β and the rows',
  fixef_left_ginv: 'left inverse of X',
  hat_matrix: 'hat matrix',
  scaled_dist: 'scaled distances',
  correlation: 'correlations between levels',
};

/** Offers to compute an extra that is called for and not up to date. */
function Compute({
  status,
  run,
  running,
  name,
  children,
}: StepProps & { name: ExtraName; children: string }): ReactElement | null {
  if (!status.missing.includes(name)) return null;
  return (
    <RunButton {...{ run, running }} extras={[name]} primary>
      {children}
    </RunButton>
  );
}

function Maps(props: StepProps): ReactElement | null {
  const { id, analysis, edit, status, running } = props;
  const map = useQuery('mixed.extras', { id, names: ['map'] }, status.ready.map ?? '').data?.map;
  const [scale, setScale] = useState<MapScale>('response');
  const plots = useMemo(() => map && krigedMaps(map, scale), [map, scale]);
  if (!status.ready.map && !status.missing.includes('map')) return null;
  const action = (
    <Compute {...props} name="map">
      Draw the map
    </Compute>
  );
  return (
    <>
      {!status.ready.map && <Empty action={action}>{running ? 'Working…' : 'The map has not been drawn yet.'}</Empty>}
      {status.ready.map && plots && (
        <div className="columns">
          <Chart {...plots[0]!} />
          <Chart {...plots[1]!} />
        </div>
      )}
      <Editable>
        <div className="fields ends">
          {linkOf(analysis) !== 'identity' && (
            <Select
              label="Scale of the prediction"
              value={scale}
              onChange={(chosen) => setScale(chosen as MapScale)}
              options={[
                ['response', 'That of the response'],
                ['link', 'That of the link'],
              ]}
            />
          )}
          <NumberField
            label="Points along each side"
            integer
            min={2}
            max={400}
            value={analysis.map?.size ?? 100}
            onChange={(size = 100) => edit({ map: { size } })}
          />
          {status.ready.map && (
            <SaveSheet id={id} sheet="map">
              Save the map as CSV
            </SaveSheet>
          )}
        </div>
      </Editable>
    </>
  );
}

function Simulations(props: StepProps): ReactElement {
  const { id, analysis, edit, status, run, running } = props;
  const request = analysis.simulate ?? { type: 'marginal', nsim: 1 };
  const change = (part: Partial<typeof request>): void => edit({ simulate: { ...request, ...part } });
  const start = (extras: ExtraName[]): void => {
    change({});
    run(extras);
  };
  return (
    <>
      <Editable>
        <div className="fields">
          <Select
            label="Random effects"
            value={request.type}
            options={SIMULATION_TITLES}
            onChange={(type) => change({ type })}
          />
          <NumberField
            label="Simulations"
            integer
            min={1}
            max={100_000}
            value={request.nsim}
            onChange={(nsim) => change({ nsim })}
          />
          <NumberField
            label="Seed"
            integer
            value={request.seed ?? analysis.seed}
            onChange={(seed) => change({ seed })}
          />
          {analysis.family === 'binomial' && (
            <TextField
              label="Trials in each row"
              placeholder="As in the data"
              hint="A number or a column."
              value={String(request.sizes ?? '')}
              onChange={(sizes) => change({ sizes: sizes || undefined })}
            />
          )}
        </div>
        <TableChoice
          label="Rows to simulate"
          none="Those of the data"
          value={request.newData}
          onChange={(newData) => change({ newData })}
        />
      </Editable>
      {!status.ready.simulations && (
        <div>
          <RunButton run={start} running={running} extras={['simulations']} primary>
            Simulate
          </RunButton>
        </div>
      )}
      <Sheet id={id} sheet="simulations" title="Simulated responses" version={status.ready.simulations} />
    </>
  );
}

function Matrices({ id, analysis, edit, status, run }: StepProps): ReactElement {
  const [shown, setShown] = useState<MatrixName | ''>(analysis.matrices[0] ?? '');
  const choose = (name: MatrixName | ''): void => {
    setShown(name);
    if (name !== '' && analysis.matrices.includes(name) && status.ready.matrices) return;
    edit({ matrices: name ? [name] : [] });
    if (name) run(['matrices']);
  };
  const options: Options<MatrixName | ''> = [
    ['', 'None'],
    ...MATRIX_NAMES.map((name): [MatrixName, string] => [name, `${name}: ${MATRIX_TITLES[name]}`]),
  ];
  return (
    <>
      <Editable>
        <div className="columns">
          <Select label="Matrix" value={status.ready.matrices ? shown : ''} options={options} onChange={choose} />
        </div>
      </Editable>
      {shown && <Sheet id={id} sheet={shown} title={shown} version={status.ready.matrices} />}
    </>
  );
}

export function PredictStep(props: StepProps): ReactElement {
  const { id, analysis, edit, status } = props;
  if (!status.fit || status.fit.stale) return <FitPrompt {...props} extras={[...FIT_EXTRAS, 'map', 'predictions']} />;
  return (
    <>
      <Maps {...props} />
      <Card
        title="Predict for new rows"
        hint={`A table with the model’s columns, apart from the response. Each row gets a predicted mean and its ${formatPercent(analysis.level)} interval.`}
        actions={
          <Compute {...props} name="predictions">
            Predict
          </Compute>
        }
      >
        <Editable>
          <TableChoice label="New rows" value={analysis.predict} onChange={(predict) => edit({ predict })} />
        </Editable>
        <Sheet id={id} sheet="predictions" title="Predictions" version={status.ready.predictions} />
      </Card>
      <Disclosure title="Simulate responses">
        <Simulations {...props} />
      </Disclosure>
      <Disclosure title="Matrices">
        <Matrices {...props} />
      </Disclosure>
    </>
  );
}
