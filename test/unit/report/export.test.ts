import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { Project } from '../../../main/store/project.ts';
import { indices } from '../../../shared/matrix.ts';
import { runAnalysis, scratchFolder, sumlik, sumlikJson, writeIn } from '../../support/cli.ts';
import { NORMAL_ANALYSIS, normalLogLikelihood } from '../../support/normal-model.ts';

const folder = scratchFolder();
const project = join(folder, 'normal.sumlik');
const analysis = {
  ...NORMAL_ANALYSIS,
  name: 'Mean <b>&</b> variance',
  seed: 7,
  simulations: 1000,
  precision: 0.001,
  profiles: 'single',
  derived: { '<i>sd': 'sqrt(s2)' },
  tests: [{ null: { mu: 4 } }],
};
let result: ReturnType<typeof runAnalysis>;

beforeAll(() => {
  result = runAnalysis(analysis, ['--project', project]);
});

function exported(name, from = project) {
  const path = join(scratchFolder(), name);
  expect(sumlikJson(['export', from, '--out', path]).files.at(-1)).toBe(path);
  return { path, text: readFileSync(path, 'utf8') };
}

test('the report holds the result, its warnings, plots, settings and methods, and needs no other file', () => {
  const before = readFileSync(project);
  const { text } = exported('report.html');
  const [, estimate, lower, upper] = />mu<\/td><td[^>]*>([\d.]+)<\/td><td[^>]*>([\d.]+) to ([\d.]+)</.exec(text);
  expect(Number(estimate)).toBeCloseTo(result.estimate.mu, 2);
  expect(Number(lower)).toBeCloseTo(result.intervals.mu.lower, 2);
  expect(Number(upper)).toBeCloseTo(result.intervals.mu.upper, 2);
  expect(text).toContain(result.warnings[0].message);
  expect([...text.matchAll(/<b>Figure \d\. ([^<]*)\.</g)].map(([, title]) => title)).toEqual([
    'Profile likelihoods',
    'Likelihood surface',
    'Estimates by iteration',
    'Observed and simulated',
    'Where simulations were made',
  ]);
  expect(text).toContain(`Sumlik ${sumlik(['--version']).stdout.trim()} with seed 7`);
  expect(text).toContain('x = rnorm(n, mu, sqrt(s2))');
  expect(text).toContain('doi:10.1111/1755-0998.12627');
  expect(text).not.toContain('Geurts');
  expect(text).toContain('>&#60;i&#62;sd');
  expect(text).toContain('Likelihood-ratio statistics were referred');
  expect(text).toContain('<h1>Mean &#60;b&#62;&#38;&#60;/b&#62; variance</h1>');
  expect(text).not.toMatch(/<script|<link|<img|\s(src|href)=|url\((?!#)/);
  expect(readFileSync(project).equals(before)).toBe(true);
});

test('the profiles follow the exact ones, and cross the confidence line at the interval ends', () => {
  const exactAt = {
    mu: (mu) => normalLogLikelihood(mu, 1.17 + (mu - 4.1) ** 2),
    s2: (s2) => normalLogLikelihood(4.1, s2),
  };
  expect(result.profiles.map(({ parameters }) => parameters)).toEqual([['mu'], ['s2']]);
  for (const {
    parameters: [name],
    values: [nodes],
    logRatio,
  } of result.profiles) {
    const errors = nodes.flatMap((node, i) => {
      const exact = exactAt[name](node) - exactAt.mu(4.1);
      return exact > -2 ? Math.abs(logRatio[i] - exact) : [];
    });
    expect(errors.length).toBeGreaterThan(15);
    expect(Math.max(...errors)).toBeLessThan(0.6);
    for (const end of Object.values(result.intervals[name]))
      expect(logRatio[nodes.findIndex((node) => Math.abs(node - end) < 1e-9)]).toBeCloseTo(-1.9207, 2);
  }
});

test('the exported analysis gives the same result again', () => {
  expect(sumlikJson(['run', exported('analysis.json').path])).toEqual(result);
});

test('the exported table gives the same fit, and an analysis is exported with its data files', () => {
  const table = exported('table.csv');
  expect(table.text.trim().split('\r\n')).toHaveLength(1001);
  expect(table.text).toMatch(/^mu,s2,mean,var\r\n/);
  const second = join(scratchFolder(), 'files.sumlik');
  const fromTable = runAnalysis({ ...analysis, simulator: undefined, referenceTable: table.path }, [
    '--project',
    second,
  ]);
  expect(fromTable.intervals).toEqual(result.intervals);

  const { path, text } = exported('shared.json', second);
  expect(JSON.parse(text).referenceTable).toBe('shared.reference-table.csv');
  expect(sumlikJson(['run', path])).toEqual(fromTable);

  const own = writeIn(folder, 'mine.reference-table.csv', 'mine');
  expect(sumlik(['export', second, '--out', join(folder, 'mine.json')]).stderr).toContain('already exists');
  expect(readFileSync(own, 'utf8')).toBe('mine');
});

describe('refusals', () => {
  function expectRefusal(from, out, message) {
    const { status, stderr } = sumlik(['export', from, '--out', out]);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(message) });
  }

  test.each([
    ['report.docx', 'must end in .html'],
    ['report.pdf', 'a PDF is made in the window'],
    ['absent/report.html', 'There is no folder'],
  ])('%s', (name, message) => {
    expectRefusal(project, join(folder, name), message);
    expect(existsSync(join(folder, name))).toBe(false);
  });

  test('a project is never replaced by its own export', () => {
    const misnamed = join(folder, 'project.csv');
    copyFileSync(project, misnamed);
    expectRefusal(misnamed, misnamed, 'the project itself');
  });

  test('a result that no longer belongs to its analysis is not reported, and an earlier report is kept', () => {
    const changed = join(folder, 'changed.sumlik');
    copyFileSync(project, changed);
    const opened = Project.open(changed);
    const [{ id }] = opened.analyses.list();
    const stored = opened.analyses.get(id);
    opened.analyses.update(id, { ...stored, settings: { ...stored.settings, level: 0.9 } });
    opened.close();
    const earlier = writeIn(folder, 'earlier.html', 'earlier');
    expectRefusal(changed, earlier, 'has been changed');
    expect(readFileSync(earlier, 'utf8')).toBe('earlier');
  });
});

test('the report of a replicated analysis describes kriging, and has its profiles', () => {
  const replicated = join(folder, 'replicated.sumlik');
  const settings = { workflow: 'replicated', realizations: 100, simulations: 5000 };
  const { replicated: design } = runAnalysis({ ...NORMAL_ANALYSIS, ...settings }, ['--project', replicated]);
  const { text } = exported('report.html', replicated);
  expect(text).toContain('held 5,000 simulations');
  expect(text).toContain(`replicates at ${design.points} design points`);
  expect(text).toContain('Profile likelihoods');
});

test('a mixed model is exported as a report, a table, and an analysis file that gives the same fit', () => {
  const mixed = join(folder, 'mixed.sumlik');
  const rows = indices(40).map((i) => `${i / 10 + (i % 5) + Math.sin(i * i)},${i / 10},<i>${i % 5}`);
  const data = writeIn(folder, 'groups.csv', ['y,x,group', ...rows].join('\n'));
  const fitted = runAnalysis({ kind: 'mixed-model', data, formula: 'y ~ x + (1|group)' }, ['--project', mixed]);
  const { text } = exported('report.html', mixed);
  expect(text).toContain('y ~ x + (1|group)');
  expect(text).toContain('<svg');
  expect(text).not.toContain('<i>');
  expect(exported('table.csv', mixed).text.trim().split('\r\n')).toHaveLength(41);
  expect(sumlikJson(['run', exported('analysis.json', mixed).path]).logLik).toBe(fitted.logLik);
});
