import { type ReactElement, useState } from 'react';
import type { ReadOptions } from '../../shared/tables/reading.ts';
import { counted } from '../../shared/text.ts';
import { NumberField, Select, TextField } from '../ui/fields.tsx';
import type { Reading } from './sources.ts';

type Chosen = 'separator' | 'decimal' | 'header' | 'rowNames' | 'encoding' | 'sheet' | 'scenario';
type Choices<Option extends Chosen> = [value: NonNullable<ReadOptions[Option]>, text: string][];

const ENCODINGS: Choices<'encoding'> = [
  ['UTF-8', 'UTF-8'],
  ['UTF-16LE', 'UTF-16'],
  ['UTF-16BE', 'UTF-16, big-endian'],
  ['Windows-1252', 'Western'],
  ['Windows-1250', 'Central European'],
  ['Windows-1251', 'Cyrillic'],
  ['macintosh', 'Mac Roman'],
  ['Shift_JIS', 'Japanese'],
  ['GBK', 'Chinese'],
];

/** Shows what was detected, until the user says otherwise. What is in question shows no answer. */
function Choice<Option extends Chosen>({
  reading: { options, detected, fault, set },
  option,
  label,
  choices,
}: {
  reading: Reading<unknown>;
  option: Option;
  label: string;
  choices: Choices<Option>;
}): ReactElement {
  const asked = fault?.option === option;
  const value = String(options[option] ?? (asked ? '' : (detected?.[option] ?? '')));
  const listed = choices.map(([choice, text]) => [String(choice), text] as const);
  const unlisted = listed.every(([choice]) => choice !== value);
  return (
    <Select
      label={label}
      value={value}
      error={asked ? 'Choose one.' : undefined}
      options={unlisted ? [[value, value || (asked ? 'Choose…' : 'Automatic')], ...listed] : listed}
      onChange={(picked) => set({ [option]: choices.find(([choice]) => String(choice) === picked)?.[0] })}
    />
  );
}

function Names({ set, options }: Reading<unknown>): ReactElement {
  const [typed, setTyped] = useState(options.names?.join(', ') ?? '');
  const type = (text: string): void => {
    const names = text.split(/[,;\t]/.test(text) ? /[,;\t]/ : /\s+/).filter((name) => name.trim());
    setTyped(text);
    set({ names: names.length > 0 ? names.map((name) => name.trim()) : undefined });
  };
  return (
    <TextField
      name="names"
      label="Column names, in order"
      placeholder="such as N, t, mean, var"
      maxLength={100_000}
      value={typed}
      onChange={type}
    />
  );
}

/** How the files were read, open to change. */
export function ReadControls({ reading }: { reading: Reading<unknown> }): ReactElement {
  const { detected, options, set, chosen } = reading;
  const { format, sheets = [], scenarios = [] } = detected ?? {};
  const inCells = format === 'text' || format === 'xlsx';
  const scenarioChoices = scenarios.map(({ name, rows }): Choices<'scenario'>[0] => [
    name,
    rows === undefined ? name : `${name} (${counted(rows, 'row')})`,
  ]);
  if (format !== 'diyabc' && scenarios[0]?.rows) scenarioChoices.push(['all', 'All, as one model']);
  return (
    <div className="import-options">
      {sheets.length > 0 && (
        <Choice reading={reading} option="sheet" label="Sheet" choices={sheets.map((name) => [name, name])} />
      )}
      {scenarios.length > 1 && (
        <Choice reading={reading} option="scenario" label="Scenario" choices={scenarioChoices} />
      )}
      {format === 'text' && (
        <Choice
          reading={reading}
          option="separator"
          label="Separator"
          choices={[
            ['comma', 'Comma'],
            ['semicolon', 'Semicolon'],
            ['tab', 'Tab'],
            ['spaces', 'Spaces'],
            ['none', 'None: one column'],
          ]}
        />
      )}
      {inCells && (
        <>
          <Choice
            reading={reading}
            option="decimal"
            label="Decimal mark"
            choices={[
              ['.', 'Point: 0.5'],
              [',', 'Comma: 0,5'],
            ]}
          />
          <NumberField
            label="Lines to skip"
            optional
            integer
            min={0}
            placeholder={String(detected?.skip ?? 0)}
            value={options.skip}
            onChange={(skip) => set({ skip })}
          />
          <Choice
            reading={reading}
            option="header"
            label="First row"
            choices={[
              [true, 'Names'],
              [false, 'Data'],
            ]}
          />
          <Choice
            reading={reading}
            option="rowNames"
            label="First column"
            choices={[
              [false, 'Data'],
              [true, 'Row names'],
            ]}
          />
        </>
      )}
      {format === 'text' && typeof chosen !== 'string' && (
        <Choice reading={reading} option="encoding" label="Encoding" choices={ENCODINGS} />
      )}
      {inCells && (options.names || reading.unnamed) && <Names {...reading} />}
    </div>
  );
}
