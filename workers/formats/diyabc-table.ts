// reftableRF.bin of DIYABC-RF: a head of int32 counts, then records of an int32 scenario and float32 values.
import { InputError } from '../../shared/errors.ts';
import { indices } from '../../shared/matrix.ts';
import type { Priors, ReadOptions } from '../../shared/tables/reading.ts';
import { sharedNumbers, type Table } from '../../shared/tables/table.ts';
import { counted, formatCount, formatNumber, quote } from '../../shared/text.ts';
import { chosenScenario, type DiyabcHeader, scenarioPriors } from './diyabc-header.ts';
import { checkSize } from './faults.ts';
import type { Input } from './input.ts';

/** DIYABC's mark for a statistic that could not be computed. */
export const NOT_COMPUTED = -9999;

interface Head {
  bytes: number;
  /** Per scenario. */
  records: number[];
  parameters: number[];
  statistics: number;
}

/** The file has no signature, but its counts must add up. */
export function readDiyabcHead(start: Buffer): Head | undefined {
  const scenarios = start.length >= 20 ? start.readInt32LE(4) : 0;
  const bytes = 12 + 8 * scenarios;
  if (scenarios < 1 || bytes > start.length) return undefined;
  const [total, , ...counts] = indices(bytes / 4).map((k) => start.readInt32LE(4 * k));
  const records = counts.slice(0, scenarios);
  if (counts.some((count) => count < 0) || records.reduce((sum, count) => sum + count) !== total) return undefined;
  return { bytes, records, parameters: counts.slice(scenarios, -1), statistics: counts.at(-1)! };
}

function checkAgreement(name: string, head: Head, { source, scenarios, mutation, statistics }: DiyabcHeader): void {
  const compare = (noun: string, inTable: number, inHeader: number, where = ''): void => {
    if (inTable === inHeader) return;
    throw new InputError(
      `${name} has ${counted(inTable, noun)}${where}, but ${source} describes ${inHeader}. They do not belong together.`,
    );
  };
  compare('scenario', head.records.length, scenarios.length);
  compare('statistic', head.statistics, statistics.length);
  scenarios.forEach(({ ranges: { length } }, s) => {
    compare('parameter', head.parameters[s]!, length + mutation.length, ` in scenario ${s + 1}`);
  });
}

/** The header alone says which value is which, so a header that was edited afterwards would mislabel them in silence. */
function checkPriors(
  name: string,
  { source, ranges, rules }: Priors,
  columns: Float64Array[],
  records: Int32Array,
): void {
  const misfit = (row: number, fault: string): InputError =>
    new InputError(
      `${name}, record ${formatCount(records[row]!)}: ${fault} in ${source}. The two files do not belong together.`,
    );
  ranges.forEach(({ name: parameter, lower = -Infinity, upper = Infinity }, j) => {
    // Sizes and times are rounded to whole numbers, and everything to single precision.
    const within = (value: number): boolean =>
      value >= (Number.isInteger(value) ? Math.floor(lower) : lower - 1e-6 * Math.abs(lower)) &&
      value <= (Number.isInteger(value) ? Math.ceil(upper) : upper + 1e-6 * Math.abs(upper));
    const row = columns[j]!.findIndex((value) => !within(value));
    if (row < 0) return;
    throw misfit(
      row,
      `${quote(parameter)} is ${formatNumber(columns[j]![row]!)}, outside its prior (${lower} to ${upper})`,
    );
  });
  for (const { left, relation, right } of rules) {
    const sides = [left, right].map((side) => {
      const column = columns[ranges.findIndex((range) => range.name === side)];
      return (row: number): number => column?.[row] ?? Math.fround(Number(side));
    });
    const [small, large] = relation[0] === '<' ? sides : sides.reverse();
    const row = records.findIndex((_, i) => small!(i) > large!(i));
    if (row >= 0) throw misfit(row, `the values break the condition ${left} ${relation} ${right}`);
  }
}

export async function readDiyabcTable(
  input: Input,
  head: Head,
  header: DiyabcHeader,
  options: ReadOptions,
): Promise<Table> {
  const { name, detected } = input;
  detected.format = 'diyabc';
  checkAgreement(name, head, header);
  detected.scenarios = head.records.map((rows, s) => ({ name: String(s + 1), rows }));
  const scenario = chosenScenario(name, head.records.length, options.scenario);
  detected.scenario = String(scenario + 1);
  const priors = scenarioPriors(header, scenario);
  const names = [...priors.ranges.map((range) => range.name), ...header.statistics];
  const rows = head.records[scenario]!;
  if (rows === 0) throw new InputError(`${name} has no simulations of scenario ${scenario + 1}.`);
  checkSize(name, rows, names.length);

  const sizes = head.parameters.map((count) => 4 * (1 + count + head.statistics));
  const total = head.records.reduce((sum, count) => sum + count);
  const cutShort = new InputError(
    `${name} is cut short: it is too small for the ${counted(total, 'record')} that it announces.`,
  );
  const expected = head.records.reduce((sum, count, s) => sum + count * sizes[s]!, head.bytes);
  if (!detected.gzip && input.size < expected) throw cutShort;
  const columns = names.map(() => sharedNumbers(rows));
  const records = new Int32Array(rows);
  const left = [...head.records];
  let held: Buffer = Buffer.alloc(0);
  let at = head.bytes;
  let read = 0;
  for await (const chunk of input.bytes()) {
    held = Buffer.concat([held, chunk]);
    while (read < total && at + 4 <= held.length) {
      const s = held.readInt32LE(at) - 1;
      if (!left[s])
        throw new InputError(`${name} is damaged: record ${formatCount(read + 1)} is of no expected scenario.`);
      if (at + sizes[s]! > held.length) break;
      if (s === scenario) {
        const row = rows - left[s]!;
        records[row] = read + 1;
        for (let j = 0; j < columns.length; j++) {
          const value = held.readFloatLE(at + 4 + 4 * j);
          columns[j]![row] = value === NOT_COMPUTED && j >= priors.ranges.length ? Number.NaN : value;
        }
      }
      left[s]!--;
      at += sizes[s]!;
      read++;
    }
    [held, at] = [held.subarray(at), 0];
    if (read === total && held.length > 0) {
      detected.notes.push(
        `${name} goes on after its last counted record, as an interrupted run leaves it. The rest is not used.`,
      );
      break;
    }
  }
  if (read < total) throw cutShort;
  checkPriors(name, priors, columns, records);
  return { rows, columns: columns.map((values, j) => ({ name: names[j]!, type: 'number', values })) };
}
