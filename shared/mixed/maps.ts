import type { EChartsOption, GraphicComponentOption, SeriesOption } from 'echarts';
import { indices } from '../matrix.ts';
import { type Axis, axisAround } from '../plots/axes.ts';
import { type Field, fieldAt, filledContours } from '../plots/contours.ts';
import { type Axes, type Point, pointLines, tooltipOf } from '../plots/marks.ts';
import { type ColourKey, type Panel, panelPlot } from '../plots/panels.ts';
import type { Plot, Size } from '../plots/plot.ts';
import type { Theme } from '../plots/theme.ts';
import { formatNumber, listOf } from '../text.ts';
import type { KrigedMap } from './result.ts';

const BANDS = 12;
const NARROWEST = 170;

interface Frame {
  left: number;
  top: number;
  width: number;
  height: number;
}

interface MapFigure extends Pick<Plot, 'title' | 'description'>, Axes {
  key: ColourKey;
  onEarth: boolean;
  series(axes: Axes, theme: Theme): SeriesOption[];
  readOut?: Panel['readOut'];
}

/** Equal bands between round numbers that hold all the values. */
function keyAround(name: string, values: Iterable<number>): ColourKey {
  const { lower, upper } = axisAround({ name, scale: 'linear' }, values, 0);
  const unit = 10 ** Math.floor(Math.log10((upper - lower) / 4));
  const [from, to] = [Math.floor(lower / unit), Math.ceil(upper / unit)];
  // An even number of units makes the middle label round too.
  return { name, lower: unit * from, upper: unit * (to + ((to - from) % 2)), bands: BANDS };
}

function widened(axis: Axis, factor: number): Axis {
  const room = ((axis.upper - axis.lower) * Math.max(0, factor - 1)) / 2;
  return { ...axis, lower: axis.lower - room, upper: axis.upper + room };
}

/** A panel on which equal distances look equal in both directions, whatever the size of the figure. */
function mapPlot({ x, y, onEarth, series, readOut, ...caption }: MapFigure): Plot {
  const plotOn = (axes: Axes, draw = true): Plot =>
    panelPlot({
      ...caption,
      panels: [{ ...axes, series: (theme) => (draw ? series(axes, theme) : []), readOut }],
      columns: 1,
      rowHeight: 370,
    });
  const eastward = onEarth ? Math.max(0.05, Math.cos(((y.lower + y.upper) * Math.PI) / 360)) : 1;
  const shape = (eastward * (x.upper - x.lower)) / (y.upper - y.lower);
  const frameOf = (option: EChartsOption): Frame => (option.grid as Frame[])[0]!;
  const build = (theme: Theme, size: Size): EChartsOption => {
    const measure = (width: number): Frame => frameOf(plotOn({ x, y }, false).build(theme, { ...size, width }));
    const wanted = Math.max(NARROWEST, shape * measure(size.width).height);
    let { width } = size;
    for (let turn = 0; turn < 12 && measure(width).width > wanted + 1; turn++) width -= measure(width).width - wanted;
    const full = measure(width);
    const frame = { ...full, height: Math.min(full.height, Math.max(NARROWEST, full.width / shape)) };
    const drop = (full.height - frame.height) / 2;
    const excess = frame.width / frame.height / shape;
    const option = plotOn({ x: widened(x, excess), y: widened(y, 1 / excess) }).build(theme, { ...size, width });
    const shift = (size.width - width) / 2;
    const children = option.graphic as GraphicComponentOption[];
    return {
      ...option,
      grid: [{ ...frame, left: frame.left + shift, top: frame.top + drop }],
      graphic: [{ type: 'group', x: shift, y: drop, children }] as EChartsOption['graphic'],
    };
  };
  return { ...plotOn({ x, y }), build };
}

export interface Located {
  name: string;
  values: ArrayLike<number>;
}

export function dataMap(east: Located, north: Located, shown: Located, onEarth: boolean): Plot {
  const [x, y] = [east, north].map(({ name, values }) =>
    axisAround({ name, scale: 'linear' }, Array.from(values), 0.05),
  );
  const key = keyAround(shown.name, Array.from(shown.values));
  const rows = indices(shown.values.length).filter((i) =>
    Number.isFinite(east.values[i]! + north.values[i]! + shown.values[i]!),
  );
  const at = (i: number): Point => [east.values[rows[i]!]!, north.values[rows[i]!]!];
  const bandOf = (value: number): number =>
    Math.min(BANDS - 1, Math.floor((BANDS * (value - key.lower)) / (key.upper - key.lower)));
  return mapPlot({
    title: `Map of ${shown.name}`,
    description: 'Each point is a row of the data. Patches of similar colour suggest spatial correlation.',
    ...{ x: x!, y: y!, key, onEarth },
    series: (axes, theme) => [
      {
        type: 'scatter',
        symbolSize: rows.length > 800 ? 6 : 10,
        progressive: 0,
        itemStyle: { borderColor: theme.muted, borderWidth: 0.6, opacity: 1 },
        data: rows.map((row, i) => ({
          value: at(i),
          itemStyle: { color: theme.ramp(bandOf(shown.values[row]!) / (BANDS - 1)) },
        })),
        tooltip: tooltipOf((i) => [
          `${shown.name}: ${formatNumber(shown.values[rows[i]!]!)}`,
          ...pointLines(axes, at(i)),
        ]),
      },
    ],
  });
}

export type MapScale = 'response' | 'link';

/** The prediction and its standard error. */
export function krigedMaps(map: KrigedMap, scale: MapScale): Plot[] {
  const [x, y] = map.nodes.map((nodes, k) => axisAround({ name: map.names[k]!, scale: 'linear' }, nodes, 0)) as [
    Axis,
    Axis,
  ];
  const isLinear = map.response.every((value, i) => value === map.linear[i]);
  const held = map.held.length > 0 ? ` Other columns are held at a typical value: ${listOf(map.held)}.` : '';
  const layer = (title: string, name: string, values: Float64Array, description: string): Plot => {
    const field: Field = { x, y, nodes: map.nodes, values };
    const key = keyAround(name, values);
    return mapPlot({
      ...{ title, description, x, y, key, onEarth: map.onEarth },
      series: (_, theme) => [
        filledContours(field, { ...key, lower: key.lower - 1e-9 * (key.upper - key.lower) }, theme),
        {
          type: 'scatter',
          silent: true,
          z: 3,
          progressive: 0,
          symbolSize: map.sites[0].length > 500 ? 2.5 : 4,
          itemStyle: { color: theme.series[1], opacity: 1 },
          data: Array.from(map.sites[0], (east, i) => [east, map.sites[1][i]!]),
        },
      ],
      readOut(east, north) {
        const value = fieldAt(field, [east, north]);
        return value === undefined
          ? undefined
          : [`${name}: ${formatNumber(value)}`, ...pointLines({ x, y }, [east, north])];
      },
    });
  };
  const onLink = isLinear ? '' : ' (link scale)';
  const mean =
    scale === 'link'
      ? { name: `Prediction${onLink}`, values: map.linear }
      : { name: 'Prediction', values: map.response };
  return [
    layer('Kriged prediction', mean.name, mean.values, `Dots are the sampled sites.${held}`),
    layer(
      'Standard error',
      `Standard error${onLink}`,
      map.variance.map(Math.sqrt),
      'The uncertainty of the predicted mean, without the scatter of single observations. It grows away from the sites.',
    ),
  ];
}
