// Pairs the names of a model with the columns of a table.
import { InputError } from '../errors.ts';
import type { Model } from '../likelihood/model.ts';
import { closestName, findName, nameKey, quote } from '../text.ts';
import type { Table } from './table.ts';

/** A name without what programs do to it: R turns “s 1” into “s.1” and “1a” into “X1a”, and ABCtoolbox adds “Obs0_”. */
function bareName(name: string): string {
  return nameKey(name)
    .replace(/^obs\d+_/, '')
    .replace(/^x(?=[\d._])/, '')
    .replace(/[^\p{L}\p{N}]/gu, '.');
}

/** The candidate that was most likely meant. It is only ever suggested: the user confirms it. */
export function suggestName(name: string, candidates: readonly string[]): string | undefined {
  return candidates.find((candidate) => bareName(candidate) === bareName(name)) ?? closestName(name, candidates);
}

/** The position of each name among the headers, or −1. A header that one name matches exactly serves no other. */
export function matchNames(names: readonly string[], headers: readonly string[]): number[] {
  const exact = new Map(headers.map((header, position) => [header, position]));
  const wanted = new Set(names);
  return names.map((name) => {
    const position = exact.get(name) ?? findName(headers, name);
    return exact.has(name) || !wanted.has(headers[position]!) ? position : -1;
  });
}

/** Where the model's parameters and then its statistics are in a table. */
export function locateColumns({ parameters, statistics }: Model, headers: string[], source: string): number[] {
  const names = [...parameters.map(({ name }) => name), ...statistics];
  const positions = matchNames(names, headers);
  positions.forEach((position, k) => {
    const name = names[k]!;
    if (position >= 0 && positions.indexOf(position) === k) return;
    if (position >= 0)
      throw new InputError(`${source}: column ${quote(headers[position]!)} would stand for two of the model’s names.`);
    const spare = headers.filter((header, j) => header !== '' && !positions.includes(j));
    const meant = suggestName(name, spare);
    const role = k < parameters.length ? 'parameter' : 'statistic';
    const hint = meant === undefined ? '' : ` Did you mean ${quote(meant)}?`;
    throw new InputError(`${source} has no column for the ${role} ${quote(name)}.${hint}`);
  });
  return positions;
}

/** `renames` are pairs of a name in the file and the name to use. */
export function renamedHeaders(headers: string[], renames: Iterable<[string, string]>, source: string): string[] {
  const renamed = [...headers];
  for (const [from, to] of renames) {
    const position = findName(headers, from);
    if (position < 0) throw new InputError(`${source} has no ${quote(from)} to rename.`);
    renamed[position] = to.trim();
  }
  const twin = renamed.find((name, j) => name !== headers[j] && renamed.indexOf(name) !== renamed.lastIndexOf(name));
  if (twin !== undefined) throw new InputError(`${source}: renaming would give two columns the name ${quote(twin)}.`);
  return renamed;
}

export function renamedTable({ rows, columns }: Table, renames: Iterable<[string, string]>, source: string): Table {
  const headers = columns.map(({ name }) => name);
  return { rows, columns: renamedHeaders(headers, renames, source).map((name, j) => ({ ...columns[j]!, name })) };
}
