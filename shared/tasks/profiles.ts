import type { FitSummary, Slice } from '../likelihood/fit.ts';
import type { Model } from '../likelihood/model.ts';
import type { Surface } from '../likelihood/surface.ts';
import type { Matrix } from '../matrix.ts';

export interface ProfileInput {
  model: Model;
  surface: Omit<Surface, 'reduction'>;
  fit: FitSummary;
  /** Simulated points in the user's units, from which searches may start. */
  points: Matrix;
  /** The one or two parameters that are held at each node. */
  axes: number[];
}

/** A profile has the form of a slice, but the other parameters are maximised over. */
export interface ProfileTasks {
  profile: { input: ProfileInput; output: Slice };
}
