// Tables in rows and cells: text with separators, and whatever else can be given as rows.
import { InputError } from '../../shared/errors.ts';
import type { Detected, ReadOptions } from '../../shared/tables/reading.ts';
import type { Table } from '../../shared/tables/table.ts';
import type { Row } from './cells.ts';
import { gatherTable, type Scan } from './gather.ts';
import type { Input } from './input.ts';
import { findLayout } from './layout.ts';
import { declaredSeparator, findSeparator, sampleRows } from './separator.ts';
import { type Places, Shape } from './shape.ts';
import { RowSplitter } from './split.ts';

export const SAMPLE_ROWS = 100;
const SAMPLE_LENGTH = 1_000_000;
const MOST_SAMPLE_LINES = 20_000;

export function readRows(
  sample: Row[],
  scan: Scan,
  places: Places,
  options: ReadOptions,
  detected: Detected,
): Promise<Table> {
  const layout = findLayout(sample, options);
  if (!layout) throw new InputError(`${places.name} is empty.`);
  detected.header = layout.header !== undefined;
  detected.skip = ((layout.header ?? layout.below[0])?.line ?? 1) - 1;
  const shape = new Shape(layout, places, options, detected.separator);
  detected.rowNames = shape.rowNames >= 0;
  return gatherTable(scan, shape, places, options, detected);
}

/** The first lines, down to a good number that are neither skipped, empty nor comments. */
async function sampleLines(input: Input, { encoding, skip = 0 }: ReadOptions): Promise<string[]> {
  const sample: string[] = [];
  let rows = 0;
  let length = 0;
  for await (const lines of input.lines(encoding)) {
    for (const line of lines) {
      const skipped = sample.length < skip;
      sample.push(skipped ? '' : line);
      if (skipped) continue;
      length += line.length;
      if (/^[\s,;]*[^\s,;#]/.test(line)) rows++;
      const long = length > SAMPLE_LENGTH * (rows > 3 ? 1 : 20);
      if (rows === SAMPLE_ROWS || long || sample.length > skip + MOST_SAMPLE_LINES) return sample;
    }
  }
  return sample;
}

export async function readDelimited(input: Input, options: ReadOptions): Promise<Table> {
  const { name, detected } = input;
  detected.format = 'text';
  const lines = await sampleLines(input, options);
  const separator = findSeparator(name, lines, options);
  detected.separator = separator;
  const scan: Scan = async (visit) => {
    const splitter = new RowSplitter(name, separator, options.skip ?? (declaredSeparator(lines[0]) ? 1 : 0));
    for await (const batch of input.lines(options.encoding)) {
      for (const line of batch) {
        const row = splitter.take(line);
        if (row) visit(row);
      }
    }
    splitter.end();
  };
  const sample = sampleRows(name, lines, separator, options.skip);
  if (sample.length === 0) await scan(() => {});
  const places: Places = { name, row: (line) => `line ${line}`, column: (position) => `column ${position + 1}` };
  return readRows(sample, scan, places, options, detected);
}
