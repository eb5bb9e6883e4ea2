import { distance } from 'fastest-levenshtein';

/** Names are matched without regard to letter case, surrounding spaces or Unicode composition. */
export function nameKey(name: string): string {
  return name.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();
}

/** The position of `name` among `names`: an exact match, or else the only loose one, or else −1. */
export function findName(names: readonly string[], name: string): number {
  const exact = names.indexOf(name);
  if (exact >= 0) return exact;
  const keys = names.map(nameKey);
  const loose = keys.indexOf(nameKey(name));
  return loose === keys.lastIndexOf(nameKey(name)) ? loose : -1;
}

export function closestName(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.min(name.length, Math.max(2, name.length / 3) + 0.5);
  for (const candidate of candidates) {
    const gap = distance(nameKey(name), nameKey(candidate));
    if (gap < bestDistance) [best, bestDistance] = [candidate, gap];
  }
  return best;
}

/** A sentence to append to a message about an unknown name, or nothing when no candidate is close. */
export function suggestion(name: string, candidates: Iterable<string>): string {
  const closest = closestName(name, candidates);
  return closest === undefined ? '' : ` Did you mean ${quote(closest)}?`;
}

export function quote(name: string): string {
  return `“${name}”`;
}

export function listOf(items: readonly string[], most = 8): string {
  if (items.length > most) return `${items.slice(0, most).join(', ')} and ${items.length - most} more`;
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

export function quoteAll(names: readonly string[]): string {
  return listOf(names.map(quote));
}

export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

export function formatPercent(share: number): string {
  if (share > 0 && share < 0.001) return 'under 0.1%';
  return `${Number((100 * share).toPrecision(share < 0.1 ? 2 : 3))}%`;
}

export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NA' : value > 0 ? 'Inf' : '-Inf';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e9)) return value.toExponential(digits - 1).replace(/\.?0+e/, 'e');
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** Formats numbers alike, with enough decimals to show three digits of `spread`, such as an interval's width. */
export function formatterFor(spread: number): (value: number) => string {
  const magnitude = Math.floor(Math.log10(spread));
  if (!Number.isFinite(magnitude)) return formatNumber;
  if (magnitude >= -4 && magnitude < 9) return (value) => value.toFixed(Math.max(0, 2 - magnitude));
  return (value) =>
    value.toExponential(Math.min(15, Math.max(2, Math.floor(Math.log10(Math.abs(value))) - magnitude + 2)));
}

export function formatDuration(seconds: number): string {
  if (seconds < 0.001) return `${formatNumber(seconds * 1e6, 2)} µs`;
  if (seconds < 1) return `${formatNumber(seconds * 1e3, 2)} ms`;
  if (seconds < 90) return `${formatNumber(seconds, 2)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return `${formatNumber(seconds / 3600, 2)} h`;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const THOUSANDS_OR_DECIMAL = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** A finite number typed by a person, with a decimal point or comma; or why the text is not one. */
export function readTypedNumber(typed: string): number | { fault: string } {
  const text = typed.trim().replaceAll('−', '-');
  if (text === '') return { fault: 'is missing' };
  if (THOUSANDS_OR_DECIMAL.test(text)) {
    return { fault: `is ${quote(text)}, which could mean ${text.replace(',', '')} or ${text.replace(',', '.')}` };
  }
  const plain = text.replace(',', '.');
  const value = DECIMAL.test(plain) ? Number(plain) : Number.NaN;
  return Number.isFinite(value) ? value : { fault: `is ${quote(text)}, which is not a number` };
}
