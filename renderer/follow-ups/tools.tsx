import type { ReactElement } from 'react';
import type { Kind } from '../../shared/follow-ups/answers.ts';
import { NEEDS, type Need } from '../../shared/follow-ups/obstacles.ts';
import { ObservationPanel, ParametersPanel } from './BranchPanels.tsx';
import { CalculatorPanel } from './CalculatorPanel.tsx';
import { CountPanel } from './CountPanel.tsx';
import { DerivedPanel, LatentPanel } from './FormulaPanels.tsx';
import { FocusPanel, TestsPanel } from './HypothesisPanels.tsx';
import type { PanelProps } from './panel.ts';

export interface Tool {
  id: Kind | 'focus' | 'observation' | 'parameters';
  title: string;
  purpose: string;
  needs?: Need[];
  Panel(props: PanelProps): ReactElement;
}

export const TOOLS: Tool[] = [
  {
    id: 'bootstrapIntervals',
    title: 'Bootstrap intervals',
    purpose:
      'Profile intervals rest on a large-sample approximation. The Bartlett interval corrects it for your model, with no new simulations (Infusion’s confint with nsim).',
    needs: NEEDS.otherData,
    Panel: (props) => <CountPanel {...props} kind="bootstrapIntervals" />,
  },
  {
    id: 'test',
    title: 'Tests',
    purpose:
      'Are the data compatible with given values? Fill in those to test, and leave the rest free (Infusion’s SLRT).',
    Panel: TestsPanel,
  },
  {
    id: 'derived',
    title: 'Derived quantities',
    purpose: 'An estimate and a profile interval for any formula of the parameters, with no new simulations.',
    Panel: DerivedPanel,
  },
  {
    id: 'likelihood',
    title: 'Likelihood calculator',
    purpose:
      'The log-likelihood at values of your choice. Parameters left free take their best values, which gives the profile (Infusion’s summLik).',
    Panel: CalculatorPanel,
  },
  {
    id: 'latent',
    title: 'Latent variables',
    purpose:
      'A prediction interval for something that each simulation has but your data do not show: a formula of the model’s variables, or a further column of your program’s output (Infusion’s latint).',
    needs: NEEDS.freshData,
    Panel: LatentPanel,
  },
  {
    id: 'goodnessOfFit',
    title: 'Goodness of fit',
    purpose:
      'Does the fitted model make data like yours? The test needs more statistics than there are parameters (Infusion’s goftest).',
    needs: NEEDS.freshData,
    Panel: (props) => <CountPanel {...props} kind="goodnessOfFit" />,
  },
  {
    id: 'coverage',
    title: 'Coverage',
    purpose: 'Simulates data sets at the estimate, infers each, and counts how often the intervals hold the truth.',
    needs: NEEDS.freshData,
    Panel: (props) => <CountPanel {...props} kind="coverage" />,
  },
  {
    id: 'surfaceCheck',
    title: 'Surface check',
    purpose: 'Does the fitted surface predict simulations that it has never seen? (Infusion’s C2ST has the same aim.)',
    needs: NEEDS.freshData,
    Panel: (props) => <CountPanel {...props} kind="surfaceCheck" />,
  },
  {
    id: 'focus',
    title: 'Focus on a value',
    purpose:
      'Adds simulations where you need the likelihood to be precise, such as at a value to test, and fits again (Infusion’s focal_refine).',
    needs: NEEDS.focus,
    Panel: FocusPanel,
  },
  {
    id: 'observation',
    title: 'Another observation',
    purpose:
      'Reuses these simulations for other data from the same design. The new analysis repeats the tests and checks asked here, and can be refined further.',
    Panel: ObservationPanel,
  },
  {
    id: 'parameters',
    title: 'New parameters',
    purpose:
      'Reuses these simulations in a new analysis with other parameters. Change the name and formula of those to replace (Infusion’s reparam_fit).',
    Panel: ParametersPanel,
  },
];
