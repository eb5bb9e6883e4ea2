import type { ReactElement } from 'react';
import { targetsOf } from '../../shared/follow-ups/questions.ts';
import { MOST_REPLICATES, type TypedValue, USUAL_COUNTS } from '../../shared/likelihood/follow-ups.ts';
import { counted } from '../../shared/text.ts';
import { api } from '../api/client.ts';
import { Button } from '../ui/Button.tsx';
import { NumberField } from '../ui/fields.tsx';
import { Notice } from '../ui/panels.tsx';
import { ask, editFollowUps, type PanelProps, useKept } from './panel.ts';
import { Form, Outcome, Requests, stillNamed, ValueFields, valuesText } from './parts.tsx';

const TEST_REPLICATES = 999;

/** Boxes for the parameters and derived quantities, with the values that they hold. */
export function useTargetFields(
  { id, analysis, model }: PanelProps,
  legend: string,
): { values: TypedValue[]; fields: ReactElement } {
  const [typed, setTyped] = useKept<TypedValue[]>(id, legend, []);
  const names = targetsOf(analysis, model).map(({ name }) => name);
  const values = stillNamed(typed, names);
  return { values, fields: <ValueFields {...{ legend, names, values }} placeholder="free" onChange={setTyped} /> };
}

export function TestsPanel(props: PanelProps): ReactElement {
  const { tests } = props.analysis.followUps;
  const { values, fields } = useTargetFields(props, 'Null hypothesis');
  const [bootstrap, setBootstrap] = useKept(props.id, 'test replicates', TEST_REPLICATES);
  // Testing the same values again, with other replicates, replaces that test.
  const others = tests.filter((test) => valuesText(test.null) !== valuesText(values));
  return (
    <>
      <Form button="Test" onSubmit={() => ask(props, 'test', { tests: [...others, { null: values, bootstrap }] })}>
        {fields}
        <div className="fields">
          <NumberField
            integer
            label="Bootstrap replicates"
            hint="0 gives the χ² test alone."
            min={0}
            max={MOST_REPLICATES}
            value={bootstrap}
            onChange={(count) => setBootstrap(count!)}
          />
        </div>
      </Form>
      <Requests
        texts={tests.map((test) => valuesText(test.null))}
        onRemove={(position) => editFollowUps(props, { tests: tests.toSpliced(position, 1) })}
      />
      <Outcome {...props} kind="test" />
    </>
  );
}

export function FocusPanel(props: PanelProps): ReactElement {
  const { id, analysis, stored, running, act } = props;
  const { focus } = analysis.followUps;
  const { values, fields } = useTargetFields(props, 'Around');
  const [simulations, setSimulations] = useKept<number>(id, 'focus simulations', USUAL_COUNTS.focus);
  const run = (): void => act(() => api('followUps.run', { id }));
  const add = async (): Promise<undefined> => {
    const request = { at: values, simulations };
    await api('followUps.checkFocus', { id, focus: request });
    editFollowUps(props, { focus: [...focus, request] });
    run();
  };
  const waiting = !running && stored.focus.some(({ planned, fault }) => !planned && !fault);
  return (
    <>
      <Form button="Simulate and refit" onSubmit={add}>
        {fields}
        <div className="fields">
          <NumberField
            integer
            label="Simulations to add"
            min={1}
            max={MOST_REPLICATES}
            value={simulations}
            onChange={(count) => setSimulations(count!)}
          />
        </div>
      </Form>
      <Requests
        texts={focus.map(({ at, simulations: count }) => `${counted(count, 'simulation')} around ${valuesText(at)}`)}
        onRemove={(position) => editFollowUps(props, { focus: focus.toSpliced(position, 1) })}
      />
      <Notice tone="error">{stored.focus.find(({ fault }) => fault)?.fault}</Notice>
      <Notice tone="info" action={<Button onClick={run}>Simulate</Button>}>
        {waiting && 'Some of these simulations have not been made for the present model.'}
      </Notice>
      {focus.length > 0 && <p className="hint">Simulations stay in the table when their request is removed.</p>}
    </>
  );
}
