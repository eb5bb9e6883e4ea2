import type { WizardStep } from '../ui/Wizard.tsx';
import type { StepId } from './step.ts';

export const GUIDE: Record<StepId, Pick<WizardStep, 'title' | 'purpose' | 'help'>> = {
  model: {
    title: 'Model',
    purpose: 'Say what you want to estimate, and how data arise from it.',
    help: [
      'Parameters are the unknown quantities. Give each a range that surely holds its true value: the range is not a prior, and a wide one costs only a few more simulations. Choose a log scale when a parameter could vary tenfold or more.',
      'Steps simulate one data set, in a small part of the R language: x = rnorm(n, mu, sigma) draws n normal values. Loops, if, and indexing from 1 work as in R. Press Ctrl+Space for a list of functions.',
      'Statistics sum up a data set, one number each. Use at least as many as there are parameters; useless ones do little harm. In Infusion, the steps and statistics together are the Simulate function, and constraints are constr_crits.',
    ],
  },
  observed: {
    title: 'Observed data',
    purpose: 'Give the values that the same statistics take in your real data.',
    help: [
      'Type or paste the statistics, import them from a file, or let Sumlik compute them from your raw data. For that, name each column of the file after the variable of the model that it stands for.',
      'The real and the simulated data must be summed up in exactly the same way, with the same sample size. These values are Infusion’s stat.obs.',
    ],
  },
  table: {
    title: 'Reference table',
    purpose: 'Simulate data across the ranges, to learn what each parameter value produces.',
    help: [
      'Each row of the reference table is one simulation: parameter values, and the statistics that came of them. The first rows are spread evenly over the ranges; refinement adds more where they matter (Infusion’s init_reftable and add_reftable).',
      'Your observed statistics should lie among the simulated ones. If one lies far outside, the ranges are too narrow or the model cannot produce your data.',
      'Simulations are never discarded. If you change the model they are kept aside, and come back when you change it back.',
    ],
  },
  project: {
    title: 'Project',
    purpose: 'Condense many statistics into one good predictor for each parameter.',
    help: [
      'With more statistics than parameters, Sumlik learns to predict each parameter from the statistics, and goes on with those predictions (Infusion’s project). They are learnt again each time the table grows.',
      'Each simulation is predicted without using itself, so the plots are an honest picture. Points near the diagonal mean that the statistics tell much about the parameter. Importance is how much worse the prediction gets when a statistic is shuffled.',
    ],
  },
  infer: {
    title: 'Infer',
    purpose: 'Estimate the likelihood of your data for every parameter value.',
    help: [
      'A smooth density is fitted to the simulations. It gives the summary likelihood, whose peak is the estimate (Infusion’s infer_SLik_joint and MSL).',
      'A confidence interval holds the values that the data do not reject, when the other parameters are free to adjust: a profile-likelihood interval (Infusion’s confint). The first fit is rough; refinement sharpens it.',
    ],
  },
  refine: {
    title: 'Refine',
    purpose: 'Add simulations near the peak and the interval ends, until the answer is precise.',
    help: [
      'Each round nearly doubles the table, and fits it anew (Infusion’s refine). You can stop at any time, close Sumlik, and resume later with exactly the same outcome.',
      'Precision is the standard error of the log-likelihood ratio at the interval ends that comes from using a limited number of simulations. More simulations reduce it. They do not narrow the intervals, which depend on your data.',
    ],
  },
  results: {
    title: 'Results',
    purpose: 'Read the estimates, test them further, and export them.',
    help: [
      'Report the estimate and the confidence interval, with the number of simulations. “Open” means that the interval reaches the end of the range that you set.',
      'The intervals assume that the model is right, and rest on the usual large-sample approximation. The checks below the estimates test both.',
    ],
  },
};
