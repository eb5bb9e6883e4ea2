import type { Problem } from '../problems.ts';
import { type FormulaError, lineAndColumn } from './syntax.ts';

/** A formula with its home in the analysis. */
export interface PlacedFormula {
  source: string;
  field: string;
  /** Follows the word "In", such as `the steps`. */
  place: string;
}

export function formulaProblem({ source, field, place }: PlacedFormula, { span, message }: FormulaError): Problem {
  return {
    field,
    message: `In ${place}, ${lineAndColumn(source, span.from)}: ${message}`,
    mark: { ...span, cause: message },
  };
}
