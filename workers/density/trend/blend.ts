// The likelihood of a thorough fit: the pool of mixtures, which can take any form, steadied by the smooth trend.
import type { Mixture } from '../../../shared/likelihood/density.ts';
import type { Trend, TrendFit } from '../../../shared/likelihood/surface.ts';
import { indices, type Matrix, rowOf, selectColumns, selectRows, thinned } from '../../../shared/matrix.ts';
import type { Random } from '../../numerics/random.ts';
import { clamp, mean } from '../../numerics/summaries.ts';
import { type LogDensity, MixtureDensity, marginal, pooled } from '../mixture.ts';
import type { DensityModel, FittedDensities } from '../model.ts';
import { memberWeights, TREND_ERROR_PER_SPREAD, WEIGHT_SWING } from '../pool.ts';
import { TrendModel } from './model.ts';

const MOST_SHARE = 0.75;
/** The trend's share falls to nothing as it trails the pool by this much in log-density per row. */
const TOLERATED_LOSS = 0.06;
/** The trend moves the log-likelihood by less than its share of this, so its extrapolation cannot make a peak. */
const MOST_CORRECTION = 3;
const JUDGED_ROWS = 4000;

function conditionalLogDensities(mixture: Mixture, sample: Matrix, p: number): Float64Array {
  const logSupport = new MixtureDensity(marginal(mixture, indices(p))).atRows(selectColumns(sample, indices(p)));
  return new MixtureDensity(mixture).atRows(sample).map((value, i) => value - logSupport[i]!);
}

/**
 * The trend's share, from how it and the pool would predict new rows. Each is charged for having seen the rows: the
 * trend by its number of coefficients, the pool by how much better a member fits a row that had the higher weight.
 */
export function trendShare(
  { trend, rows: fitted }: { trend: Trend; rows: Int32Array },
  mixtures: Mixture[],
  joint: Matrix,
  seed: number,
): number {
  const p = trend.centre.length;
  const rows = thinned(fitted, JUDGED_ROWS);
  const sample = selectRows(joint, rows);
  const model = new TrendModel(trend);
  const gains = conditionalLogDensities(pooled(mixtures), sample, p).map((value, i) => {
    const row = rowOf(sample, i);
    return model.logDensity(row.subarray(0, p), row.subarray(p)) - value;
  });
  const weights = memberWeights(joint.rows, seed, 0);
  const [first, second] = mixtures.slice(0, 2).map((member) => conditionalLogDensities(member, sample, p));
  const poolOptimism =
    mean(rows.map((row, i) => Math.sign(weights[row]! - 1) * (first![i]! - second![i]!))) / (2 * WEIGHT_SWING);
  const coefficients = trend.statistics.reduce(
    (count, part) => count + part.mean.terms.length + part.logScale.terms.length + 2,
    0,
  );
  const gain = mean(gains) + poolOptimism - coefficients / fitted.length;
  return MOST_SHARE * clamp(1 + gain / TOLERATED_LOSS, 0, 1) || 0;
}

class BlendedModel implements DensityModel {
  private readonly pool: DensityModel;
  private readonly trend: TrendModel;
  private readonly share: number;

  constructor(pool: DensityModel, trend: Trend, share: number) {
    this.pool = pool;
    this.trend = new TrendModel(trend);
    this.share = share;
  }

  likelihood(statistics: Float64Array): LogDensity {
    const [pool, trend, { share }] = [this.pool.likelihood(statistics), this.trend.likelihood(statistics), this];
    const pull = (fromPool: number, fromTrend: number): number => Math.tanh((fromTrend - fromPool) / MOST_CORRECTION);
    return {
      at: (point, gradient) => {
        const trendGradient = gradient && new Float64Array(point.length);
        const value = pool.at(point, gradient);
        const amount = pull(value, trend.at(point, trendGradient));
        const slope = share * (1 - amount * amount);
        if (gradient && slope > 0)
          for (let j = 0; j < point.length; j++) gradient[j]! += slope * (trendGradient![j]! - gradient[j]!);
        return value + share * MOST_CORRECTION * amount;
      },
      atRows: (points) => {
        const fromTrend = trend.atRows(points);
        return pool.atRows(points).map((value, i) => value + share * MOST_CORRECTION * pull(value, fromTrend[i]!));
      },
    };
  }

  draw(parameters: Float64Array, random: Random): Float64Array {
    return (random.uniform() < this.share ? this.trend : this.pool).draw(parameters, random);
  }
}

export function blended(pool: FittedDensities, { trend, replicates, share }: TrendFit): FittedDensities {
  return {
    ...pool,
    density: new BlendedModel(pool.density, trend, share),
    replicates: () => {
      const members = pool.replicates();
      return replicates.map((replicate, r) => new BlendedModel(members[r]!, replicate, share));
    },
    errorPerSpread: (1 - share) * pool.errorPerSpread + share * TREND_ERROR_PER_SPREAD,
  };
}
