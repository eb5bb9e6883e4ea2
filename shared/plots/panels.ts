// Lays out one or more panels as a single chart, so that a figure is exported as one image.
import type { EChartsOption, GraphicComponentOption, SeriesOption } from 'echarts';
import { indices } from '../matrix.ts';
import { type Axis, axisOption, labelWidth, shortened, tickText, valueAt } from './axes.ts';
import type { Plot, Size } from './plot.ts';
import { FONT, type Theme } from './theme.ts';

export interface Panel {
  x: Axis;
  y: Axis;
  heading?: string;
  /** Names for the positions 0, 1, … of the vertical axis, from the top. */
  rowNames?: string[];
  series(theme: Theme): SeriesOption[];
  readOut?(x: number, y: number): string[] | undefined;
}

/** A key to `Theme.ramp`, in equal bands. */
export interface ColourKey {
  name: string;
  lower: number;
  upper: number;
  bands: number;
}

export interface Figure extends Pick<Plot, 'title' | 'description'> {
  /** Row by row. An absent panel leaves its cell empty. */
  panels: (Panel | undefined)[];
  columns: number;
  rowHeight: number;
  /** In a matrix, a column shares its horizontal axis and a row its vertical one. */
  matrix?: boolean;
  key?: ColourKey;
  /** Series that the legend offers but that start hidden. */
  hidden?: string[];
}

const LEGEND_HEIGHT = 34;
const KEY_WIDTH = 74;
const AXIS_HEIGHT = 46;
const HEADING_HEIGHT = 22;
const GAP = 14;
/** A panel is at most this many times as wide as it is high. */
const WIDEST = 2.4;

function label(text: string, x: number, y: number, fill: string, style: object = {}): GraphicComponentOption {
  return { type: 'text', x, y, silent: true, style: { text, fill, font: `12px ${FONT}`, ...style } };
}

function colourKey(key: ColourKey, theme: Theme, x: number, y: number, room: number): GraphicComponentOption[] {
  const height = Math.min(200, room);
  const band = height / key.bands;
  const middle = { verticalAlign: 'middle', font: `11px ${FONT}` };
  return [
    ...indices(key.bands).map((i) => ({
      type: 'rect',
      silent: true,
      shape: { x, y: y + height - (i + 1) * band, width: 10, height: band + 0.5 },
      style: { fill: theme.ramp(i / (key.bands - 1)) },
    })),
    ...[0, 0.5, 1].map((share) =>
      label(tickText(key.upper + share * (key.lower - key.upper)), x + 14, y + share * height, theme.muted, middle),
    ),
    { ...label(key.name, x + 52, y + height / 2, theme.text, { ...middle, align: 'center' }), rotation: Math.PI / 2 },
  ];
}

function rowNamesOption(names: string[], theme: Theme, width: number): object {
  return {
    type: 'category',
    data: names.map((name) => shortened(name, Math.floor(width / 6.3))),
    inverse: true,
    axisTick: { show: false },
    axisLine: { lineStyle: { color: theme.muted } },
    axisLabel: { color: theme.text, fontSize: 11, interval: 0 },
  };
}

/** Axes of the same group are zoomed together. */
function zoomOptions(groups: number[], field: 'xAxisIndex' | 'yAxisIndex'): object[] {
  return [...new Set(groups)]
    .filter((group) => group >= 0)
    .map((group) => ({ [field]: indices(groups.length).filter((i) => groups[i] === group) }));
}

function layOut(figure: Figure, theme: Theme, size: Size): EChartsOption {
  const { panels, columns, matrix, key, hidden = [] } = figure;
  const cells = panels.flatMap((panel, at) =>
    panel ? { panel, at, row: Math.floor(at / columns), column: at % columns } : [],
  );
  const series = cells.flatMap(({ panel }, i) =>
    panel.series(theme).map((one) => ({ ...one, xAxisIndex: i, yAxisIndex: i }) as SeriesOption),
  );
  const names = [...new Set(series.flatMap(({ name }) => (name ? String(name) : [])))];
  const legendRows = Math.ceil(names.reduce((sum, name) => sum + 40 + 5.8 * name.length, 0) / (size.width - 20));
  const top = names.length > 0 ? LEGEND_HEIGHT + 22 * (legendRows - 1) : 10;
  const room = size.width - (key ? KEY_WIDTH : 0);
  const namesWidth = (rowNames: string[]): number =>
    Math.min(0.4 * (room / columns), 6.3 * Math.max(...rowNames.map(({ length }) => length + 1)));
  const margin = Math.max(
    ...cells.map(({ panel: { y, rowNames } }) =>
      rowNames ? namesWidth(rowNames) + 14 : labelWidth(y, figure.rowHeight) + (y.name ? 32 : 14),
    ),
  );
  // A matrix has one margin for its axes; otherwise each cell has its own.
  const [outerLeft, innerLeft] = matrix ? [margin, 0] : [0, margin];
  const [outerBottom, innerBottom] = matrix ? [AXIS_HEIGHT - GAP, GAP] : [0, AXIS_HEIGHT];
  const heading = cells.some(({ panel }) => panel.heading) ? HEADING_HEIGHT : 0;
  const cellHeight = (size.height - top - outerBottom) / Math.ceil(panels.length / columns);
  const cellWidth = Math.min((room - outerLeft) / columns, (key ? 1.6 : WIDEST) * cellHeight);
  const start = outerLeft + (room - outerLeft - columns * cellWidth) / 2;
  const [width, height] = [cellWidth - innerLeft - GAP, cellHeight - innerBottom - heading];
  const grids = cells.map(({ row, column }) => ({
    left: start + column * cellWidth + innerLeft,
    top: top + row * cellHeight + heading,
    width,
    height,
    outerBoundsMode: 'none' as const,
  }));
  return {
    grid: grids,
    xAxis: cells.map(({ panel, at }, gridIndex) => ({
      gridIndex,
      ...axisOption(panel.x, theme, { direction: 'x', pixels: width, labelled: !(matrix && panels[at + columns]) }),
    })),
    yAxis: cells.map(({ panel, at, column }, gridIndex) => ({
      gridIndex,
      ...(panel.rowNames
        ? rowNamesOption(panel.rowNames, theme, margin - 14)
        : axisOption(panel.y, theme, {
            direction: 'y',
            pixels: height,
            labelled: !(matrix && column > 0 && panels[at - 1]),
          })),
    })) as EChartsOption['yAxis'],
    dataZoom: [
      ...zoomOptions(
        cells.map(({ at, column }) => (matrix ? column : at)),
        'xAxisIndex',
      ),
      ...zoomOptions(
        cells.map(({ panel, at, row }) => (panel.rowNames ? -1 : matrix ? row : at)),
        'yAxisIndex',
      ),
    ].map((zoom) => ({ type: 'inside', filterMode: 'none', ...zoom })),
    series,
    legend: {
      show: names.length > 0,
      data: names,
      selected: Object.fromEntries(hidden.map((name) => [name, false])),
      top: 2,
      itemWidth: 20,
      itemHeight: 9,
      itemGap: 12,
      inactiveColor: `${theme.muted}88`,
      textStyle: { color: theme.text, fontSize: 11 },
    },
    graphic: [
      ...cells.flatMap(({ panel }, i) =>
        panel.heading
          ? label(
              shortened(panel.heading, Math.floor((width + GAP) / 6.2)),
              grids[i]!.left,
              grids[i]!.top - 17,
              theme.text,
            )
          : [],
      ),
      ...(key ? colourKey(key, theme, start + columns * cellWidth + 4, top + 4, size.height - top - 60) : []),
    ],
  };
}

export function panelPlot(figure: Figure): Plot {
  const { title, description, panels, columns, rowHeight, matrix } = figure;
  const drawn = panels.filter((panel) => panel !== undefined);
  return {
    title,
    description,
    height: LEGEND_HEIGHT + Math.ceil(panels.length / columns) * rowHeight + (matrix ? AXIS_HEIGHT : 0),
    build: (theme, size) => layOut(figure, theme, size),
    readOut(grid, x, y) {
      const panel = drawn[grid];
      return panel?.readOut?.(valueAt(panel.x, x), valueAt(panel.y, y));
    },
  };
}

function chunks<Item>(items: Item[], size: number): Item[][] {
  return indices(Math.ceil(items.length / size)).map((i) => items.slice(i * size, (i + 1) * size));
}

function pageTitle(title: string, page: number, pages: number): string {
  return pages > 1 ? `${title} (${page + 1} of ${pages})` : title;
}

type Caption = Pick<Figure, 'title' | 'description' | 'key' | 'hidden'>;

/** Panels side by side, on as many pages as they need. */
export function pagedPlots(caption: Caption, panels: Panel[], mostColumns = 3, height = 210): Plot[] {
  const pages = chunks(panels, 3 * mostColumns);
  const columns = panels.length === 4 ? 2 : Math.min(mostColumns, panels.length);
  const rowHeight = panels.length <= 2 ? Math.max(280, height) : height;
  return pages.map((page, i) =>
    panelPlot({ ...caption, title: pageTitle(caption.title, i, pages.length), panels: page, columns, rowHeight }),
  );
}

const MATRIX_SIDE = 5;

/** A panel for pairs a < b of `count` variables, as a lower triangle. A large one is cut into blocks, a page each. */
export function matrixPlots(
  caption: Caption,
  count: number,
  panelOf: (a: number, b: number) => Panel | undefined,
): Plot[] {
  const side = Math.ceil((count - 1) / Math.ceil((count - 1) / MATRIX_SIDE));
  const blocks = chunks(indices(count).slice(1), side)
    .flatMap((rows) =>
      chunks(indices(count - 1), side).map((columns) => ({
        columns: columns.length,
        panels: rows.flatMap((b) => columns.map((a) => (a < b ? panelOf(a, b) : undefined))),
      })),
    )
    .filter(({ panels }) => panels.some(Boolean));
  const rowHeight = [330, 200, 160, 135, 120][side - 1]!;
  return blocks.map((block, i) =>
    panelPlot({ ...caption, ...block, title: pageTitle(caption.title, i, blocks.length), rowHeight, matrix: true }),
  );
}
