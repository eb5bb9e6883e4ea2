import type { ReactElement } from 'react';
import type { FormulaSimulator } from '../../shared/simulators/formula.ts';
import { FormulaEditor } from '../editor/FormulaEditor.tsx';
import { problemsAt, type StepProps } from '../likelihood/step.ts';
import { TextField } from '../ui/fields.tsx';
import { Card, Notice } from '../ui/panels.tsx';
import { RowsEditor } from '../ui/RowsEditor.tsx';

/** Found by pattern, so that completion goes on working while the steps do not parse. */
const ASSIGNED_NAME = /^\s*([\p{L}._][\p{L}\p{N}._]*)\s*(?:=(?!=)|<-)/gmu;

export function FormulaSimulatorEditor({
  analysis,
  edit,
  problems,
  simulator,
}: StepProps & { simulator: FormulaSimulator }): ReactElement {
  const inputs = [...analysis.parameters, ...analysis.constants].map(({ name }) => name.trim());
  const names = [...inputs, ...[...simulator.steps.matchAll(ASSIGNED_NAME)].map((match) => match[1]!)];
  const stepProblems = problemsAt(problems, 'simulator.steps');
  return (
    <div className="stack">
      <Card title="Steps" hint="How one data set arises from the parameters.">
        <FormulaEditor
          multiline
          label="Steps"
          placeholder="such as x = rnorm(40, mu, sigma)"
          value={simulator.steps}
          names={names}
          problems={stepProblems}
          onChange={(steps) => edit({ simulator: { ...simulator, steps } })}
        />
        {stepProblems[0] && (
          <p className="field-error" role="alert">
            {stepProblems[0].message}
          </p>
        )}
      </Card>
      <Card title="Statistics" hint="Numbers that sum up a data set.">
        <RowsEditor
          noun="statistic"
          columns={[
            ['Name', '1fr'],
            ['Formula', '3fr'],
          ]}
          rows={simulator.statistics}
          blank={{ name: '', formula: '' }}
          onChange={(statistics) => edit({ simulator: { ...simulator, statistics } })}
          fault={(i) => problemsAt(problems, `simulator.statistics.${i}`)[0]?.message}
          cells={(row, replace, i) => (
            <>
              <TextField
                hideLabel
                label={`Name of statistic ${i + 1}`}
                value={row.name}
                onChange={(name) => replace({ ...row, name })}
              />
              <FormulaEditor
                label={`Formula of statistic ${i + 1}`}
                placeholder="such as mean(x)"
                value={row.formula}
                names={names}
                problems={problemsAt(problems, `simulator.statistics.${i}.formula`)}
                onChange={(formula) => replace({ ...row, formula })}
              />
            </>
          )}
        />
        <Notice tone="error">{problems.find(({ field }) => field === 'simulator.statistics')?.message}</Notice>
      </Card>
    </div>
  );
}
