// Prediction intervals for values that the simulator makes but the data do not show (Lawless and Fredette 2005).
import type { Answers, Prediction } from '../../shared/follow-ups/answers.ts';
import { mostComponents } from '../../shared/likelihood/components.ts';
import type { Mixture } from '../../shared/likelihood/density.ts';
import type { NamedFormula } from '../../shared/likelihood/follow-ups.ts';
import { rowsToUnit } from '../../shared/likelihood/parameters.ts';
import {
  columnOf,
  fromColumns,
  indices,
  joinColumns,
  type Matrix,
  selectColumns,
  singleRow,
} from '../../shared/matrix.ts';
import type { Fit, Fresh, Replicates } from '../../shared/tasks/follow-ups.ts';
import { fitMixture } from '../density/em.ts';
import { conditioner, pooled } from '../density/mixture.ts';
import { Random } from '../numerics/random.ts';
import { normalCdf, normalQuantile } from '../numerics/special.ts';
import { clamp, dot, maximum, mean, minimum, sorted, standardDeviation } from '../numerics/summaries.ts';
import { dithered } from '../projection/dither.ts';
import { learnReduction, reduceRows } from '../projection/reduction.ts';
import { applyShape, chooseShapes } from '../projection/shapes.ts';
import type { Report } from '../serve.ts';
import { orderStatistic } from './bootstrap.ts';
import { rowsOf } from './sampling.ts';

const MEMBERS = 6;
/** In standard deviations. It keeps the density finite for a variable that is a function of the others. */
const JITTER = 0.01;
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

/** The distribution function of a one-dimensional mixture, as a normal score, with `blur` added to each variance. */
function scoreUnder({ weights, means, covariances }: Mixture, blur: number, value: number): number {
  const share = weights.reduce(
    (total, weight, k) =>
      total + weight * normalCdf((value - means.values[k]!) / Math.sqrt(covariances[k]!.values[0]! + blur)),
    0,
  );
  return normalQuantile(clamp(share, 1e-14, 1 - 1e-14));
}

/** The law of a variable, given the parameters in the unit box and the raw statistics. */
function learnLaw(
  { settings }: Fit,
  units: Matrix,
  statistics: Matrix,
  values: Float64Array,
  random: Random,
): (points: Matrix, data: Matrix) => Mixture[] {
  const [low, high, spread] = [minimum(values), maximum(values), standardDeviation(values)];
  const jittered = values.map((value) => value + JITTER * spread * random.normal());
  // The fit's projections keep what the statistics say of the parameters, which need not be all that they say of this.
  const targets = joinColumns(units, fromColumns([jittered.map((value) => (value - low) / (high - low || 1))]));
  const { reduction, modelled } = learnReduction(statistics, targets, settings, 'quick');
  const joint = joinColumns(joinColumns(units, modelled), fromColumns([jittered]));
  const options = { components: Math.ceil(mostComponents(joint.rows, joint.columns) / 2), steps: EM_STEPS };
  const mixture = pooled(indices(MEMBERS).map(() => fitMixture(joint, options, random).mixture));
  const given = conditioner(mixture, indices(joint.columns - 1));
  return (points, data) => rowsOf(joinColumns(points, reduceRows(reduction, data))).map((known) => given(known).law);
}

function predict({ fit, spread, atEstimate, replicates }: LatentInput, name: string, column: number): Prediction {
  const { model, settings, observed, surface } = fit;
  const seen = [...columnOf(spread.statistics, column), ...columnOf(atEstimate.statistics, column)];
  const [least, most] = [minimum(seen), maximum(seen)];
  if (least === most) return { name, estimate: least, lower: least, upper: most };
  const random = new Random(settings.seed, 'latent', column);
  const statisticsOf = ({ statistics }: Fresh): Matrix => selectColumns(statistics, indices(observed.length));
  const inUnits = (points: Matrix): Matrix => rowsToUnit(model.parameters, points);
  const { rows } = spread.statistics;
  const { values } = dithered(fromColumns([seen]), random);
  const shape = chooseShapes(fromColumns([values], rows), inUnits(spread.parameters))[0]!;
  const shaped = values.map((value) => applyShape(shape, value));
  const lawsOf = learnLaw(fit, inUnits(spread.parameters), statisticsOf(spread), shaped.slice(0, rows), random);

  // The error of the estimates is added to each law. Without it, one that the parameters nearly fix is no yardstick.
  const meanOf = ({ weights, means }: Mixture): number => dot(weights, means.values);
  const knowing = lawsOf(inUnits(atEstimate.parameters), statisticsOf(atEstimate)).map(meanOf);
  const laws = lawsOf(inUnits(replicates.estimates), statisticsOf(atEstimate));
  const blur = mean(laws.map((estimated, i) => (meanOf(estimated) - knowing[i]!) ** 2));
  const pivots = sorted(laws.map((estimated, i) => scoreUnder(estimated, blur, shaped[rows + i]!)));
  const law = lawsOf(singleRow(surface.peaks[0]!), singleRow(observed))[0]!;
  const whole = seen.every(Number.isInteger);
  const limit = (probability: number): number => {
    const pivot = orderStatistic(pivots, probability);
    let [below, above] = [least, most];
    for (let halving = 0; halving < BISECTIONS; halving++) {
      const middle = (below + above) / 2;
      if (scoreUnder(law, blur, applyShape(shape, middle)) < pivot) below = middle;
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
