import { InputError } from '../../../shared/errors.ts';
import { Blocks } from '../algebra/blocks.ts';
import { combine, pick } from '../algebra/vectors.ts';
import { cauchyFunction, correlationsAt, maternFunction } from '../matern.ts';
import { linearScale, logScale } from '../parameters.ts';
import { DenseCorrelation, refuseDenseBlocks } from './dense-correlation.ts';
import { metricOf } from './distance.ts';
import { copyOfLevels, type Elements, levelsOf, type Structure, type TermContext } from './structure.ts';

/** The largest distance between distinct sites less the smallest, which sets the scale of ρ. */
function spanOf(squares: Float64Array): number {
  let least = Number.POSITIVE_INFINITY;
  let most = 0;
  for (let k = 0; k < squares.length; k++) {
    const square = squares[k]!;
    if (square > most) most = square;
    if (square < least && square > 0) least = square;
  }
  return Math.sqrt(most) - (least < most ? Math.sqrt(least) : 0);
}

function halfLogs(squares: Float64Array): Float64Array {
  for (let k = 0; k < squares.length; k++) squares[k] = Math.log(squares[k]!) / 2;
  return squares;
}

function scaleInPlace(values: Float64Array, factor: number): Float64Array {
  if (factor !== 1) for (let k = 0; k < values.length; k++) values[k]! *= factor;
  return values;
}

/** The positions in θ of ρ's elements, of the function's shapes, and of the nugget. */
function declare({ term, position, spec, parameters }: TermContext, spans: number[], sites: number) {
  const own = { term: position, of: term.label, scale: logScale() };
  const onEarth = spec.distance.method === 'Earth';
  const rho = spans.map((span, element) => {
    if (!(span > 0)) throw new InputError(`${term.label} needs sites that are apart, and all distances are zero.`);
    const range = { start: 15 / span, lower: 0.1 / span, upper: (21.3 * sites) / span };
    return parameters.add({ ...own, name: 'rho', element: spans.length > 1 ? element : undefined, ...range });
  });
  const [start, upper, steepest] = onEarth ? [0.25, 0.5, 1] : [0.5, 50 / 3, 2];
  const shapes =
    term.structure === 'Matern'
      ? [parameters.add({ ...own, name: 'nu', start, lower: start / 100, upper, valid: [0, onEarth ? 0.5 : 1000] })]
      : [
          parameters.add({ ...own, name: 'shape', start: 1, lower: 0.01, upper: steepest, valid: [0, steepest] }),
          parameters.add({ ...own, name: 'longdep', start: 0.5, lower: 0.005, upper: 50 / 3 }),
        ];
  const share = { start: 0, lower: 0, upper: 0.999999, scale: linearScale(0.2), onRequest: true };
  return { rho, shapes, nugget: parameters.add({ ...own, name: 'nugget', ...share, valid: [0, 1] }) };
}

/** Matern(…) and Cauchy(…). */
export function spatialStructure(context: TermContext): Structure {
  const { term, frame, parameters, matrices } = context;
  const levels = levelsOf(frame, term);
  refuseDenseBlocks(levels.sizes, term.label);
  const blocks = new Blocks(levels.sizes);
  const metric = metricOf(context, levels);
  const parts = metric.between.map((write) => {
    const part = new Float64Array(blocks.length);
    blocks.first.forEach((first, i) => {
      write(i, first, part.subarray(blocks.base[i]! + first, blocks.base[i]! + i + 1));
    });
    return part;
  });
  const { rho, shapes, nugget } = declare(context, parts.map(spanOf), blocks.size);
  const estimated = [...rho, ...shapes, nugget].filter((at) => !parameters.list[at]!.fixed);
  // With one scale the logs of the distances never change, and they replace the squares.
  const fixedLogs = rho.length === 1 ? halfLogs(parts[0]!) : undefined;
  let theta: Float64Array;

  const scaledSquares = (squares: Float64Array[]): Float64Array =>
    combine(
      squares[0]!.length,
      squares,
      pick(theta, rho).map((scale) => scale * scale),
    );
  const evaluate = (logs: Float64Array, logRho: number, outputs: Float64Array[]): void => {
    const [first, second] = pick(theta, shapes);
    correlationsAt(
      second === undefined ? maternFunction(first!) : cauchyFunction(first!, second),
      logs,
      logRho,
      outputs,
    );
  };
  const correlationsOfSquares = (squares: Float64Array): Float64Array => {
    const values = new Float64Array(squares.length);
    evaluate(halfLogs(squares), 0, [values]);
    return scaleInPlace(values, 1 - theta[nugget]!);
  };

  let outputs: Float64Array[] | undefined;
  const compute = (): Elements => {
    const wanted = shapes.some((at) => estimated.includes(at)) ? 2 + shapes.length : estimated.length > 0 ? 2 : 1;
    outputs ??= Array.from({ length: wanted }, () => new Float64Array(blocks.length));
    const total = fixedLogs ?? scaledSquares(parts);
    evaluate(fixedLogs ?? halfLogs(total.slice()), fixedLogs ? Math.log(theta[rho[0]!]!) : 0, outputs);
    const [values, inLogDistance, ...inShapes] = outputs as [Float64Array, Float64Array, ...Float64Array[]];
    const kept = 1 - theta[nugget]!;
    const slopes = estimated.map((at) => {
      if (at === nugget) return blocks.fill((i, j) => (i === j ? 0 : -values[blocks.base[i]! + j]!));
      if (shapes.includes(at)) return scaleInPlace(inShapes[shapes.indexOf(at)]!, kept);
      if (fixedLogs) return scaleInPlace(inLogDistance, kept / theta[at]!);
      const part = parts[rho.indexOf(at)]!;
      return inLogDistance.map((slope, k) => (part[k] ? (kept * slope * theta[at]! * part[k]!) / total[k]! : 0));
    });
    scaleInPlace(values, kept);
    for (let i = 0; i < blocks.size; i++) values[blocks.base[i]! + i] = 1;
    return { values, slopes };
  };
  const correlation = new (class extends DenseCorrelation {
    override update(given: Float64Array): void {
      theta = given.slice();
      super.update(given);
    }
  })(blocks, estimated, compute);

  return {
    ...levels,
    correlation,
    cross(other) {
      const { known, copies } = levels.locate(other);
      const distances = metric.from(other);
      const copyOf = copyOfLevels(levels);
      const correlations = (rows: readonly number[]): Float64Array => {
        const squares = distances.map((write) => {
          const part = new Float64Array(rows.length * blocks.size);
          for (let i = 0; i < rows.length; i++)
            write(rows[i]!, 0, part.subarray(i * blocks.size, (i + 1) * blocks.size));
          return part;
        });
        const values = correlationsOfSquares(
          fixedLogs ? scaleInPlace(squares[0]!, theta[rho[0]!]! ** 2) : scaledSquares(squares),
        );
        if (term.within.length === 0) return values;
        return values.map((value, at) =>
          copies[rows[Math.floor(at / blocks.size)]!] === copyOf[at % blocks.size] ? value : 0,
        );
      };
      return { known, correlations };
    },
    spatial: {
      coordinates: matrices.distanceMatrix ? [] : term.by.map((variable) => pick(frame.numbers(variable), levels.rows)),
      scaledDistances: () =>
        fixedLogs?.map((log) => theta[rho[0]!]! * Math.exp(log)) ?? scaledSquares(parts).map(Math.sqrt),
      correlationsAt: (distances) => correlationsOfSquares(distances.map((s) => s * s)),
    },
  };
}
