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
      className: 'chart-tooltip',
      transitionDuration: 0,
      backgroundColor: theme.background,
      borderColor: theme.grid,
      padding: [5, 8],
      textStyle: { color: theme.text, fontSize: 12 },
      ...option.tooltip,
    },
  };
}
