// Pieces that several steps show.
import { Download, Play } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { useState } from 'react';
import type { SheetName } from '../../shared/contract/mixed.ts';
import type { ExtraName } from '../../shared/mixed/result.ts';
import { quote } from '../../shared/text.ts';
import { api } from '../api/client.ts';
import { useAction, useQuery } from '../api/hooks.ts';
import { useWorkspace } from '../app/workspace-context.ts';
import { ResultTable } from '../report/ResultTable.tsx';
import { ImportTableButton } from '../tables/ImportTableButton.tsx';
import { Button } from '../ui/Button.tsx';
import { Checkbox, Select } from '../ui/fields.tsx';
import { Empty, Notice } from '../ui/panels.tsx';
import type { StepProps } from './step.ts';

export type Options<Value extends string = string> = [value: Value, text: string][];

interface TableChoiceProps {
  label: string;
  /** What choosing no table means. */
  none?: string;
  value: number | undefined;
  onChange(tableId: number | undefined): void;
}

/** One of the project's tables, or a new one. */
export function TableChoice({ label, none = 'None', value, onChange }: TableChoiceProps): ReactElement {
  const { tables } = useWorkspace().project;
  return (
    <div className="fields ends">
      <Select
        label={label}
        value={String(value ?? '')}
        options={[['', none], ...tables.map(({ id, name }) => [String(id), name] as const)]}
        onChange={(id) => onChange(id ? Number(id) : undefined)}
      />
      <div>
        <ImportTableButton label={`Import ${label.toLowerCase()}…`} onImported={onChange} />
      </div>
    </div>
  );
}

interface TicksProps {
  legend: string;
  options: Options;
  chosen: readonly string[];
  onChange(chosen: string[]): void;
}

/** A checkbox for each option, and for anything else that is chosen. */
export function Ticks({ legend, options, chosen, onChange }: TicksProps): ReactElement {
  const others = chosen.filter((value) => !options.some(([option]) => option === value));
  return (
    <fieldset className="ticks">
      <legend>{legend}</legend>
      <div>
        {[...options, ...others.map((value) => [value, value] as const)].map(([value, text]) => (
          <Checkbox
            key={value}
            label={text}
            checked={chosen.includes(value)}
            onChange={(on) => onChange(on ? [...chosen, value] : chosen.filter((other) => other !== value))}
          />
        ))}
      </div>
    </fieldset>
  );
}

type RunProps = Pick<StepProps, 'run' | 'running'> & { extras: ExtraName[]; children: ReactNode; primary?: boolean };

export function RunButton({ run, running, extras, primary, children }: RunProps): ReactElement {
  return (
    <Button variant={primary ? 'primary' : 'plain'} icon={Play} disabled={running} onClick={() => run(extras)}>
      {children}
    </Button>
  );
}

/** Invites the user to fit a model that has no fit, or whose fit is out of date. */
export function FitPrompt({
  status: { fit },
  run,
  running,
  extras,
}: StepProps & { extras: ExtraName[] }): ReactElement {
  const action = (
    <RunButton {...{ run, running, extras }} primary>
      {fit ? 'Update' : 'Fit the model'}
    </RunButton>
  );
  if (!fit) return <Empty action={action}>{running ? 'Working…' : 'The model has not been fitted yet.'}</Empty>;
  return (
    <Notice tone="warning" action={action}>
      {fit.stale && 'The model has changed since it was fitted, so the results are out of date.'}
    </Notice>
  );
}

export function SaveSheet({
  id,
  sheet,
  children,
}: {
  id: number;
  sheet: SheetName;
  children: ReactNode;
}): ReactElement {
  const { run, error } = useAction();
  const [saved, setSaved] = useState<string | null>(null);
  return (
    <div className="row">
      <Button icon={Download} onClick={() => run(async () => setSaved(await api('mixed.save', { id, sheet })))}>
        {children}
      </Button>
      <span className={error ? 'field-error' : 'hint'} role="status">
        {error ?? (saved && `Saved ${quote(saved)}.`)}
      </span>
    </div>
  );
}

/** The corner of a stored table, and a button that saves all of it. `version` changes when the table does. */
export function Sheet({
  version,
  ...asked
}: {
  id: number;
  sheet: SheetName;
  title: string;
  version?: string;
}): ReactElement | null {
  const { data } = useQuery('mixed.sheet', version === undefined ? undefined : asked, version ?? '');
  if (!data || version === undefined) return null;
  return (
    <div className="stack">
      <ResultTable {...data} />
      <SaveSheet key={version} {...asked}>
        Save {asked.title.replace(/^[A-Z](?=[a-z]+( |$))/, (first) => first.toLowerCase())} as CSV
      </SaveSheet>
    </div>
  );
}
