import type { ReactElement } from 'react';
import { LEAST_COUNTS, MOST_REPLICATES, USUAL_COUNTS } from '../../shared/likelihood/follow-ups.ts';
import { Button } from '../ui/Button.tsx';
import { NumberField } from '../ui/fields.tsx';
import { ask, editFollowUps, type PanelProps, useKept } from './panel.ts';
import { Form, Outcome } from './parts.tsx';

const WORDS = {
  bootstrapIntervals: { count: 'Replicates', button: 'Bootstrap the intervals' },
  goodnessOfFit: { count: 'Fresh simulations', button: 'Test the fit' },
  surfaceCheck: { count: 'Fresh simulations', button: 'Check the surface' },
  coverage: { count: 'Data sets', button: 'Check coverage' },
};

/** For the questions that take nothing but a number of replicates. */
export function CountPanel(props: PanelProps & { kind: keyof typeof WORDS }): ReactElement {
  const { id, kind, analysis } = props;
  const asked = analysis.followUps[kind];
  const [count, setCount] = useKept<number>(id, kind, asked ?? USUAL_COUNTS[kind]);
  const remove = asked && <Button onClick={() => editFollowUps(props, { [kind]: undefined })}>Remove</Button>;
  return (
    <>
      <Form button={WORDS[kind].button} actions={remove} onSubmit={() => ask(props, kind, { [kind]: count })}>
        <div className="fields">
          <NumberField
            integer
            label={WORDS[kind].count}
            min={LEAST_COUNTS[kind]}
            max={MOST_REPLICATES}
            value={count}
            onChange={(value) => setCount(value!)}
          />
        </div>
      </Form>
      <Outcome {...props} />
    </>
  );
}
