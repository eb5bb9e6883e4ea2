// Prediction intervals for values that the simulator makes but the data do not show (Lawless and Fredette 2005).
import type { Answers, Prediction } from '../../shared/follow-ups/answers.ts';
import { mostComponents } from '../../shared/likelihood/components.ts';
import type { Mixture } from '../../shared/likelihood/density.ts';
import type { NamedFormula } from '../../shared/likelihood/follow-ups.ts';
import { rowsToUnit } from '../../shared/likelihood/parameters.ts';
import { columnOf, indices, joinColumns, type Matrix, rowOf, selectColumns, singleRow } from '../../shared/matrix.ts';
import type { Fit, Fresh, Replicates } from '../../shared/tasks/follow-ups.ts';
import { fitMixture } from '../density/em.ts';
import { conditioner, pooled } from '../density/mixture.ts';
import { Random } from '../numerics/random.ts';
import { normalCdf, normalQuantile } from '../numerics/special.ts';
import { clamp, maximum, minimum, sorted } from '../numerics/summaries.ts';
import { dithered } from '../projection/dither.ts';
import { learnReduction, reduceRows } from '../projection/reduction.ts';
import { applyShape, applyShapes, chooseShapes } from '../projection/shapes.ts';
import type { Report } from '../serve.ts';
import { orderStatistic } from './bootstrap.ts';

const MEMBERS = 6;
const EM_STEPS = 25;
const BISECTIONS = 60;

export interface LatentInput {
  fit: Fit;
  /** Simulations spread over the top of the likelihood, which teach the law of the variable. */
  spread: Fresh;
  /** Simulations at the estimate, with their own estimates, which calibrate it. */
  atEstimate: Fresh;
  replicates: Replicates;
}

/** The distribution function of a one-dimensional mixture, as a normal score. */
function scoreUnder({ weights, means, covariances }: Mixture, value: number): number {
  const share = weights.reduce(
    (total, weight, k) =>
      total + weight * normalCdf((value - means.values[k]!) / Math.sqrt(covariances[k]!.values[0]!)),
    0,
  );
  return normalQuantile(clamp(share, 1e-14, 1 - 1e-14));
}

function predict({ fit, spread, atEstimate, replicates }: LatentInput, name: string, column: number): Prediction {
  const { model, settings, observed, surface } = fit;
  const seen = [...columnOf(spread.statistics, column), ...columnOf(atEstimate.statistics, column)];
  const [least, most] = [minimum(seen), maximum(seen)];
  if (least === most) return { name, estimate: least, lower: least, upper: most };
  const random = new Random(settings.seed, 'latent', column);
  const statisticsOf = ({ statistics }: Fresh): Matrix => selectColumns(statistics, indices(observed.length));
  const valuesOf = ({ statistics }: Fresh): Matrix => dithered(selectColumns(statistics, [column]), random);

  // The fit's projections keep what the statistics say of the parameters, which need not be all that they say of V.
  const units = rowsToUnit(model.parameters, spread.parameters);
  const values = valuesOf(spread);
  const shapes = chooseShapes(values, units);
  const shaped = applyShapes(shapes, values);
  const [low, high] = [minimum(shaped.values), maximum(shaped.values)];
  const scaled = { ...shaped, values: shaped.values.map((value) => (value - low) / (high - low || 1)) };
  const { reduction, modelled } = learnReduction(statisticsOf(spread), joinColumns(units, scaled), settings, 'quick');
  const joint = joinColumns(joinColumns(units, modelled), shaped);
  const options = { components: Math.ceil(mostComponents(joint.rows, joint.columns) / 2), steps: EM_STEPS };
  const mixture = pooled(indices(MEMBERS).map(() => fitMixture(joint, options, random).mixture));
  const given = conditioner(mixture, indices(joint.columns - 1));

  const known = joinColumns(
    rowsToUnit(model.parameters, replicates.estimates),
    reduceRows(reduction, statisticsOf(atEstimate)),
  );
  const pivots = sorted(
    applyShapes(shapes, valuesOf(atEstimate)).values.map((value, i) => scoreUnder(given(rowOf(known, i)).law, value)),
  );
  const { law } = given(joinColumns(singleRow(surface.peaks[0]!), reduceRows(reduction, singleRow(observed))).values);
  const whole = seen.every(Number.isInteger);
  const limit = (probability: number): number => {
    const pivot = orderStatistic(pivots, probability);
    let [below, above] = [least, most];
    for (let halving = 0; halving < BISECTIONS; halving++) {
      const middle = (below + above) / 2;
      if (scoreUnder(law, applyShape(shapes[0]!, middle)) < pivot) below = middle;
      else above = middle;
    }
    return whole ? Math.round(below) : below;
  };
  return { name, estimate: limit(0.5), lower: limit((1 - settings.level) / 2), upper: limit((1 + settings.level) / 2) };
}

export function predictLatent(input: LatentInput, variables: NamedFormula[], report: Report): Answers['latent'] {
  return {
    simulations: input.spread.statistics.rows + input.atEstimate.statistics.rows,
    variables: variables.map(({ name }, k) => {
      report({ done: k, total: variables.length });
      return predict(input, name, input.fit.observed.length + k);
    }),
    warnings: [],
  };
}
