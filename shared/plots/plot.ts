import type { EChartsOption } from 'echarts';
import { escapeMarkup } from '../report/markup.ts';
import { FONT, type Theme } from './theme.ts';

export interface Size {
  width: number;
  height: number;
}

/** A figure as a pure function of its theme and size, so that the window and the report draw it alike. */
export interface Plot {
  title: string;
  /** A caption, which also describes the figure to a screen reader. */
  description: string;
  height: number;
  build(theme: Theme, size: Size): EChartsOption;
  /** Lines of text for a position in the coordinates of a grid, where no mark has a tooltip of its own. */
  readOut?(grid: number, x: number, y: number): string[] | undefined;
}

/** What a tooltip formatter returns is read as HTML. */
export function tooltipText(lines: string[]): string {
  return lines.map(escapeMarkup).join('<br>');
}

/** The plot's option over the defaults that all plots share. */
export function optionOf({ build }: Pick<Plot, 'build'>, theme: Theme, size: Size): EChartsOption {
  const option = build(theme, size);
  return {
    animation: false,
    color: theme.series,
    textStyle: { fontFamily: FONT, color: theme.text },
    ...option,
    tooltip: {
      confine: true,
      transitionDuration: 0,
      backgroundColor: theme.background,
      borderColor: theme.grid,
      padding: [5, 8],
      textStyle: { color: theme.text, fontSize: 12 },
      ...option.tooltip,
    },
  };
}

/** The height of the title above an exported image. */
export const TITLE_HEIGHT = 32;

/** A drawing by ECharts as a file of its own, on white and under its title. */
export function titledSvg(drawing: string, title: string, { width, height }: Size): string {
  const top = title ? TITLE_HEIGHT : 0;
  const box = `width="${width}" height="${height + top}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${box} viewBox="0 0 ${width} ${height + top}">`,
    `<rect ${box} fill="#fff"/>`,
    `<text x="10" y="21" font-family="${FONT}" font-size="14" font-weight="bold">${escapeMarkup(title)}</text>`,
    `<g transform="translate(0 ${top})">${drawing.replace(/[^\P{Cc}\t\n\r]/gu, ' ')}</g></svg>`,
  ].join('\n');
}
