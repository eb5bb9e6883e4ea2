import { axisAround } from '../plots/axes.ts';
import { line, type Point } from '../plots/marks.ts';
import { type Panel, panelPlot } from '../plots/panels.ts';
import type { Plot } from '../plots/plot.ts';
import type { DataPreview } from '../tasks/simulation.ts';

const HORIZONTAL = {
  series: 'Time',
  distribution: 'Share of the values below',
  spectrum: 'Copies of the rarer allele',
};

/** `where` says at which parameter values the data were simulated. */
export function previewPlot({ panels }: DataPreview, where: string): Plot {
  const drawn = panels.map(({ title, style, simulated, observed }): Panel => {
    const pointsOf = (values: Float64Array): Point[] =>
      Array.from(values, (value, i) => [style === 'distribution' ? (i + 0.5) / values.length : i + 1, value]);
    const all = [...simulated, ...(observed ? [observed] : [])].flatMap(pointsOf);
    const axes = {
      x: axisAround(
        { name: HORIZONTAL[style], scale: 'linear' },
        all.map(([x]) => x),
        0.02,
      ),
      y: axisAround(
        { name: title, scale: 'linear' },
        all.map(([, y]) => y),
      ),
    };
    return {
      ...axes,
      series: (theme) => [
        ...simulated.map((values) =>
          line(axes, pointsOf(values), { name: 'Simulated', colour: `${theme.series[0]}66`, width: 1 }),
        ),
        ...(observed
          ? [line(axes, pointsOf(observed), { name: 'Observed', colour: theme.series[1]!, width: 2.4 })]
          : []),
      ],
    };
  });
  const compared = panels.some(({ observed }) => observed);
  return panelPlot({
    title: compared ? 'Simulated against observed data' : 'Simulated data',
    description: `Data sets simulated ${where}.${compared ? ' At good parameter values, the observed data look like one of them.' : ''}`,
    panels: drawn,
    columns: panels.length === 4 ? 2 : panels.length,
    rowHeight: 280,
  });
}
