import { formatNumber, listOf } from '../text.ts';
import type { Pin } from './answers.ts';

export function pinsText(pins: Pin[]): string {
  return listOf(pins.map(({ name, value }) => `${name} = ${formatNumber(value, 7)}`));
}

export function pValueText(pValue: number): string {
  return pValue < 1e-4 ? '< 0.0001' : pValue.toFixed(pValue < 0.01 ? 4 : 3);
}
