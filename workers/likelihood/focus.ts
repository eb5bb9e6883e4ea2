import { mostComponents } from '../../shared/likelihood/components.ts';
import type { Inference } from '../../shared/likelihood/model.ts';
import type { RegimeCut } from '../../shared/likelihood/surface.ts';
import { joinColumns, type Matrix, rowOf, selectRows, thinned } from '../../shared/matrix.ts';
import { fitMixture } from '../density/em.ts';
import { MixtureModel } from '../density/model.ts';
import { Random } from '../numerics/random.ts';
import { chiSquareQuantile } from '../numerics/special.ts';
import { quantileOfSorted, sorted } from '../numerics/summaries.ts';
import { learnReduction, reduceObservation } from '../projection/reduction.ts';
import { findRegimeCut, inRegime } from '../projection/regime.ts';

const MOST_PASSES = 6;
const ROUGH_STEPS = 12;
/** A pass that keeps this share of its rows is the last. */
const SETTLED = 0.75;

/** The log-likelihood of each row's parameters, by a rough fit to a sample of those rows. */
function roughLogLikelihoods(
  inference: Inference,
  units: Matrix,
  statistics: Matrix,
  rows: number[],
  random: Random,
): Float64Array {
  const p = units.columns;
  const sample = thinned(rows, Math.max(1200, 500 * p));
  const parameters = selectRows(units, sample);
  const { settings } = inference;
  const choices = { ...settings, projection: settings.projection === 'none' ? 'none' : 'auto' } as const;
  const { reduction, modelled } = learnReduction(
    selectRows(statistics, sample),
    parameters,
    choices,
    'rough',
    inference.model.parameters,
  );
  const joint = joinColumns(parameters, modelled);
  const components = Math.ceil(mostComponents(joint.rows, joint.columns) * (p === 1 ? 1 : 0.7));
  const { mixture } = fitMixture(joint, { components, steps: ROUGH_STEPS }, random);
  const { observed } = reduceObservation(reduction, inference.observed);
  return new MixtureModel(mixture, p).likelihood(observed).atRows(selectRows(units, rows));
}

/**
 * The rows whose parameters are near enough to the top to be worth fitting. Selecting on θ alone leaves f(t | θ)
 * unchanged. Every fit starts again from the whole table and closes in by rough fits, each judging only rows that it
 * has seen, so no extrapolation decides, and a peak missed in one round can come back in the next.
 */
export function relevantRows(
  inference: Inference,
  units: Matrix,
  statistics: Matrix,
  usable: number[],
  leastRows: number,
): { rows: number[]; regime: RegimeCut[] } {
  const { observed, settings } = inference;
  const depth = chiSquareQuantile(0.9995, units.columns);
  const projects =
    settings.workflow === 'joint' && settings.projection !== 'none' && statistics.columns > units.columns;
  const regime: RegimeCut[] = [];
  let rows = usable;
  for (let pass = 0, settled = false; ; pass++) {
    const random = new Random(settings.seed, 'focus', units.rows, pass);
    const cut = projects ? findRegimeCut(units, statistics, rows, observed, random) : undefined;
    if (cut) {
      regime.push(cut);
      rows = rows.filter((row) => inRegime([cut], rowOf(statistics, row)));
    }
    if ((settled && !cut) || pass === MOST_PASSES || rows.length <= leastRows) return { rows, regime };
    const values = roughLogLikelihoods(inference, units, statistics, rows, random);
    const ascending = sorted(values);
    // Not the very top, which may be a spike of the rough fit.
    const lowest = Math.min(quantileOfSorted(ascending, 0.995) - depth, ascending[rows.length - leastRows]!);
    const kept = rows.filter((_, i) => values[i]! >= lowest);
    settled = kept.length > SETTLED * rows.length;
    rows = kept;
  }
}
