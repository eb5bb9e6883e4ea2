import { FileCode, FolderOpen } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { ScriptPlace } from '../../shared/contract/simulators.ts';
import type { LikelihoodAnalysis } from '../../shared/likelihood/analysis.ts';
import { constantsWith } from '../../shared/simulators/library/defaults.ts';
import {
  type CommandSimulator,
  type FunctionSimulator,
  joinCommand,
  LANGUAGE_NAMES,
  MOST_SECONDS,
  type ProgramSimulator,
  type ScriptFunction,
  splitCommand,
  USUAL_INTERPRETERS,
} from '../../shared/simulators/program.ts';
import { api, chooseFile } from '../api/client.ts';
import { useQuery } from '../api/hooks.ts';
import { problemsAt, type StepProps } from '../likelihood/step.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox, NumberField, Select, TextField } from '../ui/fields.tsx';
import { Card, Disclosure, Notice } from '../ui/panels.tsx';

const INTERPRETERS = new Map([
  ['r', USUAL_INTERPRETERS.r],
  ['py', USUAL_INTERPRETERS.python],
  ['jl', 'julia'],
  ['sh', 'sh'],
  ['js', 'node'],
]);

function commandFor({ folder, file }: ScriptPlace): string[] {
  const interpreter = INTERPRETERS.get(file.split('.').at(-1)!.toLowerCase());
  return [...(interpreter ? [interpreter, file] : [`${folder}/${file}`]), '{input}', '{output}'];
}

function TimeLimit({ program, edit }: StepProps & { program: ProgramSimulator }): ReactElement {
  return (
    <NumberField
      label="Time limit in seconds"
      hint="For one run, which makes a batch of simulations."
      min={1}
      max={MOST_SECONDS}
      value={program.timeLimit}
      onChange={(timeLimit) => edit({ simulator: { ...program, timeLimit: timeLimit! } })}
    />
  );
}

export function CommandEditor(props: StepProps & { program: CommandSimulator }): ReactElement {
  const { program, edit, act, problems } = props;
  const [typed, setTyped] = useState('');
  const joined = joinCommand(program.argv);
  const choose = (mode: 'file' | 'folder'): void =>
    act(async () => {
      const [chosen] = await api('files.choose', { mode, title: `Choose the program’s ${mode}` });
      if (!chosen) return;
      const place = await api('program.place', { fileId: chosen.id });
      edit({
        simulator: { ...program, folder: place.folder, argv: mode === 'file' ? commandFor(place) : program.argv },
      });
    });
  return (
    <Card
      title="Program"
      hint="It reads {input}, a CSV file with a column for each parameter and constant, and seed. It writes {output}: a header, then a row of statistics for each row of input, in order. NA marks a failed simulation."
    >
      <TextField
        label="Command"
        hint="Run without a shell. Put quotes around anything with a space in it."
        placeholder="such as Rscript simulate.R {input} {output}"
        maxLength={10_000}
        error={problemsAt(problems, 'simulator.argv')[0]?.message}
        value={joinCommand(splitCommand(typed)) === joined ? typed : joined}
        onChange={(line) => {
          setTyped(line);
          edit({ simulator: { ...program, argv: splitCommand(line) } });
        }}
      />
      <div className="row">
        <Button icon={FileCode} onClick={() => choose('file')}>
          Choose a script or program…
        </Button>
        <Button icon={FolderOpen} onClick={() => choose('folder')}>
          Choose its folder…
        </Button>
      </div>
      <Notice tone="error">{problemsAt(problems, 'simulator.folder')[0]?.message}</Notice>
      <Disclosure>
        <TimeLimit {...props} />
      </Disclosure>
    </Card>
  );
}

/** Arguments become parameters, or constants when they have a default, as long as the user has typed no range. */
function inputsFor(analysis: LikelihoodAnalysis, chosen?: ScriptFunction): Partial<LikelihoodAnalysis> {
  if (!chosen?.inputs.length || analysis.parameters.some(({ lower, upper }) => lower || upper)) return {};
  const constants = constantsWith(
    { ...analysis, parameters: [] },
    chosen.inputs.flatMap(({ name, value }) => (value === undefined ? [] : [{ name, value }])),
  );
  const parameters = chosen.inputs
    .filter(({ name }) => !constants.some((constant) => constant.name === name))
    .map(({ name }) => ({ name, lower: '', upper: '', scale: 'linear' as const }));
  return { parameters, constants };
}

export function FunctionEditor(props: StepProps & { program: FunctionSimulator }): ReactElement {
  const { id, analysis, program, edit, act, problems } = props;
  const { kind } = program;
  const [place, setPlace] = useState<ScriptPlace>();
  const { data: state } = useQuery('program.state', { id });
  const functions = (place?.file === program.file ? place : state)?.functions ?? [];
  const names = [...new Set([...functions.map(({ name }) => name), program.function])];
  const change = (part: Partial<FunctionSimulator>): void => edit({ simulator: { ...program, ...part } });
  const use = (part: Partial<FunctionSimulator>, chosen?: ScriptFunction): void =>
    edit({
      simulator: { ...program, ...part, function: chosen?.name ?? program.function },
      ...inputsFor(analysis, chosen),
    });
  const chooseScript = async (): Promise<void> => {
    const filter = { name: `${LANGUAGE_NAMES[kind]} scripts`, extensions: kind === 'r' ? ['R', 'r'] : ['py'] };
    const chosen = await chooseFile('Choose the script', [filter]);
    if (!chosen) return;
    const found = await api('program.place', { fileId: chosen.id, language: kind });
    setPlace(found);
    // Helpers usually come before the function that calls them.
    const likely = found.functions.find(({ name }) => name === program.function) ?? found.functions.at(-1);
    use({ folder: found.folder, file: found.file }, likely);
  };
  const nameField = {
    label: 'Function',
    value: program.function,
    error: problemsAt(problems, 'simulator.function')[0]?.message,
  };
  return (
    <Card
      title={`${LANGUAGE_NAMES[kind]} function`}
      hint={
        kind === 'r'
          ? 'As for Infusion’s Simulate: it takes one argument for each parameter and returns a named vector, or takes parsTable and returns a table.'
          : 'It takes one argument for each parameter and returns a dict of statistics, or takes parsTable and returns columns.'
      }
    >
      <div className="row">
        <Button icon={FileCode} onClick={() => act(chooseScript)}>
          Choose the script…
        </Button>
        <code>{program.file}</code>
      </div>
      <Notice tone="error">{problemsAt(problems, 'simulator.file')[0]?.message}</Notice>
      {functions.length > 0 ? (
        <Select
          {...nameField}
          options={names.map((name) => [name, name])}
          onChange={(name) =>
            use(
              {},
              functions.find((each) => each.name === name),
            )
          }
        />
      ) : (
        program.file && <TextField {...nameField} onChange={(name) => change({ function: name })} />
      )}
      <Disclosure>
        {functions.length > 0 && (
          <TextField
            label="A function that is not listed"
            value={program.function}
            onChange={(name) => change({ function: name })}
          />
        )}
        <TextField
          label="Interpreter"
          hint="Its full path, if not the usual one."
          placeholder={USUAL_INTERPRETERS[kind]}
          value={program.interpreter ?? ''}
          onChange={(interpreter) => change({ interpreter: interpreter || undefined })}
        />
        <TimeLimit {...props} />
        <Checkbox
          label="Give parsTable whole batches (faster, but not exactly repeatable)"
          checked={program.wholeBatch ?? false}
          onChange={(wholeBatch) => change({ wholeBatch })}
        />
      </Disclosure>
    </Card>
  );
}
