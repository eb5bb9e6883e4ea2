import type { ReactElement } from 'react';
import type { Atom, FlowSettings } from '../../shared/likelihood/methods.ts';
import { leastDesignPoints, simulationBudget } from '../../shared/likelihood/schedule.ts';
import type { Settings } from '../../shared/likelihood/settings.ts';
import { FLOW_TEMPLATES, type FlowOptions } from '../../shared/surfaces/flow.ts';
import { counted, formatCount } from '../../shared/text.ts';
import type { StepProps } from '../likelihood/step.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox, NumberField, Select } from '../ui/fields.tsx';
import { Notice } from '../ui/panels.tsx';
import { RowsEditor } from '../ui/RowsEditor.tsx';

type Method = Settings['density'] | 'replicated';

const METHODS: [method: Method, name: string, hint: string][] = [
  ['mixture', 'Gaussian mixtures', 'The quickest, and the best choice for most models.'],
  ['maf', 'Neural flow', 'Slower. A second opinion from the same simulations. Infusion’s c.mafR.'],
  ['maf-mixture', 'Joint neural flow', 'Also learns where the simulations lie. Infusion’s MAFmix.'],
  [
    'replicated',
    'Replicated simulations and kriging',
    'Makes its own table, with many simulations at each of a few points. Your other simulations are kept. Infusion’s infer_surface.',
  ],
];

const FLOW_FIELDS: [field: keyof FlowOptions, label: string, min: number, max: number][] = [
  ['transforms', 'Transforms', 1, 20],
  ['hiddenLayers', 'Hidden layers', 1, 5],
  ['width', 'Units in a layer', 4, 1024],
  ['learningRate', 'Learning rate', 1e-7, 1],
  ['batchSize', 'Batch size', 8, 10_000],
  ['validationShare', 'Share held out', 0.01, 0.5],
  ['patience', 'Patience, in epochs', 1, 1000],
  ['maxEpochs', 'Most epochs', 1, 10_000],
];

function FlowFields({ analysis, set }: StepProps): ReactElement {
  const { flow } = analysis.settings;
  const change = (part: Partial<FlowSettings>): void => set({ flow: { ...flow, ...part } });
  return (
    <div className="fields">
      <Select
        label="Template"
        value={flow.template}
        options={[
          ['zuko-like', 'zuko-like'],
          ['PSM19', 'PSM19'],
        ]}
        onChange={(template) => change({ template })}
      />
      {FLOW_FIELDS.map(([field, label, min, max]) => (
        <NumberField
          key={field}
          {...{ label, min, max }}
          optional
          integer={min >= 1}
          placeholder={String(FLOW_TEMPLATES[flow.template][field] ?? 'automatic')}
          value={flow[field]}
          onChange={(value) => change({ [field]: value })}
        />
      ))}
    </div>
  );
}

function AtomFields({ analysis, model, set }: StepProps): ReactElement {
  const { atoms } = analysis.settings;
  const choices = ({ statistic }: Atom): [string, string][] =>
    [...new Set([...model.statistics, statistic])].map((name) => [name, name]);
  return (
    <>
      <RowsEditor
        noun="atom"
        columns={[
          ['Statistic', '2fr'],
          ['Value', '1fr'],
        ]}
        rows={atoms}
        blank={{ statistic: model.statistics[0] ?? '', value: 0 }}
        onChange={(rows) => set({ atoms: rows })}
        fault={(i) => (model.statistics.includes(atoms[i]!.statistic) ? undefined : 'The model has no such statistic.')}
        cells={(atom, replace, i) => (
          <>
            <Select
              hideLabel
              label={`Statistic of atom ${i + 1}`}
              value={atom.statistic}
              options={choices(atom)}
              onChange={(statistic) => replace({ ...atom, statistic })}
            />
            <NumberField
              hideLabel
              label={`Value of atom ${i + 1}`}
              value={atom.value}
              onChange={(value) => replace({ ...atom, value: value! })}
            />
          </>
        )}
      />
      <p className="hint">
        An atom is a value that a statistic often takes exactly, such as 0 after an extinction (Infusion’s boundaries).
        Clear ones are found without being listed.
      </p>
    </>
  );
}

function ReplicatedFields(props: StepProps): ReactElement {
  const { analysis, model, set } = props;
  const { settings } = analysis;
  const p = model.parameters.length;
  const budget = simulationBudget(settings, p);
  const points = Math.floor(budget / settings.realizations);
  const usual = simulationBudget({ ...settings, simulations: undefined }, p);
  const tooFew = model.simulator.kind !== 'none' && points < leastDesignPoints(p);
  return (
    <>
      <div className="fields">
        <NumberField
          label="Simulations at each point"
          hint="Infusion’s nRealizations"
          integer
          min={50}
          max={100_000}
          value={settings.realizations}
          onChange={(realizations) => set({ realizations: realizations! })}
        />
      </div>
      <Notice
        tone="warning"
        action={<Button onClick={() => set({ simulations: usual })}>Use {formatCount(usual)}</Button>}
      >
        {tooFew &&
          `${formatCount(budget)} simulations in all make only ${counted(points, 'point')}, and kriging needs ${leastDesignPoints(p)} or more.`}
      </Notice>
      <Checkbox
        label="Also find intervals from tail probabilities (infer_tailp)"
        checked={settings.tailProbability}
        onChange={(tailProbability) => set({ tailProbability })}
      />
      <AtomFields {...props} />
    </>
  );
}

/** Among the expert options of the Infer step: the density and the workflow. */
export function MethodOptions(props: StepProps): ReactElement {
  const { workflow, density } = props.analysis.settings;
  const method = workflow === 'replicated' ? workflow : density;
  const choose = (chosen: Method): void =>
    props.set(
      chosen === 'replicated' ? { workflow: chosen, density: 'mixture' } : { workflow: 'joint', density: chosen },
    );
  return (
    <>
      <Select
        label="Way to the likelihood"
        hint={METHODS.find(([each]) => each === method)![2]}
        value={method}
        options={METHODS.map(([each, name]) => [each, name] as const)}
        onChange={choose}
      />
      {method === 'replicated' ? <ReplicatedFields {...props} /> : method !== 'mixture' && <FlowFields {...props} />}
    </>
  );
}
