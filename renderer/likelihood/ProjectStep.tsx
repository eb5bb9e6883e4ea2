import type { ReactElement } from 'react';
import type { ProjectionView } from '../../shared/likelihood/fit.ts';
import { counted, quote, quoteAll } from '../../shared/text.ts';
import { ProjectionPlots } from '../plots/ProjectionPlots.tsx';
import { NumberField, Select } from '../ui/fields.tsx';
import { Card, Disclosure, Editable, Notice } from '../ui/panels.tsx';
import { RunPrompt } from './parts.tsx';
import type { StepProps } from './step.ts';

const METHODS = {
  regression: 'local regression',
  forest: 'random forests',
  stack: 'local regression, improved by random forests',
};

function outcomeText({ method, statistics }: ProjectionView): string {
  if (method === 'none') return `No projection is used: the likelihood is fitted to ${quoteAll(statistics)} directly.`;
  return `The parameters are predicted from ${counted(statistics.length, 'statistic')} by ${METHODS[method]}.`;
}

export function ProjectStep(props: StepProps): ReactElement {
  const {
    analysis: { settings },
    status,
    set,
  } = props;
  const { forest } = settings;
  const views = status.fit?.views;
  return (
    <>
      <RunPrompt {...props} stage="fit" button="Learn the projections" output={status.fit}>
        The projections are learnt from the reference table.
      </RunPrompt>
      <Card title="Projection" hint={views && outcomeText(views.projection)}>
        <Editable>
          <div className="fields">
            <Select
              label="Method"
              value={settings.projection}
              options={[
                ['auto', 'Automatic (advised)'],
                ['linear', 'Local regression'],
                ['forest', 'Random forests'],
                ['none', 'None'],
              ]}
              onChange={(projection) => set({ projection })}
            />
          </div>
          <Disclosure>
            <div className="fields">
              <NumberField
                label="Trees in a forest"
                integer
                min={20}
                max={5000}
                value={forest.trees}
                onChange={(trees) => set({ forest: { ...forest, trees: trees! } })}
              />
              <NumberField
                label="Statistics tried at a split"
                optional
                integer
                min={1}
                placeholder="a third, at least 3"
                value={forest.mtry}
                onChange={(mtry) => set({ forest: { ...forest, mtry } })}
              />
              <NumberField
                label="Largest node left unsplit"
                integer
                min={1}
                value={forest.nodeSize}
                onChange={(nodeSize) => set({ forest: { ...forest, nodeSize: nodeSize! } })}
              />
            </div>
          </Disclosure>
        </Editable>
        <Notice tone="info">
          {views?.projection.setAside
            .map(({ name, reason }) => `${quote(name)} is set aside: it ${reason}.`)
            .join('\n')}
        </Notice>
      </Card>
      {views && views.projection.parameters.length > 0 && (
        <ProjectionPlots parameters={views.parameters} view={views.projection} />
      )}
    </>
  );
}
