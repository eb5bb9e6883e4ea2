import type { ReactElement } from 'react';
import { readPointsTable } from '../../shared/follow-ups/points.ts';
import type { TypedValue } from '../../shared/likelihood/follow-ups.ts';
import { Checkbox, Field } from '../ui/fields.tsx';
import { useTargetFields } from './HypothesisPanels.tsx';
import { ask, editFollowUps, type PanelProps, useKept } from './panel.ts';
import { Form, Outcome, Requests, stillNamed, ValueFields } from './parts.tsx';

export function CalculatorPanel(props: PanelProps): ReactElement {
  const { id, analysis, model } = props;
  const { likelihood } = analysis.followUps;
  const { values, fields } = useTargetFields(props, 'Point');
  const [form, setForm] = useKept(id, 'calculator', {
    many: false,
    table: '',
    other: false,
    observed: [] as TypedValue[],
  });
  const change = (part: Partial<typeof form>): void => setForm({ ...form, ...part });
  const calculate = (): string | undefined => {
    const points = form.many ? readPointsTable(form.table) : [values].filter((point) => point.length > 0);
    if ('fault' in points) return points.fault;
    const observed = form.other ? stillNamed(form.observed, model.statistics) : undefined;
    // Points for the same data go on in one table, where they can be compared.
    const last = likelihood.at(-1);
    const continues = last && !form.many && JSON.stringify(last.observed) === JSON.stringify(observed);
    const request = { points: continues ? [...last.points, ...points] : points, observed };
    return ask(props, 'likelihood', { likelihood: [...likelihood.slice(0, continues ? -1 : undefined), request] });
  };
  return (
    <>
      <Form button="Calculate" onSubmit={calculate}>
        {form.many ? (
          <Field label="Points" hint="Paste from a spreadsheet: names in the first line. A blank cell is left free.">
            {(control) => (
              <textarea
                {...control}
                rows={5}
                spellCheck={false}
                placeholder={model.parameters.map(({ name }) => name).join(', ')}
                value={form.table}
                onChange={(event) => change({ table: event.target.value })}
              />
            )}
          </Field>
        ) : (
          fields
        )}
        <div className="row choices">
          <Checkbox label="A table of points" checked={form.many} onChange={(many) => change({ many })} />
          <Checkbox label="For other observed data" checked={form.other} onChange={(other) => change({ other })} />
        </div>
        {form.other && (
          <ValueFields
            legend="Other observed statistics"
            names={model.statistics}
            values={form.observed}
            onChange={(observed) => change({ observed })}
          />
        )}
      </Form>
      <Requests
        texts={likelihood.map((_, i) => `Calculation ${i + 1}`)}
        onRemove={(position) => editFollowUps(props, { likelihood: likelihood.toSpliced(position, 1) })}
      />
      <Outcome {...props} kind="likelihood" />
    </>
  );
}
