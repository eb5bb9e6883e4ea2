import { describe, expect, test } from 'vitest';
import { LIBRARY_EXAMPLES } from '../../../shared/examples/library.ts';
import { checkFormulaSimulator } from '../../../shared/simulators/formula.ts';
import { checkLibraryInputs, LIBRARY, LIBRARY_IDS } from '../../../shared/simulators/library/index.ts';
import { mean, variance } from '../../../workers/numerics/summaries.ts';
import { tajimaD } from '../../../workers/simulation/genetics/diversity.ts';
import { observe } from '../../../workers/simulation/observe.ts';
import { runTrial } from '../../../workers/simulation/trial.ts';
import { runAnalysis, scratchFolder, writeIn } from '../../support/cli.ts';
import { libraryModel, simulateLibrary } from '../../support/library.ts';

/** The mean of the draws is within four standard errors of theory, and these are small enough to tell. */
function expectMean(draws, expected, tolerance = 0.05 * Math.abs(expected)) {
  const error = Math.sqrt(variance(draws) / draws.length);
  expect(error).toBeLessThan(tolerance);
  expect(Math.abs(mean(draws) - expected)).toBeLessThan(4 * error);
}

const statistic = (runs, name) => runs.map(({ statistics }) => statistics[name]);
const valueAt = (runs, name, i) => runs.map(({ variables }) => variables[name][i]);
const harmonic = (n) => Array.from({ length: n - 1 }, (_, i) => 1 / (i + 1)).reduce((a, b) => a + b);

describe.each(LIBRARY_IDS)('%s', (id) => {
  const entry = LIBRARY[id];

  test('simulates finite statistics with its defaults', () => {
    const model = libraryModel(id);
    const trial = runTrial(model, 1, 0);
    expect([...trial.statistics].map(Number.isFinite)).toEqual(model.statistics.map(() => true));
    for (const { lower, upper, example } of entry.parameters) expect(lower < example && example < upper).toBe(true);
  });

  if (!('formulas' in entry)) return;
  test('can be edited, and gives the same statistics from raw data', () => {
    const names = [...entry.parameters, ...entry.constants].map(({ name }) => name);
    expect(checkFormulaSimulator(entry.formulas, names)).toEqual([]);
    const [{ statistics, variables }] = simulateLibrary(id);
    const columns = entry.variables.map(({ name }) => ({ name, type: 'number', values: variables[name] }));
    const observed = observe(libraryModel(id), { rows: columns[0].values.length, columns }, 'data.csv');
    expect([...observed.statistics]).toEqual(Object.values(statistics));
    expect(observed.warnings).toEqual([]);
  });
});

test('a misspelt or missing name is refused', () => {
  expect(checkLibraryInputs(LIBRARY.sir, ['beta', 'gama']).map(({ message }) => message)).toEqual([
    expect.stringContaining('has no “gama”. Did you mean “gamma”?'),
    expect.stringContaining('needs “gamma”'),
  ]);
});

describe('theory', () => {
  test('normal: the mean and the variance', () => {
    const runs = simulateLibrary('normal', { s2: 2 }, 2000);
    expectMean(statistic(runs, 'mean'), 4);
    expectMean(statistic(runs, 'var'), 2);
  });

  test('g-and-k: the share of values below each quantile', () => {
    const runs = simulateLibrary('g-and-k', {}, 200);
    for (const [z, p] of [
      [-1.281552, 0.1],
      [0, 0.5],
      [1.644854, 0.95],
    ]) {
      const quantile = 3 + (1 + (0.8 * (1 - Math.exp(-2 * z))) / (1 + Math.exp(-2 * z))) * Math.sqrt(1 + z * z) * z;
      expectMean(
        runs.map(({ variables: { x } }) => x.filter((value) => value < quantile).length / x.length),
        p,
      );
    }
  });

  test('MA(2): the autocovariances', () => {
    const runs = simulateLibrary('ma2', { sigma: 2 }, 1000);
    [4 * (1 + 0.36 + 0.04), 4 * (0.6 + 0.12), 4 * 0.2, 0].forEach((expected, lag) => {
      const products = runs.map(({ variables: { x } }) => mean(x.slice(lag).map((value, t) => value * x[t])));
      expectMean(products, expected, 0.03);
    });
  });

  test('Ricker: the stationary mean density is log r, and without noise counts are Poisson', () => {
    expectMean(
      simulateLibrary('ricker', {}, 300).map(({ variables }) => mean(variables.count)),
      38,
      0.2,
    );
    const calm = simulateLibrary('ricker', { log_r: 1.2, sigma: 0 }, 300);
    expectMean(
      calm.map(({ variables }) => variance(variables.count)),
      12,
    );
  });

  test('SIR: recovery, the chance of an early end, and the final size', () => {
    expectMean(valueAt(simulateLibrary('sir', { beta: 0, I0: 100, days: 4 }, 300), 'infectious', 3), 100 / Math.E);
    const starts = simulateLibrary('sir', { beta: 2, N: 100, I0: 1, days: 8 }, 1500);
    expectMean(
      valueAt(starts, 'S', 0).map((S) => Number(S > 90)),
      0.25 / 2,
      0.01,
    );
    // s = s₀ exp(−R₀(1 − s)), with R₀ = 2
    let s = 0;
    for (let i = 0; i < 100; i++) s = 0.98 * Math.exp(-2 * (1 - s));
    expectMean(valueAt(simulateLibrary('sir', { beta: 0.5, N: 2000, I0: 40, days: 100 }, 60), 'S', 0), 2000 * s);
  });

  test('Lotka–Volterra: growth and decay when apart, and the equations’ orbit when numerous', () => {
    const apart = simulateLibrary('lotka-volterra', { predation: 0, n: 2 }, 500);
    expectMean(valueAt(apart, 'prey', 1), 50 * Math.E);
    expectMean(valueAt(apart, 'predators', 1), 60 * Math.exp(-0.6));
    let [x, y] = [1000, 600];
    for (let t = 0; t < 1e5; t++) [x, y] = [x + 2e-5 * x * (1 - y / 1000), y + 2e-5 * y * (x / 1000 - 0.6)];
    const sizes = { predation: 0.001, prey0: 1000, predators0: 600, n: 4, most_prey: 1e5 };
    const together = simulateLibrary('lotka-volterra', sizes, 30);
    expectMean(valueAt(together, 'prey', 3), x);
    expectMean(valueAt(together, 'predators', 3), y);
  });
});

describe('the coalescent', () => {
  test('of constant size: E[S], Var[S], E[π], the 1/i spectrum, and D near 0', () => {
    const runs = simulateLibrary('size-change', { past_size: 1, n: 11 }, 400);
    expectMean(statistic(runs, 'S'), 3 * harmonic(11), 0.05);
    expectMean(statistic(runs, 'pi'), 3, 0.02);
    expectMean(statistic(runs, 'TajimaD'), 0, 0.01);
    for (const i of [1, 2, 3, 4, 5]) expectMean(valueAt(runs, 'spectrum1', i - 1), 100 * (3 / i + 3 / (11 - i)));
    const single = statistic(simulateLibrary('size-change', { past_size: 1, n: 4, loci: 1 }, 20_000), 'S');
    expectMean(
      single.map((S) => (S - 5.5) ** 2),
      5.5 + 9 * (1 + 1 / 4 + 1 / 9),
    );
  });

  test('after a change of size: E[π], and the sign of D', () => {
    const [shrunk, grown] = [4, 0.1].map((past_size) => {
      const runs = simulateLibrary('size-change', { past_size }, 150);
      expectMean(statistic(runs, 'pi'), 3 * (1 + (past_size - 1) * Math.exp(-2 * 0.2)));
      return mean(statistic(runs, 'TajimaD'));
    });
    expect([shrunk > 0.5, grown < -0.5]).toEqual([true, true]);
  });

  test('after a split: π in each population, and F_ST', () => {
    const runs = simulateLibrary('split', { n1: 6, n2: 9, loci: 400 }, 80);
    const within = [1, 0.5].map((size) => 3 * (size + (1.5 - size) * Math.exp(-0.4 / size)));
    expectMean(statistic(runs, 'pi_pop1'), within[0]);
    expectMean(statistic(runs, 'pi_pop2'), within[1]);
    expectMean(statistic(runs, 'Fst_12'), 1 - mean(within) / (3 * (0.4 + 1.5)));
  });

  test('after an admixture: π of the mixed population, F_ST and f3', () => {
    const runs = simulateLibrary('admixture', { n1: 4, n2: 5, n3: 6, loci: 500 }, 80);
    // A pair differs by θ(2t + 1) if it is apart until t, and by θ if it never is.
    const mixed = 3 * (1 + Math.exp(-0.1) * 2 * 0.3 * 0.7 * 2 * 0.45);
    const fromSource = (share) => 3 * (1 + 2 * (share * 0.05 + (1 - share) * 0.5));
    expectMean(statistic(runs, 'pi_pop3'), mixed);
    expectMean(statistic(runs, 'Fst_12'), 0.5);
    expectMean(statistic(runs, 'Fst_13'), 1 - (3 + mixed) / 2 / fromSource(0.3));
    expectMean(statistic(runs, 'f3'), (fromSource(0.3) + fromSource(0.7) - 6 - mixed) / 2 / mixed, 0.005);
  });

  test('Tajima’s D, worked by hand for n = 4', () => {
    // a₁ = 11/6 and a₂ = 49/36, so c₁ = 1/99 and c₂ = 23/54 − 9/11 + 49/121.
    const variance = (1 / 99 / (11 / 6)) * 3 + ((23 / 54 - 9 / 11 + 49 / 121) / (121 / 36 + 49 / 36)) * 6;
    expect(tajimaD(4, 3, 1.5)).toBeCloseTo((1.5 - 18 / 11) / Math.sqrt(variance), 12);
  });

  test('impossible values are refused by name', () => {
    expect(runTrial(libraryModel('split', { n2: 2.5 }), 1).problem.message).toMatch(/“n2” must be a constant whole/);
    expect(runTrial(libraryModel('admixture', { share: 2 }), 1).problem.message).toMatch(/“share” .* 0 to 1/);
  });
});

test('a gallery example finds the values that made its data', () => {
  const { analysis, files } = LIBRARY_EXAMPLES.find(({ id }) => id === 'ricker');
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files())) writeIn(folder, name, text);
  const { intervals } = runAnalysis({ ...analysis, simulations: 3000 }, [], folder);
  for (const { name, example } of LIBRARY.ricker.parameters) {
    const { lower, upper } = intervals[name];
    expect([lower < example, example < upper, upper - lower < Math.max(0.6, 0.3 * example)]).toEqual([
      true,
      true,
      true,
    ]);
  }
});
