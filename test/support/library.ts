import { likelihoodAnalysisSchema } from '../../shared/likelihood/analysis.ts';
import { readModel } from '../../shared/likelihood/model.ts';
import { withLibraryDefaults } from '../../shared/simulators/library/defaults.ts';
import { LIBRARY } from '../../shared/simulators/library/index.ts';
import { Random } from '../../workers/numerics/random.ts';
import { simulatorFor } from '../../workers/simulation/simulator.ts';

export function libraryModel(id, constants = {}) {
  const analysis = likelihoodAnalysisSchema.parse({
    kind: 'summary-likelihood',
    parameters: [],
    constants: Object.entries(constants).map(([name, value]) => ({ name, value: String(value), type: 'number' })),
    constraints: [],
    simulator: { kind: 'builtin', model: id },
    observed: [],
  });
  const { model, problems } = readModel(withLibraryDefaults(analysis));
  if (problems[0]) throw new Error(problems[0].message);
  return model;
}

/** Data sets by name of statistic and of variable. Parameters that `values` does not fix are at their example. */
export function simulateLibrary(id, values = {}, count = 1, seed = 1) {
  const model = libraryModel(id, values);
  const simulator = simulatorFor(model);
  const point = Float64Array.from(
    model.parameters,
    ({ name }) => LIBRARY[id].parameters.find((parameter) => parameter.name === name).example,
  );
  return Array.from({ length: count }, (_, i) => {
    const { statistics, variables } = simulator.run(point, new Random(seed, 'library data', i));
    return {
      statistics: Object.fromEntries(model.statistics.map((name, j) => [name, statistics[j]])),
      variables: Object.fromEntries(variables().map(({ name, values }) => [name, values])),
    };
  });
}

/** An analysis file for data simulated at the model's example values. */
export function recoveryAnalysis(id, seed = 1) {
  const { parameters, constraints } = libraryModel(id);
  return {
    kind: 'summary-likelihood',
    simulator: { kind: 'builtin', model: id },
    parameters: Object.fromEntries(parameters.map(({ name, ...range }) => [name, range])),
    constraints,
    observed: simulateLibrary(id, {}, 1, seed)[0].statistics,
  };
}
