import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MIXED_EXAMPLES } from '../../../shared/examples/mixed.ts';
import { mixedFileOf, readMixedFile } from '../../../shared/mixed/analysis-file.ts';
import { runAnalysis, scratchFolder, sumlik, sumlikJson, writeIn } from '../../support/cli.ts';
import { csvOf, fieldData, times } from '../../support/mixed.ts';

const kind = 'mixed-model';

test('an analysis file gives all that it asks for, and the project shows the same', () => {
  const folder = scratchFolder();
  const data = fieldData(60);
  writeIn(folder, 'data.csv', csvOf({ ...data, ['__proto__']: times(60, (i) => i % 2) }));
  const analysis = {
    kind,
    data: 'data.csv',
    formula: 'y ~ x + __proto__ + Matern(1 | east + north)',
    fixed: { nu: 1.5, beta: { x: 0.5 } },
    predict: 'data.csv',
    confint: ['__proto__'],
    compare: [{ formula: 'y ~ x + Matern(1 | east + north)' }],
    simulate: { nsim: 3 },
    matrices: ['ZAL'],
    map: { size: 5 },
  };
  const project = join(folder, 'out.sumlik');
  const result = runAnalysis(analysis, ['--project', project], folder);
  expect(Object.keys(result.fixed)).toEqual(['(Intercept)', '__proto__', 'x']);
  expect(result).toMatchObject({
    fixed: { x: { estimate: 0.5, se: null } },
    correlation: { nu: 1.5 },
    comparison: [{}, { test: { df: 1 } }],
  });
  expect(
    [result.predictions.linear, result.simulations, result.simulations[0], result.map.variance].map(
      ({ length }) => length,
    ),
  ).toEqual([60, 60, 3, 25]);
  expect(result.matrices.ZAL.dimensions).toEqual([60, 60]);
  expect(sumlikJson(['show', project])).toEqual(result);
  const [report, again] = ['report.html', 'again.json'].map((name) => join(folder, name));
  for (const out of [report, again]) expect(sumlik(['export', project, '--out', out]).status).toBe(0);
  expect(readFileSync(report, 'utf8')).toMatch(/Fixed effects.*Kriged prediction.*Methods/s);
  expect(sumlikJson(['run', again])).toEqual(result);
  expect(sumlik(['show', project]).stdout).toMatch(/Smoothness ν +Matern\(1 \| east \+ north\) +1\.5 +fixed/);
});

test('a fault in the input is one message and status 2', () => {
  const folder = scratchFolder();
  const data = writeIn(folder, 'data.csv', csvOf({ y: times(30, Math.sin), x: times(30, (i) => i).with(4, '4o') }));
  const { status, stderr } = sumlik(['run', writeIn(folder, 'a.json', { kind, data, formula: 'y ~ x' })]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/line 6.*4o/);
});

test('settings survive being written to a file and read again', async () => {
  const file = {
    kind,
    data: 'data.csv',
    formula: 'y ~ (x | g) + Matern(1 | a + b)',
    family: 'negbin',
    fixed: { lambda: [[null, 2], 3], shape: 4, beta: { x: 1 } },
    start: { rho: [1, 2], terms: [null, { nugget: 0.1 }] },
  };
  const read = async (json) => await readMixedFile(JSON.parse(JSON.stringify(json)), 'test', async () => 1);
  const analysis = await read(file);
  expect(analysis.settings).toContainEqual({ role: 'fixed', name: 'lambda', term: 0, element: 1, value: 2 });
  expect(analysis.settings).toContainEqual({ role: 'fixed', name: 'NB_shape', value: 4 });
  const again = await read(mixedFileOf(analysis, () => 'data.csv'));
  expect(new Set(again.settings)).toEqual(new Set(analysis.settings));
});

test.each(MIXED_EXAMPLES)('the example $id converges without a warning', ({ analysis, files }) => {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files())) writeIn(folder, name, text);
  expect(runAnalysis(analysis, [], folder)).toMatchObject({ converged: true, warnings: [] });
});
