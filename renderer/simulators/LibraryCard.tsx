import { Library, Pencil } from 'lucide-react';
import { Fragment, type ReactElement, useState } from 'react';
import { constantsWith } from '../../shared/simulators/library/defaults.ts';
import type { LibraryEntry } from '../../shared/simulators/library/entry.ts';
import { libraryStatistics } from '../../shared/simulators/library/index.ts';
import type { StepProps } from '../likelihood/step.ts';
import { Button } from '../ui/Button.tsx';
import { Card, Disclosure } from '../ui/panels.tsx';
import { LibraryDialog } from './LibraryDialog.tsx';

export function LibraryCard({ analysis, edit, entry }: StepProps & { entry: LibraryEntry }): ReactElement {
  const [browsing, setBrowsing] = useState(false);
  const formulas = 'formulas' in entry && entry.formulas;
  return (
    <Card title={entry.title} hint={entry.description}>
      <dl className="library-terms">
        {[...entry.parameters, ...entry.constants].map(({ name, meaning }) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{meaning}</dd>
          </Fragment>
        ))}
      </dl>
      <p>
        <strong>Your data.</strong> {entry.data} Sample sizes are then set from the file.
      </p>
      <p className="hint">Reference: {entry.reference}</p>
      <div className="row">
        <Button icon={Library} onClick={() => setBrowsing(true)}>
          Another model…
        </Button>
        {formulas && (
          <Button
            icon={Pencil}
            onClick={() => edit({ simulator: formulas, constants: constantsWith(analysis, entry.constants) })}
          >
            Edit as formulas
          </Button>
        )}
      </div>
      <Disclosure title={formulas ? 'Steps and statistics' : 'Statistics'}>
        <pre className="program-text">
          {formulas
            ? [
                formulas.steps,
                '',
                '# Statistics',
                ...formulas.statistics.map(({ name, formula }) => `${name}: ${formula}`),
              ].join('\n')
            : libraryStatistics(entry).join(', ')}
        </pre>
      </Disclosure>
      {browsing && <LibraryDialog analysis={analysis} onChoose={edit} onClose={() => setBrowsing(false)} />}
    </Card>
  );
}
