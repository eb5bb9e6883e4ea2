import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { describeWindow, launch } from '../support/app.ts';
import { scratchFolder, sumlikJson } from '../support/cli.ts';

let app: Awaited<ReturnType<typeof launch>>;

afterEach(async () => {
  await app.close();
  expect(app.errors).toEqual([]);
});

const field = (label) => app.page.getByLabel(label, { exact: true });
const alerts = () => app.page.getByRole('alert').allInnerTexts();
const finished = () => app.page.getByText(/^Finished, /).waitFor();
const estimates = () => app.page.getByRole('table').first().innerText();

async function plotPixels() {
  const canvas = app.page.locator('figure canvas').first();
  await canvas.waitFor();
  await app.page.waitForTimeout(1000);
  return canvas.evaluate((element) => element.toDataURL());
}

async function enterNormalModel() {
  await app.button('New simulation analysis').click();
  await app.button('Add parameter').click();
  for (const [i, [name, lower, upper]] of [
    ['mu', '2', '6'],
    ['s2', '0,3', '3.5'],
  ].entries()) {
    await field(`Name of parameter ${i + 1}`).fill(name);
    await field(`Lower bound of parameter ${i + 1}`).fill(lower);
    await field(`Upper bound of parameter ${i + 1}`).fill(upper);
  }
  await app.button('Add constant').click();
  await field('Name of constant 1').fill('n');
  await field('Value of constant 1').fill('40');
  await field('Steps').and(app.page.getByRole('textbox')).fill('x = rnorm(n, mu, sqrt(s2))');
  await app.button('Add statistic').click();
  for (const [i, name] of ['mean', 'var'].entries()) {
    await field(`Name of statistic ${i + 1}`).fill(name);
    await field(`Formula of statistic ${i + 1}`).fill(`${name}(x)`);
  }
}

async function enterObserved(mean, variance) {
  await app.step('Observed data');
  await field('mean').fill(mean);
  await field('var').fill(variance);
}

describeWindow('the wizard', () => {
  test('a model entered step by step is run, saved, and found again with nothing recomputed', async () => {
    const project = join(scratchFolder(), 'my étude.sumlik');
    app = await launch();
    await app.button('New simulation analysis').waitFor();
    await app.shoot('start');
    await enterNormalModel();
    await app.page.getByText('One simulation takes').waitFor();
    await app.shoot('model');
    await enterObserved('4.1', '1.2');
    await app.shoot('observed');
    await app.step('Reference table');
    await app.shoot('table-empty');
    await app.button('Simulate').click();
    await app.page.getByText('In the table').waitFor();
    await app.shoot('table');
    await app.step('Project');
    await app.button('Learn the projections').click();
    await app.page.getByText('No projection is used').waitFor();
    await app.step('Infer');
    await app.shoot('infer');
    await app.step('Refine');
    await app.button('Refine').click();
    await finished();
    await app.withFiles(project, () => app.button('Save as…').click());
    await app.page.getByText('Saved as you work').waitFor();
    await app.button('Stop').waitFor({ state: 'detached' });
    await app.shoot('results');
    const [numbers, plot] = [await estimates(), await plotPixels()];
    await app.close();
    const saved = readFileSync(project);

    app = await launch({ project });
    await finished();
    expect(await estimates()).toBe(numbers);
    expect((await plotPixels()) === plot).toBe(true);
    // Any computation would have stored its outcome.
    expect(readFileSync(project).equals(saved)).toBe(true);
    const { estimate, intervals } = sumlikJson(['show', project]);
    expect(numbers).toContain(estimate.mu.toFixed(3));
    expect(Math.abs(intervals.mu.lower - 3.757)).toBeLessThan(0.04);
    expect(Math.abs(intervals.mu.upper - 4.443)).toBeLessThan(0.04);
  });

  test('each mistake gives one message that names it, and the input stays', async () => {
    app = await launch();
    await enterNormalModel();
    const steps = field('Steps').and(app.page.getByRole('textbox'));
    await steps.fill('x = rnorm(n, muu, sqrt(s2))');
    await app.button('Run all').click();
    await expect.poll(alerts).toEqual([expect.stringMatching(/column 14: “muu” is not .* Did you mean “mu”\?/)]);
    expect(await app.page.locator('.cm-lintRange-error').innerText()).toBe('muu');
    await app.shoot('model-error');
    await steps.fill('x = rnorm(n, mu, sqrt(s2))');

    await field('Lower bound of parameter 1').fill('7');
    await expect.poll(alerts).toEqual(['The lower bound of “mu” (7) is above its upper bound (6).']);
    expect(await field('Lower bound of parameter 1').inputValue()).toBe('7');
    await field('Lower bound of parameter 1').fill('2');

    await app.button('Run all').click();
    await app.page.getByText('The observed value of “mean” is missing.').waitFor();
    await enterObserved('4.1', 'high');
    await app.button('Run all').click();
    await app.page.getByText('The observed value of “var” is “high”, which is not a number.').waitFor();
    expect(await field('var').inputValue()).toBe('high');
    await field('var').fill('1.2');

    await app.step('Model');
    await app.button('Add constraint').click();
    await field('Constraint 1').fill('mu < s2 - 5');
    await app.button('Run all').click();
    await expect
      .poll(alerts, { timeout: 60_000 })
      .toEqual([expect.stringMatching(/^No parameter values .* satisfy the constraint “mu < s2 - 5”/)]);
    await app.shoot('run-failed');
    await app.step('Model');
    expect(await field('Constraint 1').innerText()).toBe('mu < s2 - 5');
  });

  test('the editor completes names, and edits can be undone and redone', async () => {
    app = await launch();
    await enterNormalModel();
    const formula = field('Formula of statistic 2');
    await app.page.waitForTimeout(1000);
    await formula.fill('');
    await formula.pressSequentially('kurt');
    await app.page.getByRole('option', { name: /kurtosis/ }).click();
    expect(await formula.innerText()).toBe('kurtosis');
    await app.page.waitForTimeout(1000);
    await formula.fill('sd(x)');
    await app.page.keyboard.press('ControlOrMeta+z');
    await expect.poll(() => formula.innerText()).toBe('kurtosis');
    await app.button('Redo').click();
    await expect.poll(() => formula.innerText()).toBe('sd(x)');
  });

  test('the influenza example runs in one click; it can be extended, stopped and resumed, and is offered again', async () => {
    const userData = scratchFolder();
    app = await launch({ userData });
    await app.button(/Influenza in a boarding school/).click();
    await finished();
    const [beta, gamma] = ['beta', 'gamma'].map(async (name) =>
      Number(new RegExp(`${name}\\s+(\\S+)`).exec(await estimates())[1]),
    );
    expect(Math.abs((await beta) - 1.85)).toBeLessThan(0.15);
    expect(Math.abs((await gamma) - 0.5)).toBeLessThan(0.03);
    await app.page.getByText(/gave no value for “when”. Over the whole range .* about \d\d%/).waitFor();
    await app.shoot('influenza-results');
    for (const step of ['Model', 'Observed data', 'Reference table', 'Project', 'Refine']) {
      await app.step(step);
      await app.page.waitForTimeout(300);
      await app.shoot(`influenza-${step.toLowerCase().replace(' ', '-')}`);
    }
    await field('Further simulations').fill('20000');
    await app.button('Add more').click();
    await app.page.getByText(/of 25,000/).waitFor();
    await app.shoot('refine-busy');
    await app.button('Stop').click();
    await app.button('Resume').and(app.page.locator(':enabled')).waitFor();
    await app.close();

    app = await launch({ userData });
    await app.button(/Influenza.*not named yet/).click();
    await app.button('Resume').click();
    await finished();
    await app.page.getByText('from 25,000 simulations').waitFor();
  });
});
