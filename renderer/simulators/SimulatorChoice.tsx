import { type ReactElement, useState } from 'react';
import { blankLikelihoodAnalysis, type LikelihoodAnalysis } from '../../shared/likelihood/analysis.ts';
import { DEFAULT_TIME_LIMIT } from '../../shared/simulators/program.ts';
import type { SimulatorSpec } from '../../shared/simulators/simulator.ts';
import { useWorkspace } from '../app/workspace-context.ts';
import type { StepProps } from '../likelihood/step.ts';
import { Button } from '../ui/Button.tsx';
import { LibraryDialog } from './LibraryDialog.tsx';
import './simulators.css';

type Kind = SimulatorSpec['kind'];

const KINDS: [Kind, string][] = [
  ['builtin', 'The model library'],
  ['formula', 'My formulas'],
  ['r', 'An R function'],
  ['python', 'A Python function'],
  ['command', 'A program'],
  ['none', 'Files only'],
];

/** Each analysis as it was when a kind was left, so that trying another kind loses nothing. */
const setAside = new Map<string, LikelihoodAnalysis>();

function blankSimulator(kind: Exclude<Kind, 'builtin'>): SimulatorSpec {
  const program = { folder: '', timeLimit: DEFAULT_TIME_LIMIT };
  if (kind === 'formula') return blankLikelihoodAnalysis().simulator;
  if (kind === 'command') return { kind, argv: [], ...program };
  return kind === 'none' ? { kind } : { kind, file: '', function: '', ...program };
}

/** Where the simulations come from. It heads the Model step. */
export function SimulatorChoice({ id, analysis, edit }: StepProps): ReactElement {
  const { project } = useWorkspace();
  const [browsing, setBrowsing] = useState(false);
  const present = analysis.simulator.kind;
  const keyOf = (kind: Kind): string => `${project.key} ${id} ${kind}`;
  const leave = (change: Partial<LikelihoodAnalysis>): void => {
    setAside.set(keyOf(present), analysis);
    edit(change);
  };
  const choose = (kind: Kind): void => {
    const earlier = kind === present ? undefined : setAside.get(keyOf(kind));
    // A library model brings parameters and data of its own. The other kinds share theirs.
    if (earlier && (kind === 'builtin' || present === 'builtin')) {
      const { parameters, constants, constraints, simulator, observed, observedData } = earlier;
      leave({ parameters, constants, constraints, simulator, observed, observedData });
    } else if (kind === 'builtin') setBrowsing(true);
    else if (kind !== present) {
      const observedData = kind === 'formula' ? (earlier ?? analysis).observedData : undefined;
      leave({ simulator: earlier?.simulator ?? blankSimulator(kind), observedData });
    }
  };
  return (
    <fieldset className="simulator-kinds">
      <legend>Simulations come from</legend>
      {KINDS.map(([kind, text]) => (
        <Button key={kind} aria-pressed={kind === present} onClick={() => choose(kind)}>
          {text}
        </Button>
      ))}
      {browsing && <LibraryDialog analysis={analysis} onChoose={leave} onClose={() => setBrowsing(false)} />}
    </fieldset>
  );
}
