import type { LikelihoodAnalysis } from '../../likelihood/analysis.ts';
import type { Model } from '../../likelihood/model.ts';
import type { LibraryEntry } from './entry.ts';
import { LIBRARY } from './index.ts';

type Named = { name: string };

function absentFrom(given: { parameters: Named[]; constants: Named[] }): (item: Named) => boolean {
  const names = [...given.parameters, ...given.constants].map(({ name }) => name.trim());
  return ({ name }) => !names.includes(name);
}

export function libraryEntryOf({ simulator }: Pick<Model, 'simulator'>): LibraryEntry | undefined {
  return simulator.kind === 'builtin' ? LIBRARY[simulator.model] : undefined;
}

/** Adds the ranges and constraints that the analysis leaves to its library model. Constants wait for the data. */
export function withLibraryDefaults(analysis: LikelihoodAnalysis): LikelihoodAnalysis {
  const entry = libraryEntryOf(analysis);
  if (!entry) return analysis;
  const ranges = entry.parameters.filter(absentFrom(analysis)).map(({ name, lower, upper, scale }) => ({
    name,
    lower: String(lower),
    upper: String(upper),
    scale: scale ?? ('linear' as const),
  }));
  return {
    ...analysis,
    parameters: [...analysis.parameters, ...ranges],
    constraints: [...new Set([...analysis.constraints, ...(entry.constraints ?? [])])],
  };
}

/** The analysis's constants, followed by those of `values` that it does not set. */
export function constantsWith(
  analysis: LikelihoodAnalysis,
  values: { name: string; value: number }[],
): LikelihoodAnalysis['constants'] {
  const added = values.filter(absentFrom(analysis));
  return [
    ...analysis.constants,
    ...added.map(({ name, value }) => ({ name, value: String(value), type: 'number' as const })),
  ];
}

export function withDefaultConstants(model: Model): Model {
  const defaults = libraryEntryOf(model)?.constants.filter(absentFrom(model)) ?? [];
  return { ...model, constants: [...model.constants, ...defaults] };
}
