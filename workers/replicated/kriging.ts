// Ordinary kriging: a constant, a Matérn process and independent noise, with its parameters estimated by REML.
import { columnsOf, indices, type Matrix, rowOf, singleRow } from '../../shared/matrix.ts';
import type { Covariance } from '../../shared/surfaces/kriged.ts';
import type { LogDensity } from '../density/mixture.ts';
import { DenseCholesky } from '../kernels/cholesky.ts';
import { correlationsAt, maternFunction } from '../mixed/matern.ts';
import { identity } from '../numerics/linear.ts';
import { maximiseInBox } from '../numerics/maximise.ts';
import { clamp, dot, maximum, minimum, variance } from '../numerics/summaries.ts';

const MATERN = maternFunction(4);
/** Correlations are computed for this many pairs at once. */
const BLOCK_PAIRS = 200_000;

/** For each row of `a` and each of `b`: the log of their distance, their correlation, and its derivative by that log. */
function correlations(a: Matrix, b: Matrix, scales: Float64Array, withSlopes = false) {
  const logDistances = new Float64Array(a.rows * b.rows);
  const p = scales.length;
  for (let i = 0, at = 0; i < a.rows; i++) {
    for (let k = 0; k < b.rows; k++) {
      let square = 0;
      for (let j = 0; j < p; j++) square += (scales[j]! * (a.values[i * p + j]! - b.values[k * p + j]!)) ** 2;
      logDistances[at++] = Math.log(square) / 2;
    }
  }
  const values = new Float64Array(logDistances.length);
  const slopes = new Float64Array(withSlopes ? values.length : 0);
  correlationsAt(MATERN, logDistances, 0, withSlopes ? [values, slopes] : [values]);
  // From the slope by log s to the slope by s² / 2.
  for (let at = 0; at < slopes.length; at++) slopes[at] &&= slopes[at]! * Math.exp(-2 * logDistances[at]!);
  return { values, slopes };
}

/** What the covariance of a prediction with any other needs. */
export interface Site {
  point: Float64Array;
  /** L⁻¹k, and the part of the constant that the data leave open here. */
  explained: Float64Array;
  open: number;
}

export class Kriging {
  private readonly points: Matrix;
  private readonly covariance: Covariance;
  private readonly among: ReturnType<typeof correlations>;
  private readonly factor: DenseCholesky;
  /** L⁻¹1. */
  private readonly ones: Float64Array;
  /** False when rounding has left the covariance matrix without a factor. */
  readonly usable: boolean;

  /** `noise` has a variance for each point. `factor` is room to work in. */
  constructor(
    points: Matrix,
    covariance: Covariance,
    noise: ArrayLike<number>,
    factor = new DenseCholesky(points.rows),
  ) {
    const n = points.rows;
    this.points = points;
    this.covariance = covariance;
    this.factor = factor;
    this.among = correlations(points, points, covariance.scales, true);
    for (let i = 0; i < n; i++) {
      for (let k = 0; k <= i; k++)
        factor.lower[i * factor.stride + k] = covariance.variance * this.among.values[i * n + k]!;
      factor.lower[i * factor.stride + i]! += noise[i]!;
    }
    this.usable = factor.factor(n);
    this.ones = new Float64Array(n).fill(1);
    factor.forward(this.ones);
  }

  /** The generalised least-squares constant, and K⁻¹(y − constant). */
  private solve(values: ArrayLike<number>): { constant: number; weights: Float64Array } {
    const white = Float64Array.from(values);
    this.factor.forward(white);
    const constant = dot(white, this.ones) / dot(this.ones, this.ones);
    const weights = white.map((value, i) => value - constant * this.ones[i]!);
    this.factor.backward(weights);
    return { constant, weights };
  }

  /** The kriging mean of these values. */
  smooth(values: ArrayLike<number>): LogDensity {
    const { points, covariance } = this;
    const { scales } = covariance;
    const { constant, weights } = this.solve(values);
    const n = points.rows;
    const mean = (across: Float64Array): number => constant + covariance.variance * dot(across, weights);
    return {
      at(point, gradient) {
        const { values: across, slopes } = correlations(singleRow(point), points, scales, gradient !== undefined);
        for (let j = 0; gradient && j < point.length; j++) {
          let slope = 0;
          for (let i = 0; i < n; i++)
            slope += weights[i]! * slopes[i]! * (point[j]! - points.values[i * point.length + j]!);
          gradient[j] = covariance.variance * scales[j]! ** 2 * slope;
        }
        return mean(across);
      },
      atRows: (targets) => Float64Array.from(this.eachRow(targets, mean)),
    };
  }

  private eachRow<Result>(targets: Matrix, use: (across: Float64Array, row: number) => Result): Result[] {
    const { points } = this;
    const height = Math.ceil(BLOCK_PAIRS / points.rows);
    return indices(Math.ceil(targets.rows / height)).flatMap((block) => {
      const first = block * height;
      const rows = Math.min(height, targets.rows - first);
      const part = { ...targets, rows, values: targets.values.subarray(first * targets.columns) };
      const { values } = correlations(part, points, this.covariance.scales);
      return indices(rows).map((i) => use(values.subarray(i * points.rows, (i + 1) * points.rows), first + i));
    });
  }

  sites(targets: Matrix): Site[] {
    const length = Math.sqrt(dot(this.ones, this.ones));
    return this.eachRow(targets, (across, row) => {
      const explained = across.map((value) => this.covariance.variance * value);
      this.factor.forward(explained);
      return { point: rowOf(targets, row), explained, open: (1 - dot(explained, this.ones)) / length };
    });
  }

  /** The variance of the error of prediction. */
  varianceAt({ explained, open }: Site): number {
    return Math.max(0, this.covariance.variance - dot(explained, explained) + open * open);
  }

  /** The covariances of the error of prediction at `site` with that at each of `others`, whose points are `targets`. */
  covariances(site: Site, others: Site[], targets: Matrix): Float64Array {
    const { values } = correlations(singleRow(site.point), targets, this.covariance.scales);
    return values.map(
      (value, i) =>
        this.covariance.variance * value - dot(site.explained, others[i]!.explained) + site.open * others[i]!.open,
    );
  }

  /**
   * The restricted log-likelihood, up to a constant. `gradient` gets its slopes by the logs of the scales, the variance
   * and a factor of `scaledNoise`: each is ½ Σ (wwᵀ − P) ∘ ∂K, where P = K⁻¹ − K⁻¹11ᵀK⁻¹ / 1ᵀK⁻¹1 and w = Py.
   */
  restrictedLikelihood(values: Float64Array, scaledNoise: Float64Array, gradient: Float64Array): number {
    const { points, covariance, factor, among } = this;
    const { rows: n, columns: p } = points;
    const { constant, weights } = this.solve(values);
    const information = dot(this.ones, this.ones);
    const solvedOnes = this.ones.slice();
    factor.backward(solvedOnes);
    factor.invert();
    gradient.fill(0);
    for (let i = 0; i < n; i++) {
      for (let k = 0; k <= i; k++) {
        const projection = factor.inverse[i * factor.stride + k]! - (solvedOnes[i]! * solvedOnes[k]!) / information;
        const pull = (weights[i]! * weights[k]! - projection) * (i === k ? 0.5 : 1);
        const slope = pull * covariance.variance * among.slopes[i * n + k]!;
        for (let j = 0; j < p; j++)
          gradient[j]! +=
            slope * (covariance.scales[j]! * (points.values[i * p + j]! - points.values[k * p + j]!)) ** 2;
        gradient[p]! += pull * covariance.variance * among.values[i * n + k]!;
        if (i === k) gradient[p + 1]! += pull * scaledNoise[i]!;
      }
    }
    const residuals = values.map((value) => value - constant);
    return -(factor.logDeterminant() + Math.log(information) + dot(residuals, weights)) / 2;
  }
}

/** The noise at each point has the variance known + noiseFactor · shape. */
export interface NoisyValues {
  points: Matrix;
  values: Float64Array;
  known: Float64Array;
  shape: Float64Array;
  noiseFactors: [least: number, most: number];
}

export function noiseOf({ known, shape }: NoisyValues, { noiseFactor }: Covariance): Float64Array {
  return known.map((value, i) => value + noiseFactor * shape[i]!);
}

/** Scales are per span of the points. A larger variance than this would drown the noise in rounding errors. */
const BOUNDS = { scale: [0.02, 200], variance: [0.01, 1e6] } as const;

/** The REML estimates, from `start` or else from the better of a smooth and a rough guess. */
export function estimateCovariance(data: NoisyValues, start?: Covariance): Covariance {
  const { points, values, shape } = data;
  const p = points.columns;
  const spans = columnsOf(points).map((column) => maximum(column) - minimum(column) || 1);
  const bounds = [
    ...spans.map((span) => BOUNDS.scale.map((scale) => scale / span)),
    BOUNDS.variance,
    data.noiseFactors,
  ];
  const widths = bounds.map(([least, most]) => Math.log(most! / least!));
  const fromBox = (x: Float64Array): Covariance => {
    const all = x.map((share, j) => bounds[j]![0]! * Math.exp(share * widths[j]!));
    return { scales: all.slice(0, p), variance: all[p]!, noiseFactor: all[p + 1]! };
  };
  const toBox = ({ scales, variance: size, noiseFactor }: Covariance): Float64Array =>
    Float64Array.from([...scales, size, noiseFactor], (value, j) =>
      clamp(Math.log(value / bounds[j]![0]!) / widths[j]!, 0, 1),
    );
  const room = new DenseCholesky(points.rows);
  const objective = (x: Float64Array, gradient: Float64Array): number => {
    const covariance = fromBox(x);
    const kriging = new Kriging(points, covariance, noiseOf(data, covariance), room);
    if (!kriging.usable) return -Infinity;
    const scaledNoise = shape.map((value) => covariance.noiseFactor * value);
    const value = kriging.restrictedLikelihood(values, scaledNoise, gradient);
    for (let j = 0; j < gradient.length; j++) gradient[j]! *= widths[j]!;
    // Rounded, so that the search ends when it gains nothing that matters.
    return Math.round(1e4 * value) / 1e4;
  };
  const guess = (scale: number, size: number): Covariance => ({
    scales: Float64Array.from(spans, (span) => scale / span),
    variance: size * (variance(values) || 1),
    noiseFactor: Math.sqrt(data.noiseFactors[0] * data.noiseFactors[1]),
  });
  const found = (start ? [start] : [guess(2, 100), guess(15, 1)]).map((covariance) =>
    maximiseInBox(objective, toBox(covariance), identity(p + 2, 10 * points.rows)),
  );
  return fromBox(found.reduce((best, next) => (next.value > best.value ? next : best)).point);
}
