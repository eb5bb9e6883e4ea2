// Site frequency spectra of fastsimcoal. Each observation becomes a row, and each cell a column such as d0_1_d1_3.
import { InputError } from '../../shared/errors.ts';
import { indices } from '../../shared/matrix.ts';
import type { Table } from '../../shared/tables/table.ts';
import { counted } from '../../shared/text.ts';
import { finiteNumber } from './cells.ts';
import { checkSize, excerpt } from './faults.ts';
import type { Input } from './input.ts';

interface Line {
  place: string;
  words: string[];
}

interface Spectra {
  names: string[];
  observations: number[][];
}

const LABEL = /^d\d+_\d+$/;

/** A title such as “200 observations” may also stand above an ordinary table, so the next line must agree. */
export const isSpectrum = (start: string): boolean =>
  /^\s*\d+ observations?[^\r\n]*[\r\n]\s*(d\d+_0\s|\d+\s+\d)/.test(start);

function counts({ place, words }: Line, expected: number, from = 0): number[] {
  if (words.length - from !== expected)
    throw new InputError(`${place} has ${counted(words.length - from, 'count')}, but should have ${expected}.`);
  return words.slice(from).map((word, j) => {
    const count = finiteNumber(word);
    if (count === undefined)
      throw new InputError(`${place}, column ${from + j + 1}: ${excerpt(word)} is not a number.`);
    return count;
  });
}

function multiple(name: string, head: Line, lines: Line[]): Spectra {
  const [demes, ...sizes] = counts(head, head.words.length);
  if (sizes.length !== demes || !sizes.every((size) => Number.isInteger(size) && size > 0))
    throw new InputError(`${head.place} should give the number of demes, and then the sample size of each.`);
  const cells = sizes.reduce((product, size) => product * (size + 1), 1);
  checkSize(name, lines.length, cells);
  // The last deme varies fastest.
  const names = sizes.reduce<string[][]>(
    (earlier, size, deme) => earlier.flatMap((labels) => indices(size + 1).map((i) => [...labels, `d${deme}_${i}`])),
    [[]],
  );
  return { names: names.map((labels) => labels.join('_')), observations: lines.map((line) => counts(line, cells)) };
}

function joint(name: string, head: Line, lines: Line[]): Spectra {
  const labels = [...new Set(lines.map(({ words }) => words[0]!))];
  checkSize(name, lines.length / labels.length, labels.length * head.words.length);
  const rows = lines.map((line, i) => {
    const expected = labels[i % labels.length]!;
    if (line.words[0] !== expected || !LABEL.test(expected))
      throw new InputError(`${line.place} begins with ${excerpt(line.words[0]!)}, which is not the next row’s label.`);
    return counts(line, head.words.length, 1);
  });
  if (rows.length % labels.length > 0) throw new InputError(`${name} ends in the middle of a spectrum.`);
  return {
    names: head.words.flatMap((column) => labels.map((label) => `${column}_${label}`)),
    observations: indices(rows.length / labels.length).map((k) =>
      head.words.flatMap((_, j) => labels.map((_, i) => rows[k * labels.length + i]![j]!)),
    ),
  };
}

function single(name: string, head: Line, lines: Line[]): Spectra {
  checkSize(name, lines.length, head.words.length);
  return { names: head.words, observations: lines.map((line) => counts(line, head.words.length)) };
}

export async function readSpectrum(input: Input, encoding?: string): Promise<Table> {
  const { name, detected } = input;
  detected.format = 'spectrum';
  const [title, head, ...lines] = (await input.allLines(encoding)).flatMap((text, i) =>
    text ? [{ place: `${name}, line ${i + 1}`, words: text.split(/\s+/) }] : [],
  );
  if (!title || !head || !lines[0]) throw new InputError(`${name} holds no spectrum.`);
  const labelled = LABEL.test(lines[0].words[0]!) ? joint : single;
  const { names, observations } = (LABEL.test(head.words[0]!) ? labelled : multiple)(name, head, lines);
  if (observations.length !== Number(title.words[0]))
    throw new InputError(
      `${title.place} announces ${title.words[0]}, but ${counted(observations.length, 'observation')} follow.`,
    );
  detected.notes.push(
    'A spectrum does not say whether it is folded (minor allele) or unfolded (derived allele), nor whether its first cell counts the monomorphic sites. The simulations must be made the same way.',
  );
  return {
    rows: observations.length,
    columns: names.map((label, j) => ({
      name: label,
      type: 'number',
      values: Float64Array.from(observations, (row) => row[j]!),
    })),
  };
}
