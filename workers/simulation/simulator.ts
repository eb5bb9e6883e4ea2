import { InputError } from '../../shared/errors.ts';
import { simulatorModel } from '../../shared/follow-ups/models.ts';
import type { Model } from '../../shared/likelihood/model.ts';
import { rowOf, singleRow, zeros } from '../../shared/matrix.ts';
import { libraryEntryOf, withDefaultConstants } from '../../shared/simulators/library/defaults.ts';
import { formulasOf } from '../../shared/simulators/simulator.ts';
import type { Batch, BatchResult, TrialVariable } from '../../shared/tasks/simulation.ts';
import { evaluateFormulas } from '../follow-ups/quantity.ts';
import { Random } from '../numerics/random.ts';
import { formulaSimulator } from './formula.ts';
import { coalescentSimulator } from './genetics/models.ts';

/** A model that runs inside a worker. */
export interface Simulator {
  /** One simulation. An InputError fails this row alone. `variables` are the simulated data, for display. */
  run(parameters: Float64Array, random: Random): { statistics: ArrayLike<number>; variables(): TrialVariable[] };
}

export function simulatorFor(model: Model): Simulator {
  const { inverse } = model;
  if (inverse) {
    const original = simulatorFor(simulatorModel(model));
    return { run: (point, random) => original.run(evaluateFormulas(model, inverse, singleRow(point)).values, random) };
  }
  const entry = libraryEntryOf(model);
  if (entry && 'samples' in entry) return coalescentSimulator(withDefaultConstants(model), entry);
  const formulas = formulasOf(model.simulator);
  if (formulas) return formulaSimulator(withDefaultConstants(model), formulas);
  throw new InputError('This analysis has no simulator.');
}

export function simulateBatch(model: Model, { seed, purpose, rows, parameters }: Batch): BatchResult {
  const simulator = simulatorFor(model);
  const statistics = zeros(parameters.rows, model.statistics.length);
  const errors = Array.from(rows, (row, i) => {
    try {
      rowOf(statistics, i).set(simulator.run(rowOf(parameters, i), new Random(seed, purpose, row)).statistics);
      return null;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      rowOf(statistics, i).fill(Number.NaN);
      return error.message;
    }
  });
  return { statistics, errors };
}
