import { expect, test } from 'vitest';
import { referenceCells } from '../../../main/service/cells.ts';
import { Project } from '../../../main/store/project.ts';
import { Study } from '../../../main/workflow/likelihood/study.ts';
import { blankLikelihoodAnalysis } from '../../../shared/likelihood/analysis.ts';
import { fromColumns } from '../../../shared/matrix.ts';
import { guessRoles, roleFault } from '../../../shared/tables/roles.ts';

const numbers = (name, values) => ({ name, type: 'number', values: Float64Array.from(values) });

test('the grid of a reference table runs from imported rows into simulated ones, past those still awaited', async () => {
  const project = Project.create();
  const referenceTable = project.tables.add('t', { rows: 2, columns: [numbers('S', [10, 20]), numbers('a', [1, 2])] });
  const id = project.analyses.add('a', {
    ...blankLikelihoodAnalysis(),
    parameters: [{ name: 'a', lower: '0', upper: '9', scale: 'linear' }],
    simulator: { kind: 'formula', steps: '', statistics: [{ name: 's', formula: '10 * a' }] },
    referenceTable,
  });
  const set = new Study(project, id).startSet();
  project.simulations.plan(set, fromColumns([[3, 4, 5, 6, 7]]), 'region');
  project.simulations.record(set, Int32Array.of(0, 3, 4), { statistics: fromColumns([[30, 60, 70]]), errors: [] });
  const view = async (firstRow, rows, firstColumn) =>
    (await referenceCells(new Study(project, id), { firstRow, rows, firstColumn, columns: 9 })).columns.map(
      (values) => [...values],
    );
  expect(await view(1, 3, 0)).toEqual([
    [2, 3, 6],
    [20, 30, 60],
  ]);
  expect(await view(4, 9, 1)).toEqual([[70]]);
});

test('roles are guessed from the observed names, the priors, or the analysis', () => {
  const range = { lower: 1, upper: 2, scale: 'linear' };
  const columns = ['Sim', 'a', 'b', 'twice', 's', 'extra', 'Distance'].map((name) => ({
    name,
    type: 'number',
    missing: 0,
    range,
  }));
  const priors = { ranges: [{ name: 'b', lower: 0 }, { name: 'a' }], derived: [{ name: 'twice' }] };
  const roles = (...given) =>
    guessRoles(columns, ...given)
      .map(({ role }) => role[0])
      .join('');
  expect(roles([], ['S'])).toBe('ipppsii');
  expect(roles([], ['s'], priors)).toBe('ippisii');
  expect(roles([], [], priors)).toBe('ippissi');
  expect(roles([{ name: 'b', lower: '', upper: '5', scale: 'linear' }], ['s'], priors)).toBe('iipisii');
  expect(guessRoles(columns, [], ['s'], priors)[2]).toMatchObject({ lower: '0', upper: '2' });
  expect(roleFault(guessRoles(columns, [], []), columns)).toMatch(/^Mark the columns to be estimated/);
});
