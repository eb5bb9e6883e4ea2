import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { Project } from '../../../main/store/project.ts';
import { loadAnalysisFile } from '../../../main/workflow/analysis-file.ts';
import { Pool } from '../../../main/workflow/pool.ts';
import { findSetAside, summariseColumn } from '../../../workers/formats/describe.ts';
import { ROOT, runAnalysis, scratchFolder, sumlik, writeIn } from '../../support/cli.ts';
import { DIYABC_RECORDS, diyabcBytes, fixture, normalRows, textOfRows } from '../../support/tables.ts';

const folder = scratchFolder();
const rows = normalRows(4000);
const HEADER = ['mu', 's2', 'mean', 'var'];
const TABLE_ONLY = {
  kind: 'summary-likelihood',
  parameters: { mu: { lower: 3, upper: 5 }, s2: { lower: 0.5, upper: 2.5 } },
  referenceTable: writeIn(folder, 'sims.csv', textOfRows([HEADER, ...rows])),
  observed: { mean: 4.1, var: 1.2 },
};

describe('an analysis with only a table and an observation', () => {
  test('finds the exact interval, and the same from another dialect in two files', () => {
    const result = runAnalysis(TABLE_ONLY);
    expect(result.simulations).toBe(4000);
    expect(Math.abs(result.intervals.mu.lower - 3.757)).toBeLessThan(0.04);
    expect(Math.abs(result.intervals.mu.upper - 4.443)).toBeLessThan(0.04);
    const french = (part) =>
      textOfRows(
        [HEADER.map((name) => name.toUpperCase()), ...part].map((row) => row.toReversed()),
        ';',
      ).replaceAll('.', ',');
    writeIn(folder, 'a.txt.gz', gzipSync(french(rows.slice(0, 100))));
    writeIn(folder, 'b.txt', Buffer.from(`\ufeffTitre\r\n${french(rows.slice(100))}`, 'utf16le'));
    writeIn(folder, 'obs.txt', '"x"\n"mean" 4.1\n"var" 1.2\n');
    const again = runAnalysis(
      { ...TABLE_ONLY, referenceTable: ['a.txt.gz', 'b.txt'], observed: 'obs.txt' },
      [],
      folder,
    );
    expect([again.estimate, again.intervals]).toEqual([result.estimate, result.intervals]);
  });

  test('a stray word is placed, and no project is left', () => {
    const referenceTable = writeIn(folder, 'slip.csv', textOfRows([HEADER, ...rows.with(998, [4, 1, 'n.d.', 1])]));
    const project = join(folder, 'slip.sumlik');
    const { status, stderr } = sumlik([
      'run',
      writeIn(folder, 'slip.json', { ...TABLE_ONLY, referenceTable }),
      '--project',
      project,
    ]);
    expect([status, existsSync(project)]).toEqual([2, false]);
    expect(stderr).toContain('slip.csv, line 1000, column 3 (“mean”): “n.d.” is not a number.');
  });
});

describe('the files that an analysis file names', () => {
  const pool = new Pool(join(ROOT, 'dist/tasks'), 1);
  afterAll(() => pool.close());

  /** The analysis as it is stored. A failure must leave the project empty. */
  async function load(fields) {
    const project = Project.create();
    const job = { project, pool, signal: new AbortController().signal, report() {}, saved() {} };
    try {
      return project.analyses.get(await loadAnalysisFile(job, writeIn(folder, 'a.json', { ...TABLE_ONLY, ...fields })));
    } catch (error) {
      expect([project.tables.list(), project.analyses.list()]).toEqual([[], []]);
      throw error;
    }
  }
  const ranges = ({ parameters }) => parameters.map((range) => Object.values(range).join(' '));
  const file = (name, text) => writeIn(folder, name, text);

  test('bounds come from the data when none are given', async () => {
    expect(ranges(await load({ parameters: ['mu', 's2'] }))).toEqual(['mu 3 5 linear', 's2 0.5 2.5 linear']);
    expect(ranges(await load({ parameters: { mu: { upper: 4.5 } } }))).toEqual(['mu 3 4.5 linear']);
  });

  test('a DIYABC table brings its parameters, bounds and conditions', async () => {
    file('headerRF.txt', readFileSync(fixture('headerRF.txt')));
    file('reftableRF.bin', diyabcBytes([7, 4], 3, DIYABC_RECORDS));
    file('statobsRF.txt', '  NAL_1_1   NAL_1_2  FST_1_1.2 \n\n 3.00000000  4.00000000  -9999\n');
    const fields = { parameters: undefined, referenceTable: { file: 'reftableRF.bin', scenario: 1 } };
    await expect(load({ ...fields, observed: 'statobsRF.txt' })).rejects.toThrow('no finite value for “FST_1_1.2”');
    const analysis = await load({ ...fields, observed: { file: 'statobsRF.txt', ignore: ['FST_1_1.2'] } });
    expect(ranges(analysis).slice(0, 3)).toEqual(['N1 100 1000 linear', 'N2 2000 9000 log', 't2 60 300 linear']);
    expect([analysis.constraints, analysis.observed.length]).toEqual([['t1 > t2', 't1 < 500'], 2]);
  });

  test('an .est file bounds an ABCtoolbox table, whose prefixed names are suggested and confirmed', async () => {
    const header = 'Sim\tT$\tLOG_N\tT_OLD\tN\tObs0_H\n';
    file('sampling1.txt', `${header}0\t20\t3\t100\t1000\t0.5\n${header}0\t30\t2\t4000\t100\t0.25\n`);
    const fields = { parameters: undefined, priors: fixture('model.est'), observed: file('a.obs', 'H\n0.4\n') };
    await expect(load({ ...fields, referenceTable: 'sampling1.txt' })).rejects.toThrow(
      'statistic “H”. Did you mean “Obs0_H”?',
    );
    const referenceTable = { file: 'sampling1.txt', rename: { Obs0_H: 'H' } };
    expect(ranges(await load({ ...fields, referenceTable }))).toEqual([
      'LOG_N 2 4 linear',
      'T$ 10 2000 log',
      'T_OLD 100 5000 linear',
    ]);
    await expect(load({ ...fields, referenceTable, parameters: ['LOG_N', 'N'] })).rejects.toThrow(
      '“N” is computed from',
    );
  });

  test('an observed row is chosen, and its true parameters are no statistics', async () => {
    const { observed } = await load({ observed: { file: 'sims.csv', row: 2 } });
    expect(observed).toEqual(['mean', 'var'].map((name, j) => ({ name, value: String(rows[1][2 + j]) })));
  });

  test('statistics may be called file and __proto__', async () => {
    const referenceTable = file('names.csv', textOfRows([['mu', 's2', 'file', '__proto__'], ...rows]));
    const { observed } = await load({ referenceTable, observed: JSON.parse('{"file": 4, "__proto__": 1}') });
    expect(observed.map(({ name }) => name)).toEqual(['file', '__proto__']);
  });

  test.each([
    ['line 3, column 4', () => ({ referenceTable: file('ragged.csv', 'mu,s2,mean,var\n1,2,3,4\n1,2,3\n1,2,3,4\n') })],
    ['“sheat” is not a field of “referenceTable”', () => ({ referenceTable: { file: 'sims.csv', sheat: 1 } })],
    ['There is no file', () => ({ observed: 'absent.csv' })],
    ['no column “sigma”', () => ({ parameters: ['mu', 'sigma'] })],
    ['“parameters” is missing', () => ({ parameters: undefined })],
    ['would stand for two', () => ({ observed: { mean: 4, mu: 4 } })],
    ['the model fixes it at 1', () => ({ parameters: ['mu'], constants: { s2: 1 } })],
    ['“var” is “high”', () => ({ observed: { mean: 4, var: 'high' } })],
  ])('refuses, and saves nothing: %s', async (message, fields) => {
    await expect(load(fields())).rejects.toThrow(message);
  });
});

describe('what the data suggest', () => {
  const column = (name, of) => ({ name, type: 'number', values: Float64Array.from(rows, of) });

  test('a scale, round bounds, and counters', () => {
    const logUniform = column('a', ([mu]) => 10 ** (2 * mu - 11));
    const { lower, upper, scale } = summariseColumn(logUniform).range;
    expect([lower, scale]).toEqual([1e-5, 'log']);
    expect(upper).toBeCloseTo(0.1, 3);
    expect(logUniform.values.every((value) => value >= lower && value <= upper)).toBe(true);
    expect([column('Sim', (_, i) => i % 1000), logUniform].map((each) => summariseColumn(each).counter)).toEqual([
      true,
      false,
    ]);
  });

  test('constant, duplicate and collinear statistics', () => {
    const formulas = {
      a: (row) => row[2],
      b: (row) => row[3],
      zero: () => 0,
      twin: (row) => row[2],
      sum: (row) => row[2] + row[3],
    };
    expect(findSetAside(Object.entries(formulas).map(([name, of]) => column(name, of)))).toEqual([
      { name: 'zero', reason: 'has the same value in every row' },
      { name: 'twin', reason: 'repeats “a”' },
      { name: 'sum', reason: 'is a linear combination of others' },
    ]);
  });
});

describe('saving in slices', () => {
  const numbers = (name) => ({ name, type: 'number', values: new Float64Array(300_000).fill(1.5) });
  const firstText = { message: 'f, line 2', cell: 'a', stray: true };
  const text = { name: 't', type: 'text', values: Array(300_000).fill(null).with(0, 'a'), firstText };
  const table = { rows: 300_000, columns: [numbers('a'), numbers('b'), text] };

  test('shows the table only when it is whole', async () => {
    const { tables } = Project.create();
    const seen = [];
    const id = await tables.addInSlices('t', table, { onProgress: () => seen.push(tables.list().length) });
    expect(seen).toEqual([0, 0, 0]);
    const stored = tables.get(id).columns;
    expect([stored[1].values.at(-1), stored[2].values[0], stored[2].firstText]).toEqual([1.5, 'a', firstText]);
  });

  test('leaves nothing when it is stopped', async () => {
    const { tables, db } = Project.create();
    const stopping = new AbortController();
    const onProgress = (done) => done === 2 && stopping.abort();
    await expect(tables.addInSlices('t', table, { signal: stopping.signal, onProgress })).rejects.toThrow();
    expect(db.prepare('SELECT count(*) FROM table_columns').pluck().get()).toBe(0);
  });
});
