// How quickly plots of 50,000 points answer the user, in Chromium without a graphics card.
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { CHROMIUM } from '../support/app.ts';
import { ROOT } from '../support/cli.ts';
import { printTable } from './measure.ts';

const POINTS = 50_000;

const MODULES = `
  export { getInstanceByDom } from 'echarts';
  export { Drawing } from './renderer/plots/drawing.ts';
  export { pointsPlot } from './shared/plots/likelihood.ts';
  export { designPlots } from './shared/plots/table.ts';
  export { themeOf } from './shared/plots/theme.ts';
  export { plotData } from './test/support/plot-data.ts';`;

/** Runs in the page. Each time includes the painting, which reading a pixel forces. */
async function measure(rows) {
  const { Drawing, designPlots, getInstanceByDom, plotData, pointsPlot, themeOf } = window.plots;
  const [two, four] = [plotData(['a', 'b'], { rows }), plotData(['a', 'b', 'c', 'd'], { rows: Math.ceil(rows / 6) })];
  const plots = [
    ['Likelihood at the points', pointsPlot(two)],
    ['Design', designPlots(two.parameters, two.table)[0]],
    ['Design, in six panels', designPlots(four.parameters, four.table)[0]],
  ];
  const results = [];
  for (const [name, plot] of plots) {
    const element = document.body.appendChild(document.createElement('div'));
    element.style.cssText = `width: 900px; height: ${plot.height}px`;
    const drawing = new Drawing(element, () => {});
    const chart = getInstanceByDom(element);
    const median = async (act) => {
      const times = [];
      for (let i = 0; i < 15; i++) {
        await new Promise(requestAnimationFrame);
        const started = performance.now();
        act(i);
        chart.getZr().flush();
        element.querySelector('canvas').getContext('2d').getImageData(0, 0, 1, 1);
        times.push(performance.now() - started);
      }
      return times.sort((a, b) => a - b)[7].toFixed(0);
    };
    results.push([
      name,
      await median(() => drawing.show(plot, themeOf('light'))),
      await median((i) => chart.dispatchAction({ type: 'dataZoom', dataZoomIndex: 0, start: i, end: 80 + i })),
      await median((i) => chart.getZr().handler.dispatch('mousemove', { zrX: 300 + 5 * i, zrY: 120 })),
    ]);
    drawing.dispose();
    element.remove();
  }
  return results;
}

if (CHROMIUM) {
  const stdin = { contents: MODULES, resolveDir: ROOT };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, write: false, globalName: 'plots' });
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu'] });
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  printTable(
    ['50,000 points', 'Redraw (ms)', 'Step of a drag (ms)', 'Hover (ms)'],
    await page.evaluate(measure, POINTS),
  );
  await browser.close();
} else console.log('Skipped: Chromium is not on the PATH.');
