import type { ReactElement } from 'react';
import type { StepProps } from '../likelihood/step.ts';
import { Select } from '../ui/fields.tsx';

/** Where the simulations come from. It heads the Model step. */
export function SimulatorChoice({ analysis, edit }: StepProps): ReactElement {
  return (
    <div className="fields">
      <Select
        label="Simulations come from"
        value={analysis.simulator.kind}
        options={[
          ['formula', 'Formulas that I write'],
          ['none', 'Files only'],
        ]}
        onChange={(kind) =>
          edit({
            simulator:
              kind === 'none' ? { kind } : { kind: 'formula', steps: '', statistics: [{ name: '', formula: '' }] },
          })
        }
      />
    </div>
  );
}
