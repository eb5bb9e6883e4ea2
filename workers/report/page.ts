import { optionOf, type Plot } from '../../shared/plots/plot.ts';
import { drawSvg } from '../../shared/plots/svg.ts';
import { FONT, themeOf } from '../../shared/plots/theme.ts';
import { escapeMarkup } from '../../shared/report/markup.ts';
import type { Block, Heading, Section, Styling } from '../../shared/report/report.ts';
import { tableHtml } from '../../shared/report/tables.ts';

const FIGURE_WIDTH = 780;
/** A longer table may be split between printed pages. */
const SHORT_TABLE = 25;

const STYLE = `
body { max-width: ${FIGURE_WIDTH}px; margin: 40px auto; padding: 0 20px; background: #fff; color: #1c2128; font: 14px/1.5 ${FONT}; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 26px; line-height: 1.2; }
h2 { margin: 34px 0 12px; padding-bottom: 3px; border-bottom: 1px solid #d5d9de; font-size: 18px; break-after: avoid; }
header p, figcaption, .references { color: #4a535d; }
header p { margin: 6px 0 0; }
.table { margin: 18px 0; }
.table p { margin: 4px 0; }
.table p:first-child { break-after: avoid; }
table { min-width: 55%; font-variant-numeric: tabular-nums; }
td { max-width: 30em; }
th { vertical-align: bottom; }
figure { margin: 22px 0; }
figure, tr, pre, .short, li { break-inside: avoid; }
figure svg { display: block; width: 100%; height: auto; }
figcaption { font-size: 12.5px; }
figcaption b { color: #1c2128; }
pre { padding: 10px 12px; background: #f4f5f7; font-size: 12.5px; white-space: pre-wrap; }
.warnings { margin: 16px 0; padding: 8px 14px; border-left: 4px solid #b86200; background: #fdf5e8; }
.warnings ul { margin: 2px 0; padding-left: 18px; }
.references { padding: 0; font-size: 12.5px; list-style: none; }
.references li { margin: 0 0 4px 20px; text-indent: -20px; }
@page { margin: 18mm 16mm; }
@media print { body { margin: 0; padding: 0; font-size: 13px; } table { font-size: 11px; } }`;

function element(tag: string, text: string): string {
  return `<${tag}>${escapeMarkup(text)}</${tag}>`;
}

/** The page holds no script, and its policy forbids any, as well as every request. */
export function reportPage({ title, subtitle }: Heading, sections: Section[], styling: Styling): string {
  const theme = themeOf('light', styling.palette);
  const titles = new Map(styling.titles);
  const count = { tables: 0, figures: 0 };

  function figure(plot: Plot): string {
    const size = { width: FIGURE_WIDTH, height: plot.height };
    const name = titles.get(plot.title) || plot.title;
    const drawing = drawSvg(optionOf(plot, theme, size), size);
    const caption = `${element('b', `Figure ${++count.figures}. ${name.replace(/(?<![.?!])$/, '.')}`)} ${escapeMarkup(plot.description)}`;
    return `<figure><div role="img" aria-label="${escapeMarkup(name)}">${drawing}</div><figcaption>${caption}</figcaption></figure>`;
  }

  function blockHtml(block: Block): string {
    const list = (items: string[]): string => items.map((item) => element('li', item)).join('\n');
    switch (block.kind) {
      case 'text':
        return element('p', block.text);
      case 'code':
        return element('pre', block.text);
      case 'warnings':
        return block.items.length > 0 ? `<div class="warnings"><b>Warnings</b><ul>${list(block.items)}</ul></div>` : '';
      case 'references':
        return `<ul class="references" aria-label="References">${list(block.items)}</ul>`;
      case 'table': {
        const table = tableHtml({ ...block, title: `Table ${++count.tables}. ${block.title}` });
        return `<div class="table${block.table.rows.length <= SHORT_TABLE ? ' short' : ''}">${table}</div>`;
      }
      case 'plots':
        return block.plots.map(figure).join('\n');
    }
  }

  const body = sections.map(({ heading, blocks }) => {
    const contents = blocks.map(blockHtml).join('\n').trim();
    return contents && `<section>${element('h2', heading)}\n${contents}</section>`;
  });
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
${element('title', title)}
<style>${STYLE}</style>
</head>
<body>
<header>${element('h1', title)}${element('p', subtitle)}</header>
<main>
${body.join('\n')}
</main>
</body>
</html>
`;
}
