import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { csvChunks } from '../../../shared/tables/csv.ts';
import { NumberReader } from '../../../workers/formats/cells.ts';
import { fileOf, pairsOf, readPairs } from '../../support/tables.ts';

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 400) };
const numbers = fc.oneof(
  fc.double().map((value) => value + 0),
  fc.integer({ min: -2000, max: 2000 }),
  fc.integer({ min: -2e6, max: 2e6 }).map((value) => value / 1000),
  fc.constantFrom(Number.NaN, Infinity, -Infinity),
);
const wordsOf = (characters) =>
  fc
    .tuple(fc.constantFrom(...'abxyµé'), fc.string({ unit: fc.constantFrom(...characters), maxLength: 6 }))
    .map((parts) => parts.join('').replace(/ +/g, ' ').trim());

/** The first column holds numbers with a value in every row, as the parameters of a simulation do. */
function tables(words, names = words) {
  return fc.integer({ min: 1, max: 6 }).chain((rows) => {
    const cells = (cell) => fc.array(cell, { minLength: rows, maxLength: rows });
    const text = cells(fc.option(words)).filter((values) => values.some((value) => value !== null));
    const column = fc.tuple(names, fc.oneof({ arbitrary: cells(numbers), weight: 3 }, { arbitrary: text, weight: 1 }));
    return fc
      .tuple(
        cells(numbers.filter(Number.isFinite)),
        fc.uniqueArray(column, { maxLength: 4, selector: ([name]) => name }),
      )
      .map(([first, others]) => [['theta', first], ...others]);
  });
}

const dialects = fc.record({
  separator: fc.constantFrom(',', ';', '\t', ' ', '   '),
  decimal: fc.constantFrom('.', ','),
  encoding: fc.constantFrom('utf8', 'utf8 marked', 'utf16le marked', 'utf16be marked', 'utf16le', 'windows-1252'),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  above: fc.constantFrom([], ['# a comment, with; all\tseparators'], ['Simulations of the second model, run 3', '']),
  rowNames: fc.constantFrom('none', 'short', 'full'),
  quoteAll: fc.boolean(),
  exponents: fc.boolean(),
  missing: fc.constantFrom('NA', 'NaN', ''),
  trailing: fc.boolean(),
  repeatHeader: fc.boolean(),
  gzip: fc.boolean(),
});

function write(columns, dialect) {
  const { separator, decimal, rowNames } = dialect;
  const spaced = separator[0] === ' ';
  const quoted = (text) => `"${text.replaceAll('"', spaced ? '\\"' : '""')}"`;
  const text = (value) => (dialect.quoteAll || /[ ,;"]/.test(value) ? quoted(value) : value);
  const cell = (value, j) => {
    if (typeof value === 'string') return text(value);
    if (value === null || Number.isNaN(value))
      return dialect.missing === '' && !spaced && j < columns.length - 1
        ? ''
        : value === null
          ? 'NA'
          : dialect.missing || 'NA';
    const written = (dialect.exponents ? value.toExponential().toUpperCase() : String(value)).replace('.', decimal);
    return dialect.quoteAll || written.includes(separator) ? quoted(written) : written;
  };
  const line = (cells) => cells.join(separator) + (dialect.trailing && rowNames !== 'short' ? separator : '');
  const header = line([...(rowNames === 'full' ? ['""'] : []), ...columns.map(([name]) => text(name))]);
  const rows = columns[0][1].map((_, i) =>
    line([...(rowNames === 'none' ? [] : [`"${i + 1}"`]), ...columns.map(([, values], j) => cell(values[i], j))]),
  );
  if (dialect.repeatHeader && rows.length > 3) rows.splice(2, 0, '', header);
  const [encoding, marked] = dialect.encoding.split(' ');
  const bytes = iconv.encode([...dialect.above, header, ...rows, ''].join(dialect.lineEnd), encoding, {
    addBOM: !!marked,
  });
  return dialect.gzip ? gzipSync(bytes) : bytes;
}

test('a table written in any dialect reads back, after at most a question of fact', async () => {
  let questions = 0;
  await fc.assert(
    fc.asyncProperty(tables(wordsOf('az09 ,;"._€')), dialects, async (columns, dialect) => {
      const separator = { ',': 'comma', ';': 'semicolon', '\t': 'tab' }[dialect.separator] ?? 'spaces';
      const answers = { decimal: dialect.decimal, rowNames: dialect.rowNames !== 'none', separator };
      const read = (options) =>
        readPairs(write(columns, dialect), options).catch((error) => {
          if (!(error.option in answers) || error.option in options) throw error;
          questions++;
          return read({ ...options, [error.option]: answers[error.option] });
        });
      const labels = dialect.rowNames === 'none' ? [] : [['', columns[0][1].map((_, i) => String(i + 1))]];
      expect(await read({})).toEqual([...labels, ...columns]);
    }),
    settings,
  );
  expect(questions).toBeLessThan(0.1 * settings.numRuns);
});

const tableOf = (columns) => ({
  rows: columns[0][1].length,
  columns: columns.map(([name, values]) =>
    typeof values[0] === 'number'
      ? { name, type: 'number', values: Float64Array.from(values) }
      : { name, type: 'text', values },
  ),
});
const csvOf = (columns, options) => [...csvChunks(tableOf(columns), options)].join('');

test('an exported table reads back exactly', async () => {
  const awkward = (characters) =>
    fc
      .tuple(fc.constantFrom('', '=', '+', '-', '@', "'=", "'", '#', '"'), wordsOf(characters))
      .map((parts) => parts.join(''));
  await fc.assert(
    fc.asyncProperty(tables(awkward('a1 ,;"\\漢'), awkward('a1 ,;"漢')), async (columns) => {
      expect(await readPairs(csvOf(columns))).toEqual(pairsOf(tableOf(columns)));
    }),
    settings,
  );
});

test('numbers are read to the last bit', () => {
  const digits = (maxLength) =>
    fc.string({ unit: fc.constantFrom(...'0123456789'), minLength: 1, maxLength, size: 'max' });
  fc.assert(
    fc.property(
      fc.constantFrom('', '-'),
      digits(6),
      digits(24),
      fc.constantFrom('.', ','),
      (sign, whole, part, mark) => {
        expect(new NumberReader().read(sign + whole + mark + part)).toBe(Number(`${sign}${whole}.${part}`));
      },
    ),
    { ...settings, numRuns: 5000 },
  );
});

const AWKWARD = [
  ['=name', ['=1+1', '+a', '-a', '@a', 'two\nlines', 'é "q"']],
  ['x', [-1, Number.NaN, Infinity, -Infinity, 1e-300, 0.1]],
];

test('text that a spreadsheet would run is guarded, and negative numbers are not', () => {
  expect(csvOf(AWKWARD).split('\r\n').slice(0, 5)).toEqual([
    `\ufeff"'=name",x`,
    `"'=1+1",-1`,
    `"'+a",NA`,
    `"'-a",Inf`,
    `"'@a",-Inf`,
  ]);
  expect(csvOf(AWKWARD, { verbatim: true })).toMatch(/^=name,x\r\n=1\+1,-1\r\n/);
});

test.skipIf(!process.env.CI && spawnSync('Rscript', ['--version']).error)('R opens an exported table', () => {
  const script = `t <- read.csv(commandArgs(TRUE), check.names = FALSE)
    stopifnot(identical(names(t), c("'=name", "x")), t[6, 1] == '\\u00e9 "q"', all.equal(t$x, c(-1, NA, Inf, -Inf, 1e-300, 0.1)))`;
  const { status, stderr } = spawnSync('Rscript', [fileOf(script, 'open.R').path, fileOf(csvOf(AWKWARD)).path], {
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
