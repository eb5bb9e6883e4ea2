import { InputError } from './errors.ts';
import type { Span } from './language/syntax.ts';

/** Something wrong with an analysis as the user wrote it. */
export interface Problem {
  /** The control at fault, such as `parameters.0.lower`. */
  field: string;
  /** Whole on its own: it names the cause and the place. */
  message: string;
  /** For an editor: the characters at fault, and the cause without the place. */
  mark?: Span & { cause: string };
}

export interface Warning {
  code: string;
  message: string;
}

export function refuseProblems(problems: readonly Problem[]): void {
  if (problems[0]) throw new InputError(problems[0].message);
}
