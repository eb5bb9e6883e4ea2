import { expect, test } from 'vitest';
import { alignments, tableHtml, tableText } from '../../../shared/report/tables.ts';

const table = {
  header: ['Parameter', 'Estimate', 'Interval', 'Formula'],
  rows: [
    ['=1+1', '-0.25', '-0.56 to -0.1', 'a\t<b>'],
    ['@home', '1e-7', 'open to 3', '-2+a'],
  ],
};

test('copied text keeps numbers as numbers, and gives a spreadsheet no formula', () => {
  expect(
    tableText(table)
      .split('\n')
      .map((line) => line.split('\t')),
  ).toEqual([table.header, ["'=1+1", '-0.25', '−0.56 to −0.1', 'a <b>'], ["'@home", '1e-7', 'open to 3', '−2+a']]);
});

test('copied HTML marks every cell but the numbers as text', () => {
  const html = tableHtml({ title: '<b>Title', table, note: '<b>Note' });
  const cells = [...html.matchAll(/<td style="([^"]*)">([^<]*)</g)];
  expect(cells).toHaveLength(8);
  expect(cells.filter(([, style]) => !style.includes('mso-number-format')).map(([, , text]) => text)).toEqual([
    '-0.25',
    '1e-7',
  ]);
  expect(html).not.toContain('<b>');
});

test('figures are aligned right, and words left', () => {
  expect(alignments(table)).toEqual(['left', 'right', 'right', 'left']);
});
