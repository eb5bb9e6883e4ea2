import { pointFromUnit, pointToUnit } from '../../shared/likelihood/parameters.ts';
import { fromRows, rowOf } from '../../shared/matrix.ts';
import type { Replicates, ReplicatesInput } from '../../shared/tasks/follow-ups.ts';
import { FittedSurface } from '../likelihood/fitted.ts';
import { climb, curvatureAt } from '../likelihood/search.ts';
import { Random } from '../numerics/random.ts';
import { argMax, clamp } from '../numerics/summaries.ts';
import { controlPoints, controlValue } from './control.ts';
import { climbUnder, hypothesisAt } from './pinned.ts';
import { quantityOf } from './quantity.ts';
import { drawInRegion, rowsOf } from './sampling.ts';
import { highest } from './summit.ts';

const CANDIDATES = 128;

/** Maximises the likelihood of each data set, freely and under each hypothesis. Nothing is refitted. */
export function inferReplicates({ fit, truth, hypotheses, data }: ReplicatesInput): Replicates {
  const { model, surface, settings } = fit;
  const fitted = new FittedSurface(model, surface);
  const { density, guide } = fitted.densities;
  const origin = pointToUnit(model.parameters, truth).map((x) => clamp(x, 0, 1));
  const quantities = hypotheses.map((targets) => targets.map((target) => quantityOf(model, target)));
  const nulls = quantities.map((held) => hypothesisAt(held, origin));
  const random = new Random(settings.seed, 'replicate starts');
  const candidates = drawInRegion(fitted.region, guide.support.mixture, 1, CANDIDATES, random);
  const dataSets = Array.isArray(data)
    ? data.map((replicate) => density.draw(origin, new Random(settings.seed, 'bootstrap', replicate)))
    : rowsOf(data);
  const curvature = curvatureAt(fitted.landscape(surface.observed).likelihood, surface.peaks[0]!);
  // The control needs draws from the law that is evaluated. A kriged surface only borrows those of a point nearby.
  const controlled = Array.isArray(data) && surface.density.kind !== 'kriged';
  const controls = quantities.map((held) => (controlled ? controlPoints(held, origin, curvature) : []));
  const inferred = dataSets.map((observed) => {
    const landscape = fitted.landscape(observed);
    const best = rowOf(candidates, Math.max(0, argMax(landscape.likelihood.atRows(candidates))));
    let top = highest([origin, best, ...surface.peaks.slice(1)].map((start) => climb(landscape, start, curvature)));
    const restricted = nulls.map((hypothesis) =>
      highest([origin, top.point].map((start) => climbUnder(landscape, hypothesis, start, curvature))),
    );
    for (const { point, value } of restricted) if (value > top.value) top = climb(landscape, point, curvature);
    // The truth satisfies every hypothesis, whatever a search made of it.
    const atTruth = landscape.likelihood.at(origin);
    return {
      controls: controls.map((points) => controlValue(landscape.likelihood.raw, origin, points)),
      estimate: pointFromUnit(model.parameters, top.point),
      statistics: restricted.map(({ value }) => 2 * Math.max(0, top.value - Math.max(value, atTruth))),
    };
  });
  return {
    controls: fromRows(inferred.map((replicate) => replicate.controls)),
    estimates: fromRows(inferred.map(({ estimate }) => estimate)),
    statistics: fromRows(inferred.map(({ statistics }) => statistics)),
  };
}
