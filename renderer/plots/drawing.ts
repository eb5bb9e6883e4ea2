import { type ECharts, type EChartsOption, init } from 'echarts';
import { optionOf, type Plot, type Size } from '../../shared/plots/plot.ts';
import type { Theme } from '../../shared/plots/theme.ts';
import { type Span, thinnedClouds, WHOLE, zoomed, zoomedAxes, zoomsOf } from '../../shared/plots/zoom.ts';

export interface Reading {
  x: number;
  y: number;
  lines: string[];
}

type Drawn = Pick<Plot, 'build' | 'readOut'>;

/** During a gesture only so many points are drawn. When it pauses, the rest come back and ticks are chosen anew. */
const GESTURE = { mostPoints: 5000, pauseMilliseconds: 150 };

/** A live chart. The user's zoom and choice of series outlast every redraw. */
export class Drawing {
  private readonly chart: ECharts;
  private readonly element: HTMLElement;
  private readonly observer: ResizeObserver;
  private shown: { plot: Drawn; theme: Theme } | undefined;
  private option: EChartsOption = {};
  private spans: (Span | undefined)[] = [];
  private selected: Record<string, boolean> = {};
  private settling: number | undefined;

  constructor(element: HTMLElement, onReading: (reading: Reading | undefined) => void) {
    this.element = element;
    this.chart = init(element, null, this.size);
    this.observer = new ResizeObserver(() => {
      const { width, height } = this.size;
      if (width === this.chart.getWidth() && height === this.chart.getHeight()) return;
      this.chart.resize({ width, height });
      this.redraw();
    });
    this.observer.observe(element);
    this.chart.on('datazoom', (event) => {
      for (const { dataZoomId, start, end } of (event as { batch?: (Span & { dataZoomId: string })[] }).batch ?? [])
        this.spans[Number(dataZoomId)] = { start, end };
      this.followGesture();
    });
    this.chart.on('legendselectchanged', (event) => {
      const { name, selected } = event as { name: string; selected: Record<string, boolean> };
      this.selected = { ...this.selected, [name]: selected[name] === true };
    });
    this.chart.getZr().on('mousemove', ({ offsetX, offsetY, target }) => {
      onReading(target ? undefined : this.readingAt(offsetX, offsetY));
    });
    this.chart.getZr().on('globalout', () => onReading(undefined));
    // ECharts would swallow every turn of the wheel, and the page could not be scrolled past a plot.
    element.addEventListener('wheel', (event) => event.ctrlKey || event.metaKey || event.stopPropagation(), {
      capture: true,
      passive: true,
    });
  }

  get size(): Size {
    return { width: Math.max(240, this.element.clientWidth), height: Math.max(120, this.element.clientHeight) };
  }

  show(plot: Drawn, theme: Theme): void {
    this.shown = { plot, theme };
    this.redraw();
  }

  /** What is on the screen, in another theme. */
  optionIn(theme: Theme): EChartsOption {
    const option = optionOf(this.shown!.plot, theme, this.size);
    const legend = [option.legend ?? []]
      .flat()
      .map((one) => ({ ...one, selected: { ...one.selected, ...this.selected } }));
    return { ...zoomed(option, this.spans), legend };
  }

  changeZoom(change: (span: Span, horizontal: boolean) => Span): void {
    this.spans = zoomsOf(this.option).map((zoom, i) => change(this.spans[i] ?? WHOLE, zoom.xAxisIndex !== undefined));
    this.redraw();
  }

  dispose(): void {
    clearTimeout(this.settling);
    this.observer.disconnect();
    this.chart.dispose();
  }

  private followGesture(): void {
    if (this.settling === undefined) this.chart.setOption(thinnedClouds(this.option, GESTURE.mostPoints));
    clearTimeout(this.settling);
    this.settling = window.setTimeout(() => {
      this.settling = undefined;
      this.chart.setOption({ ...zoomedAxes(this.option, this.spans), ...thinnedClouds(this.option, Infinity) });
    }, GESTURE.pauseMilliseconds);
  }

  private redraw(): void {
    if (!this.shown) return;
    this.option = this.optionIn(this.shown.theme);
    this.chart.setOption(this.option, { notMerge: true });
  }

  private readingAt(x: number, y: number): Reading | undefined {
    const readOut = this.shown?.plot.readOut;
    if (!readOut) return undefined;
    const gridIndex = [this.option.grid].flat().findIndex((_, i) => this.chart.containPixel({ gridIndex: i }, [x, y]));
    if (gridIndex < 0) return undefined;
    const [across, up] = this.chart.convertFromPixel({ gridIndex }, [x, y]);
    const lines = readOut(gridIndex, across!, up!);
    return lines && { x, y, lines };
  }
}
