// The next design points. Each is chosen as if those before it had been simulated, which keeps them apart.
import { pointToUnit } from '../../shared/likelihood/parameters.ts';
import { fromRows, indices, type Matrix, rowOf } from '../../shared/matrix.ts';
import type { DesignPoint, KrigedDensity } from '../../shared/surfaces/kriged.ts';
import type { ProposalInput } from '../../shared/tasks/likelihood.ts';
import { FittedSurface } from '../likelihood/fitted.ts';
import { confidenceDrop } from '../likelihood/intervals.ts';
import { curvatureAt, type Landscape } from '../likelihood/search.ts';
import { apply, cholesky, inverseFromCholesky } from '../numerics/linear.ts';
import { Random } from '../numerics/random.ts';
import { sobolSequence } from '../numerics/sobol.ts';
import { LOG_TWO_PI, normalCdf } from '../numerics/special.ts';
import { argMax, clamp, sum } from '../numerics/summaries.ts';
import { pointsIn, realisationRows } from './design.ts';
import { nearest } from './groups.ts';
import type { Kriging, Site } from './kriging.ts';
import { KrigedModel } from './model.ts';
import { noiseShape } from './smoothing.ts';

const CANDIDATES = { perPoint: 30, least: 500, most: 3000 };
/** One point in this many repeats a good one, and as many explore the widest gap of the design. */
const RARE = 12;
/** The other points take turns: to sharpen the interval ends, to improve the maximum, and to map the confidence region. */
const TURNS = ['ends', 'maximum', 'region', 'ends', 'region'] as const;

/** The errors of prediction at fixed points, as they will be once the chosen ones have been simulated. */
class Uncertainty {
  readonly variances: Float64Array;
  private readonly kriging: Kriging;
  private readonly points: Matrix;
  private readonly sites: Site[];
  /** The covariance is the kriging's less u uᵀ for each of these. */
  private readonly learnt: Float64Array[] = [];
  private readonly before = new Map<number, Float64Array>();

  constructor(kriging: Kriging, points: Matrix) {
    this.kriging = kriging;
    this.points = points;
    this.sites = kriging.sites(points);
    this.variances = Float64Array.from(this.sites, (site) => kriging.varianceAt(site));
  }

  covariances(i: number): Float64Array {
    if (!this.before.has(i)) this.before.set(i, this.kriging.covariances(this.sites[i]!, this.sites, this.points));
    const column = this.before.get(i)!.slice();
    for (const u of this.learnt) for (let k = 0; k < column.length; k++) column[k]! -= u[i]! * u[k]!;
    return column;
  }

  simulateAt(i: number, noise: number): void {
    const u = this.covariances(i).map((value) => value / Math.sqrt(this.variances[i]! + noise));
    this.learnt.push(u);
    for (let k = 0; k < u.length; k++) this.variances[k] = Math.max(0, this.variances[k]! - u[k]! ** 2);
  }
}

export function expectedImprovement(excess: number, deviation: number): number {
  const z = excess / deviation;
  return deviation > 0 ? excess * normalCdf(z) + deviation * Math.exp(-(z * z + LOG_TWO_PI) / 2) : Math.max(0, excess);
}

/** Points around the peaks and ends, and between them and the design, except where the nearest design point is hopeless. */
function candidatesAround(
  { likelihood, region }: Landscape,
  centres: Float64Array[],
  design: DesignPoint[],
  count: number,
  random: Random,
): Float64Array[] {
  const spread = cholesky(inverseFromCholesky(cholesky(curvatureAt(likelihood, centres[0]!))));
  const pick = <Item>(items: Item[]): Item => items[random.below(items.length)]!;
  const near = design.filter(({ estimate }) => estimate).map(({ point }) => point);
  const draw = (): Float64Array => {
    const [from, to, share] = [pick(centres), pick(near), random.uniform() < 0.5 ? 0 : random.uniform()];
    const stretch = 2 * random.uniform();
    const noise = from.map(() => stretch * random.normal());
    return apply(spread, noise).map((shift, j) => clamp(from[j]! + share * (to[j]! - from[j]!) + shift, 0, 1));
  };
  return indices(count)
    .map(draw)
    .filter((point) => region.contains(point) && design[nearest(design, point)]!.estimate);
}

function widestGap({ region }: Landscape, taken: { point: Float64Array }[], random: Random): Float64Array {
  const next = sobolSequence(region.dimensions, random);
  const tries = region.collect(128, () => next(128));
  const gaps = indices(tries.rows).map((i) => {
    const { point } = taken[nearest(taken, rowOf(tries, i))]!;
    return sum(rowOf(tries, i).map((x, j) => (x - point[j]!) ** 2));
  });
  return rowOf(tries, argMax(gaps));
}

/** The best points that have been simulated only once. */
function worthRepeating({ likelihood }: Landscape, design: DesignPoint[]): Float64Array[] {
  const keys = design.map(({ point }) => point.join());
  return design
    .filter(({ estimate }, i) => estimate && keys.indexOf(keys[i]!) === keys.lastIndexOf(keys[i]!))
    .map(({ point }) => ({ point, height: likelihood.at(point) }))
    .sort((a, b) => b.height - a.height)
    .map(({ point }) => point);
}

export function proposePoints({ inference: { model, settings }, surface, fit, count, round }: ProposalInput): Matrix {
  const random = new Random(settings.seed, 'propose', round);
  const density = surface.density as KrigedDensity;
  const { design, covariance } = density;
  const landscape = new FittedSurface(model, surface).landscape(surface.observed);
  const wanted = pointsIn(count, settings);
  const rare = Math.round(wanted / RARE);
  const ends = fit.parameters.flatMap((each) => each.ends.map(({ point }) => pointToUnit(model.parameters, point)));
  const centres = [surface.peaks[0]!, ...ends, ...surface.peaks.slice(1)];
  const tries = clamp(CANDIDATES.perPoint * wanted, CANDIDATES.least, CANDIDATES.most);
  const candidates = fromRows([...centres, ...candidatesAround(landscape, centres, design, tries, random)]);

  const heights = landscape.likelihood.atRows(candidates);
  const drops = heights.map((height) => Math.max(0, heights[0]! - height));
  const noise = drops.map(
    (drop) => covariance.noiseFactor * noiseShape(drop, surface.observed.length, settings.realizations),
  );
  const regionDrop = settings.targetLR ?? confidenceDrop(settings.level, model.parameters.length);
  const errors = new Uncertainty(new KrigedModel(density, surface.mixtures[0]!).kriging, candidates);
  const merits = {
    maximum: () => errors.variances.map((variance, i) => expectedImprovement(-drops[i]!, Math.sqrt(variance))),
    region: () =>
      errors.variances.map((variance, i) => 1.96 * Math.sqrt(variance) - Math.max(0, drops[i]! - regionDrop)),
    // How much a point would lower the variances of the log-likelihood ratios at the ends, summed.
    ends: (): Float64Array => {
      if (ends.length === 0) return merits.region();
      const [top, ...others] = indices(ends.length + 1).map((i) => errors.covariances(i));
      return errors.variances.map(
        (variance, i) => sum(others.map((end) => (end[i]! - top![i]!) ** 2)) / (variance + noise[i]!),
      );
    },
  };

  const points = worthRepeating(landscape, design).slice(0, rare);
  for (let turn = 0; points.length < wanted - rare; turn++) {
    const best = argMax(merits[TURNS[turn % TURNS.length]!]());
    errors.simulateAt(best, noise[best]!);
    points.push(rowOf(candidates, best));
  }
  while (points.length < wanted)
    points.push(widestGap(landscape, [...design, ...points.map((point) => ({ point }))], random));
  return realisationRows(model, points, count);
}
