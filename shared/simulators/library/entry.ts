import type { FormulaSimulator } from '../formula.ts';

export interface LibraryParameter {
  name: string;
  meaning: string;
  lower: number;
  upper: number;
  scale?: 'log';
  /** A typical value, at which example data are simulated. */
  example: number;
}

export interface LibraryConstant {
  name: string;
  meaning: string;
  value: number;
}

/** A variable that the user observes, and how to draw it. */
export interface LibraryVariable {
  name: string;
  title: string;
  style: 'distribution' | 'series' | 'spectrum';
}

interface Described {
  title: string;
  field: 'Distributions' | 'Time series' | 'Ecology and epidemics' | 'Population genetics';
  description: string;
  reference: string;
  /** What the file of raw data must hold. */
  data: string;
  parameters: LibraryParameter[];
  /** Each is a whole number of at least 1, unless the model is written in formulas. */
  constants: LibraryConstant[];
  constraints?: string[];
  variables: LibraryVariable[];
}

export interface FormulaEntry extends Described {
  formulas: FormulaSimulator;
  /** The constant that says how many values are observed. */
  lengthConstant: string;
}

export interface CoalescentEntry extends Described {
  /** The constants that give the number of gene copies sampled from each population. */
  samples: string[];
  statistics: string[];
}

export type LibraryEntry = FormulaEntry | CoalescentEntry;

export function formulas(steps: string, statistics: Record<string, string>): FormulaSimulator {
  return {
    kind: 'formula',
    steps: steps.trim(),
    statistics: Object.entries(statistics).map(([name, formula]) => ({ name, formula })),
  };
}
