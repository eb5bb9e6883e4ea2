import { type ReactElement, useRef } from 'react';
import type { MixedAnalysis } from '../../shared/mixed/analysis.ts';
import { type Choices, choicesOf, formulaOf, NO_CHOICES, tryFormula } from '../../shared/mixed/choices.ts';
import { withFamily, withFormula } from '../../shared/mixed/edits.ts';
import { FAMILIES, FAMILY_NAMES, linkOf } from '../../shared/mixed/families.ts';
import { STRUCTURES, writtenName } from '../../shared/mixed/formula.ts';
import { METHODS } from '../../shared/mixed/names.ts';
import { counted, listOf } from '../../shared/text.ts';
import { FormulaEditor } from '../editor/FormulaEditor.tsx';
import { Select } from '../ui/fields.tsx';
import { Card, Disclosure, Editable, Empty, Notice } from '../ui/panels.tsx';
import { CorrelationChoice } from './CorrelationChoice.tsx';
import { ExpertOptions, RemoveUnused } from './ExpertOptions.tsx';
import { type Options, RunButton, Ticks } from './parts.tsx';
import { FIT_EXTRAS, type StepProps } from './step.ts';

const FUNCTIONS = [...STRUCTURES, 'cbind', 'offset', 'factor', 'poly', 'scale', 'log', 'sqrt', 'I'].map((label) => ({
  label,
}));

const METHOD_TITLES: Record<MixedAnalysis['method'], string> = {
  ML: 'Maximum likelihood',
  REML: 'REML',
  PQL: 'PQL',
};

function Summary(props: StepProps): ReactElement {
  const { check } = props;
  if (check?.problem)
    return (
      <Notice tone="error" action={<RemoveUnused {...props} />}>
        {check.problem.message}
      </Notice>
    );
  if (!check) return <p className="hint">Choose the response below, or write a formula such as y ~ x + (1 | group).</p>;
  const parts = [
    counted(check.rows, 'complete row'),
    counted(check.coefficients.length, 'fixed coefficient'),
    ...check.terms.map(({ label, levels }) => `${counted(levels, 'level')} of ${label}`),
  ];
  return <p className="hint">{listOf(parts)}.</p>;
}

export function ModelStep(props: StepProps): ReactElement {
  const { analysis, edit, data, check, run, running } = props;
  const columns = data?.columns.filter(({ name }) => name !== '') ?? [];
  const names = columns.map(({ name }) => name);
  // While the text is not a formula, the last one that was tells which term each setting belongs to.
  const lastRead = useRef(tryFormula(analysis.formula, names));
  lastRead.current = tryFormula(analysis.formula, names) ?? lastRead.current;
  if (!data) return <Empty>Choose the data first.</Empty>;

  const read = choicesOf(analysis.formula, names);
  const choices = read ?? NO_CHOICES;
  const write = (formula: string, more?: Partial<MixedAnalysis>): void =>
    edit({ ...withFormula(analysis, formula, lastRead.current), ...more });
  const choose = (change: Partial<Choices>, more?: Partial<MixedAnalysis>): void =>
    write(formulaOf({ ...choices, ...change }), more);
  const optionsOf = (kept: typeof columns): Options => kept.map(({ name }) => [writtenName(name), name]);
  const all = optionsOf(columns);
  const numeric = optionsOf(columns.filter(({ type }) => type === 'number'));
  const including = (options: Options, value = ''): Options =>
    options.some(([option]) => option === value) ? options : [...options, [value, value]];
  const others = all.filter(([name]) => name !== choices.response && name !== choices.trials);
  const trials = choices.trials ?? (choices.failures ? `${choices.response} + ${choices.failures}` : '');
  const { links } = FAMILIES[analysis.family];
  return (
    <Editable>
      <Card
        title="Formula"
        actions={
          <RunButton {...{ run, running }} extras={[...FIT_EXTRAS, 'map']}>
            Fit the model
          </RunButton>
        }
      >
        <FormulaEditor
          label="Formula"
          value={analysis.formula}
          onChange={write}
          names={names.map(writtenName)}
          functions={FUNCTIONS}
          problems={check?.problem?.field === 'formula' ? [check.problem] : []}
          placeholder="response ~ predictors"
        />
        <Summary {...props} />
      </Card>
      <fieldset className="stack" disabled={!read}>
        <Card title="Response">
          <div className="fields mixed-narrow">
            <Select
              label="Response"
              value={choices.response}
              options={including([['', 'Choose a column'], ...all], choices.response)}
              onChange={(response) =>
                choose({ response, predictors: choices.predictors.filter((term) => term !== response) })
              }
            />
            <Select
              label="Family"
              hint={`For ${FAMILIES[analysis.family].use}.`}
              value={analysis.family}
              options={FAMILY_NAMES.map((name) => [name, FAMILIES[name].title])}
              onChange={(family) => {
                const dropsTrials = family !== 'binomial' && trials !== '';
                const formula = dropsTrials
                  ? formulaOf({ ...choices, trials: undefined, failures: undefined })
                  : analysis.formula;
                edit({ ...withFamily(analysis, family), formula });
              }}
            />
            {analysis.family === 'binomial' && (
              <Select
                label="Out of"
                value={trials}
                options={including([['', 'One trial in each row'], ...numeric], trials)}
                onChange={(column) => choose({ trials: column || undefined, failures: undefined })}
              />
            )}
            <Select
              label="Link"
              value={linkOf(analysis)}
              options={links.map((link) => [link, link === 'loglambda' ? 'log of the rate' : link])}
              onChange={(link) => edit({ link })}
            />
            <Select
              label="Method"
              value={analysis.method}
              options={METHODS.map((method) => [method, METHOD_TITLES[method]])}
              onChange={(method) => edit({ method })}
            />
          </div>
        </Card>
        <div className="columns">
          <Card title="Effects">
            <Ticks
              legend="Predictors (fixed effects)"
              options={others}
              chosen={choices.predictors}
              onChange={(predictors) => choose({ predictors })}
            />
            <Ticks
              legend="Groups (random effects)"
              options={others}
              chosen={choices.groups}
              onChange={(groups) => choose({ groups })}
            />
            {choices.otherRandom.length > 0 && (
              <Ticks
                legend="Other random terms"
                options={[]}
                chosen={choices.otherRandom}
                onChange={(otherRandom) => choose({ otherRandom })}
              />
            )}
            {choices.offsets.length > 0 && (
              <Ticks
                legend="Offsets"
                options={[]}
                chosen={choices.offsets}
                onChange={(offsets) => choose({ offsets })}
              />
            )}
          </Card>
          <CorrelationChoice {...props} {...{ choices, choose, all: others, numeric, including }} />
        </div>
      </fieldset>
      <Disclosure>
        <ExpertOptions {...props} />
      </Disclosure>
    </Editable>
  );
}
