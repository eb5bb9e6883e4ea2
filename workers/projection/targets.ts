import { fromUnit, type Parameter, toUnit } from '../../shared/likelihood/parameters.ts';
import { columnOf, indices, type Matrix, selectRows, thinned } from '../../shared/matrix.ts';
import { LeastSquares } from '../numerics/least-squares.ts';
import { cholesky, covarianceMatrix, logDeterminant } from '../numerics/linear.ts';
import { mean } from '../numerics/summaries.ts';
import { polynomialDesign } from '../numerics/whitening.ts';
import { basesOf, evaluateBases } from './bases.ts';

const SAMPLE_SIZE = 600;
const MOST_STATISTICS = 30;
/** The gain in log-density per row that logarithms must bring. */
const LEAST_GAIN = 0.05;

export function rescaled(units: Matrix, from: Parameter[], to: Parameter[]): Matrix {
  if (from === to) return units;
  return {
    ...units,
    values: units.values.map((unit, at) => toUnit(to[at % units.columns]!, fromUnit(from[at % units.columns]!, unit))),
  };
}

/**
 * The scales on which to predict the parameters. Where statistics fix a ratio or a product of positive parameters, only
 * their logarithms have a direction that a regression predicts well. The choice is Box and Cox's, for all at once.
 */
export function targetScales(parameters: Parameter[], units: Matrix, statistics: Matrix): Parameter[] {
  const logged = parameters.map(
    (parameter): Parameter => (parameter.lower > 0 ? { ...parameter, scale: 'log' } : parameter),
  );
  const changed = indices(parameters.length).filter((j) => logged[j]!.scale !== parameters[j]!.scale);
  if (changed.length === 0 || statistics.columns > MOST_STATISTICS || units.rows < 10 * statistics.columns)
    return parameters;
  const rows = thinned(indices(units.rows), SAMPLE_SIZE);
  const [plain, sample] = [selectRows(units, rows), selectRows(statistics, rows)];
  const bases = indices(sample.columns).flatMap((j) => basesOf(j, columnOf(sample, j)));
  const regression = new LeastSquares(polynomialDesign(evaluateBases(bases, sample), 1, false));
  const halfLogVolume = (targets: Matrix): number =>
    logDeterminant(cholesky(covarianceMatrix(regression.residuals(targets)))) / 2;
  const logJacobian = changed.reduce((total, j) => {
    const { lower, upper } = parameters[j]!;
    return (
      total +
      mean(
        columnOf(plain, j).map((unit) =>
          Math.log((upper - lower) / Math.log(upper / lower) / fromUnit(parameters[j]!, unit)),
        ),
      )
    );
  }, 0);
  return halfLogVolume(plain) - halfLogVolume(rescaled(plain, parameters, logged)) + logJacobian > LEAST_GAIN
    ? logged
    : parameters;
}
