// How quickly the window answers. With SUMLIK_PACKAGED set, and a display, it measures the packaged program.
import { join } from 'node:path';
import { ELECTRON, launch } from '../support/app.ts';
import { runAnalysis, scratchFolder } from '../support/cli.ts';
import { NORMAL_ANALYSIS } from '../support/normal-model.ts';
import { printTable } from './measure.ts';

const project = join(scratchFolder(), 'large.sumlik');
runAnalysis({ ...NORMAL_ANALYSIS, simulations: 50_000 }, ['--project', project]);

/** Runs in the page and in Electron's main process: the longest time for which the thread did not turn. */
function watchStalls() {
  let last = performance.now();
  globalThis.longestStall = 0;
  setInterval(() => {
    globalThis.longestStall = Math.max(globalThis.longestStall, performance.now() - last);
    last = performance.now();
  }, 4);
}

function takeLongestStall() {
  const { longestStall } = globalThis;
  globalThis.longestStall = 0;
  return longestStall.toFixed(0);
}

const rows = [];
let started = performance.now();
const app = await launch();
const finished = () => app.page.getByText(/^Finished, /).waitFor();
async function record(action) {
  const seconds = ((performance.now() - started) / 1000).toFixed(2);
  await app.button('Stop').waitFor({ state: 'detached' });
  await app.page.waitForTimeout(500);
  rows.push([
    action,
    seconds,
    await app.page.evaluate(takeLongestStall),
    (await app.electron?.evaluate(takeLongestStall)) ?? '–',
  ]);
  started = performance.now();
}

await app.button('Open a project…').waitFor();
await Promise.all([app.page.evaluate(watchStalls), app.electron?.evaluate(watchStalls)]);
await app.button(/Influenza in a boarding school/).click();
await finished();
await record('Cold start to the influenza result');
await app.button('Close project').click();
await app.withFiles(project, async () => {
  await app.button('Open a project…').click();
  started = performance.now();
});
await finished();
await app.page.locator('figure canvas').first().waitFor();
await record('Open 50,000 simulations');
for (const step of ['Reference table', 'Refine']) {
  await app.step(step);
  await app.page.locator('figure canvas').first().waitFor();
  await record(`Show the step ${step}`);
}
await app.button('Add more').click();
await app.page.getByText('from 75,000 simulations').waitFor();
await record('Add 25,000 more');
await app.close();
console.log(ELECTRON ? 'In Electron' : 'In Chromium, with the browser host');
printTable(['Action', 'Seconds', 'Longest stall of the page, ms', 'Of main, ms'], rows);
