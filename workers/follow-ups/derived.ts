import { InputError } from '../../shared/errors.ts';
import type { Answers } from '../../shared/follow-ups/answers.ts';
import type { NamedFormula } from '../../shared/likelihood/follow-ups.ts';
import type { Warning } from '../../shared/problems.ts';
import type { Fit } from '../../shared/tasks/follow-ups.ts';
import { formatNumber, quote, quoteAll } from '../../shared/text.ts';
import { confidenceDrop } from '../likelihood/intervals.ts';
import { quantityOf } from './quantity.ts';
import { limitingAxes, quantitySet, rangesOf } from './quantity-set.ts';
import { Summit } from './summit.ts';

export function derive(fit: Fit, named: NamedFormula): Answers['derived'] {
  const summit = new Summit(fit);
  const quantity = quantityOf(fit.model, named);
  const estimate = quantity.at(summit.top.point);
  const name = quote(named.name);
  if (!Number.isFinite(estimate))
    throw new InputError(`The formula of ${name} gives ${formatNumber(estimate)} at the estimate.`);
  const pieces = quantitySet(summit, quantity, confidenceDrop(fit.settings.level));
  const warnings: Warning[] = [];
  const outermost = [
    { side: 'lower', direction: -1, end: pieces[0]![0] },
    { side: 'upper', direction: 1, end: pieces.at(-1)![1] },
  ];
  for (const { side, direction, end } of outermost) {
    const limiting = limitingAxes(quantity, end.point, direction).map((j) => fit.model.parameters[j]!.name);
    if (limiting.length === 0 && !end.open) continue;
    const message =
      limiting.length === 0
        ? `The interval of ${name} has no ${side} end: its formula grows without limit at plausible parameter values.`
        : `The ${side} end of the interval of ${name} ${end.open ? 'is open, as it reaches' : 'depends on'} the bound of ${quoteAll(limiting)}. A wider range would move it.`;
    warnings.push({ code: 'interval-reaches-bound', message });
  }
  const ends = pieces.flat().filter(({ perDrop }) => perDrop !== undefined);
  const ratioErrors = ends.map(({ point }) => summit.ratioError(point));
  if (ends.some(({ point }, k) => summit.isThin(point) || ratioErrors[k]! > fit.settings.precision)) {
    const message = `An end of the interval of ${name} rests on too few simulations. Add simulations around that value.`;
    warnings.push({ code: 'imprecise', message });
  }
  const errors = ends.map(({ perDrop }, k) => Math.abs(perDrop!) * ratioErrors[k]!);
  return { estimate, pieces: rangesOf(pieces), error: errors.length > 0 ? Math.max(...errors) : null, warnings };
}
