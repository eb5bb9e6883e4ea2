import { intervalFields } from '../../../shared/likelihood/result.ts';
import { backendText } from '../../../shared/surfaces/flow.ts';
import { type MethodView, methodView, tailTable } from '../../../shared/surfaces/view.ts';
import { counted } from '../../../shared/text.ts';
import { alignedText } from '../../../shared/text-table.ts';
import { FIT_VIEWS, SURFACE } from './outputs.ts';
import type { Study } from './study.ts';

/** What the latest fit, stale or not, has to show of its method. */
export function storedMethodView({ project, id }: Pick<Study, 'project' | 'id'>): MethodView | undefined {
  const surface = project.outputs.latest(id, SURFACE)?.value;
  if (!surface || surface.density.kind === 'mixture') return undefined;
  const parameters = project.outputs.latest(id, FIT_VIEWS)?.value.parameters;
  return parameters && methodView(surface, parameters);
}

/** Further fields of the result, and further lines of its text. */
export function methodResults(study: Study): { json: object; lines: string[] } {
  const view = storedMethodView(study);
  if (!view) return { json: {}, lines: [] };
  if (view.kind === 'flow') {
    const { shape, training } = view;
    const { transforms, hiddenLayers, width } = shape;
    const members = training.map(({ backend, curve }) => ({
      backend,
      epochs: curve.training.length - 1,
      bestEpoch: curve.best,
    }));
    return {
      json: { flow: { transforms, hiddenLayers, width, members } },
      lines: [
        `The likelihood is from ${counted(training.length, 'neural flow')}, trained with ${backendText(training)}.`,
      ],
    };
  }
  const { points, atoms, tail } = view;
  const outside = points.filter(({ state }) => state === 'outside').length;
  const near = points.filter(({ state }) => state !== 'far').length;
  const tailIntervals =
    tail && Object.fromEntries(tail.parameters.map(({ name, pieces }) => [name, intervalFields(pieces)]));
  return {
    json: { replicated: { points: points.length, near, outside, atoms, tailIntervals } },
    lines: [
      `The likelihood is kriged from ${counted(points.length, 'design point')}, of which ${near} are near the top.`,
      ...(tail ? [alignedText(tailTable(tail))] : []),
    ],
  };
}
