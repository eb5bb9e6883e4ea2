import { InputError } from '../../../shared/errors.ts';
import { Input } from '../../formats/input.ts';

/** Individuals and their populations. The first row may be a header. Populations come in order of first mention. */
export interface Populations {
  source: string;
  rows: [individual: string, population: string][];
}

/** Read as plain text, since the reader of tables would turn an individual named 007 into the number 7. */
export async function readPopulations(path: string): Promise<Populations> {
  const lines = await new Input({ path }).allLines();
  const separator = [/\t+/, /;/, /,/].find((mark) => lines.some((line) => mark.test(line))) ?? / +/;
  const rows = lines.flatMap((line, i): Populations['rows'] => {
    if (line === '' || line.startsWith('#')) return [];
    const [individual, population] = line.split(separator).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
    if (individual && population) return [[individual, population]];
    throw new InputError(`${path}, line ${i + 1}: each line needs an individual, then its population.`);
  });
  if (rows.length === 0) throw new InputError(`${path} lists no individuals.`);
  return { source: path, rows };
}
