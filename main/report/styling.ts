import { PLAIN_STYLING, type Styling, stylingSchema } from '../../shared/report/report.ts';
import { outputName } from '../store/outputs.ts';
import type { Project } from '../store/project.ts';

const STYLING = outputName<Styling>('plot-styling');

export function stylingOf(project: Project, id: number): Styling {
  return stylingSchema.safeParse(project.outputs.latest(id, STYLING)?.value).data ?? PLAIN_STYLING;
}

/** The styling is made from nothing else, so it is never stale. */
export function saveStyling(project: Project, id: number, styling: Styling): void {
  project.outputs.put(id, STYLING, '', styling);
}
