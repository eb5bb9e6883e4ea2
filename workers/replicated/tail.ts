// Infusion's `infer_tailp`: at each design point a likelihood-ratio test by simulation, smoothed over the points.
import type { Inference } from '../../shared/likelihood/model.ts';
import { fromUnit, rowsFromUnit } from '../../shared/likelihood/parameters.ts';
import { fromRows, type Matrix } from '../../shared/matrix.ts';
import type { Covariance, DesignPoint, TailSurface } from '../../shared/surfaces/kriged.ts';
import { type LogDensity, MixtureDensity } from '../density/mixture.ts';
import type { GuardedLandscape } from '../likelihood/fitted.ts';
import { confidenceSets, type End } from '../likelihood/intervals.ts';
import { findPeaks, rankCandidates } from '../likelihood/search.ts';
import { maximum } from '../numerics/summaries.ts';
import { estimateCovariance, Kriging, noiseOf } from './kriging.ts';

const logistic = (x: number): number => 1 / (1 + Math.exp(-x));
const logit = (share: number): number => Math.log(share / (1 - share));

const MOST_STEPS = 30;
/** The variance of each point's own effect. */
const OWN_VARIANCES: [number, number] = [1e-4, 10];

/** A binomial-logit model with a Matérn process and an effect of each point, by penalised quasi-likelihood. */
export function smoothShares(points: Matrix, successes: number[], trials: number[]): LogDensity {
  let logits: Float64Array = Float64Array.from(successes, (count, i) => logit((count + 0.5) / (trials[i]! + 1)));
  let covariance: Covariance | undefined;
  for (let step = 1; ; step++) {
    const shares = logits.map(logistic);
    const known = shares.map((share, i) => 1 / (trials[i]! * share * (1 - share)));
    const values = logits.map((value, i) => value + known[i]! * (successes[i]! - trials[i]! * shares[i]!));
    const data = { points, values, known, shape: known.map(() => 1), noiseFactors: OWN_VARIANCES };
    covariance = estimateCovariance(data, covariance);
    const noise = noiseOf(data, covariance);
    const surface = new Kriging(points, covariance, noise).smooth(values);
    const own = covariance.noiseFactor;
    // The floor keeps a weight on points where nothing fell in the tail.
    const next = surface
      .atRows(points)
      .map((value, i) => Math.max(-20, value + (own / noise[i]!) * (values[i]! - value)));
    const change = maximum(next.map((value, i) => Math.abs(value - logits[i]!) / Math.sqrt(noise[i]!)));
    if (change < 0.01 || step === MOST_STEPS) return surface;
    logits = next;
  }
}

/**
 * Counts the realisations whose density ratio, their own point's over the best point's, is below the observation's.
 * That test has one side, so intervals end where the profile of its probability is half of 1 − level.
 */
export function tailSurface(
  { model, settings }: Inference,
  design: DesignPoint[],
  clouds: (Matrix | undefined)[],
  observed: Float64Array,
  { likelihood, region }: GuardedLandscape,
): TailSurface | undefined {
  const tested = design
    .flatMap(({ point, estimate, noise }, i) =>
      noise !== undefined && estimate?.law && clouds[i]
        ? { point, law: new MixtureDensity(estimate.law), cloud: clouds[i] }
        : [],
    )
    .map((each) => ({ ...each, height: likelihood.at(each.point) }))
    .sort((a, b) => b.height - a.height);
  const best = tested[0];
  const others = tested.filter(({ point }) => point.some((x, j) => x !== best!.point[j]));
  if (!best || others.length < 2) return undefined;
  const counts = others.map(({ law, cloud }) => {
    const limit = law.at(observed) - best.law.at(observed);
    const reference = best.law.atRows(cloud);
    return law.atRows(cloud).filter((value, i) => value - reference[i]! < limit).length;
  });
  const points = fromRows(others.map(({ point }) => point));
  const trials = others.map(({ cloud }) => cloud.rows);
  const logits = smoothShares(points, counts, trials);
  const threshold = (1 - settings.level) / 2;
  const landscape = { likelihood: logits, region };
  const candidates = rankCandidates(landscape, points);
  // Climbing could leave the design, where the smoother knows nothing.
  const peaks = findPeaks(landscape, candidates, 1).filter(({ point }) => likelihood.penalty(point) < 0.1);
  const drop = (peaks[0]?.value ?? -Infinity) - logit(threshold);
  if (!(drop > 0)) return undefined;
  const { sets } = confidenceSets(landscape, peaks, candidates, drop);
  return {
    points: rowsFromUnit(model.parameters, points),
    shares: Float64Array.from(counts, (count, i) => count / trials[i]!),
    smoothed: logits.atRows(points).map(logistic),
    threshold,
    parameters: model.parameters.map((parameter, axis) => {
      const position = ({ stop, point }: End) => (stop === 'bound' ? null : fromUnit(parameter, point[axis]!));
      return {
        name: parameter.name,
        estimate: fromUnit(parameter, peaks[0]!.point[axis]!),
        pieces: sets[axis]!.map(([lower, upper]) => [position(lower), position(upper)]),
      };
    }),
  };
}
