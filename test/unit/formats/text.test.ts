import { describe, expect, test } from 'vitest';
import { refuseStrayText, requireNumbers } from '../../../shared/tables/table.ts';
import { readSources, readTable } from '../../../workers/formats/read-table.ts';
import { fileOf, fixture, pairsOf, readPairs } from '../../support/tables.ts';

const NA = Number.NaN;
const AB = [
  ['a', [1.5, 3]],
  ['b', [2, -4]],
];

describe('tables written by R', () => {
  test.each([
    'write-table.txt',
    'write-table-tabs.txt',
    'write-table-full-header.txt',
    'write-table-decimal-comma.txt',
    'write-table-commas.txt',
    'write-csv.csv',
    'write-csv2.csv',
    'write-csv.csv.gz',
    'write-csv-utf16.csv',
  ])('%s', async (name) => {
    expect(pairsOf(await readTable(fixture(name)))).toEqual([
      ['', ['66878', '12', '7']],
      ['size', [100000, 0.435, -1.5e-8]],
      ['rate', [NA, Infinity, 1234.567]],
      ['site', ['the "old" mill', 'a, b; c', null]],
      ['kept', [1, 0, NA]],
    ]);
  });

  test.each(['matrix.txt', 'matrix-unquoted.txt', 'matrix.csv'])('%s, labelled with numbers', async (name) => {
    expect(pairsOf(await readTable(fixture(name)))).toEqual([
      ['', ['1', '2', '3']],
      ['1', [0, 1.5, 4]],
      ['2', [1.5, 0, 2.5]],
      ['3', [4, 2.5, 0]],
    ]);
  });
});

test.each([
  ['a title', 'Results of my long run\n\na b\n1.5 2\n3 -4'],
  ['a title as wide as the table', 'My results\n\na b\n1.5 2\n3 -4'],
  ['a padded title and details', 'Run 3,\nSeed,42\n,\na,b\n1.5,2\n3,-4'],
  ['comments', '# made by "sim\n// v2\na,b\n1.5,2\n# restarted, twice\n3,-4\n'],
  ['many comments', `${'# setting = 1\n'.repeat(500)}a,b\n1.5,2\n3,-4\n`],
  ['a header as a comment', '# a b\n1.5 2\n3 -4\n'],
  ['a declared separator', 'sep=;\na;b\n1,5;2\n3;-4'],
  ['group names above the names', 'Values,Values\na,b\n1.5,2\n3,-4'],
  ['joined files', '\ufeffTitle\na,b\n1.5,2\n\ufeffTitle\nA , B\n3,-4'],
  ['mixed line ends', 'a,b\r1.5,2\r\n\n3,-4\n'],
  ['trailing separators on the data alone', 'a\tb\n1.5\t2\t\n3\t-4\t\n'],
  ['trailing separators on the header alone', 'a;b;\n1.5;2\n3;-4\n;;\n'],
  ['an empty first column', ',a,b\n,1.5,2\n,3,-4\n'],
  ['tabs above spaces', 'a\tb\n  1.5   2\n3 -4'],
  ['tabs that align', 'a\t\tb\n1.5\t2\n3\t\t-4'],
  ['spaces after commas', 'a, b\n1.5, 2\n3, -4'],
  ['quoted decimal commas', 'a,b\n"1,5",2\n3,-4'],
  ['other spellings', 'a,b\n15E-1,+2.\n.3e+01,−4'],
])('reads past %s', async (_, text) => {
  expect(await readPairs(text)).toEqual(AB);
});

describe('decimal marks', () => {
  test.each([
    ['x\n0,435\n1,5\n', [0.435, 1.5]],
    ['x\n0,435\n', [0.435]],
    ['x;y\n1,435;1\n', [1.435]],
    ['x y\n0,435 1\n2,000 1\n', [0.435, 2]],
    ['x;y\n1.234,5;1\n1\u00a0234,5;1\n', [1234.5, 1234.5]],
    ['x,y\n"1,234.5",1\n"1,234,567",1\n', [1234.5, 1234567]],
  ])('%j', async (text, values) => {
    expect((await readPairs(text))[0]).toEqual(['x', values]);
  });

  test.each([
    ['x\ty\n1,435\t1\n', /line 2, column 1 \(“x”\): “1,435” could mean 1435 or 1.435.*“decimal”/],
    ['x;y\n1.435;1\n', /could mean 1435 or 1.435/],
    ['x;y\n1.5;1\n2,5;1\n', /line 3.*“2,5” does not go with “1.5” on line 2/],
    ['x,y\n0,435,1\n', /line 2 has 3 fields, but the header has 2.*decimal comma/],
    ['g,x\na,0,435\nb,1,5\nc,2,5\n', /decimal comma/],
    ['x,y\n0,435,1,5\n', /line 2, column 3.*decimal commas/],
    ['1,5\n2,25\n', /one number with a decimal comma, or two cells/],
  ])('asks about %j', async (text, message) => {
    await expect(readPairs(text)).rejects.toThrow(message);
  });

  test('the first decimal may come long after the lines that were sampled', async () => {
    expect((await readPairs(`x\ty\n${'1\t1\n'.repeat(300)}0,5\t1\n`))[0][1].at(-1)).toBe(0.5);
  });

  test('a stated mark settles thousands, and never makes 0,435 into 435', async () => {
    expect((await readPairs('x\ty\n1,435\t1\n', { decimal: '.' }))[0]).toEqual(['x', [1435]]);
    expect((await readPairs('x\ty\n1,435\t1\n', { decimal: ',' }))[0]).toEqual(['x', [1.435]]);
    expect((await readPairs('x\ty\n0,435\t1\n', { decimal: '.' }))[0]).toEqual(['x', ['0,435']]);
  });
});

describe('missing values', () => {
  test('a row of NA keeps its place, even first or alone on its line', async () => {
    expect(await readPairs('a,b\nNA,NA\n1,2\nNA\nnan,#N/A\n')).toEqual([
      ['a', [NA, 1, NA, NA]],
      ['b', [NA, 2, NA, NA]],
    ]);
    expect(await readPairs('a\nNA\nNA\n')).toEqual([['a', [NA, NA]]]);
    expect(await readPairs('"a" "b"\n"1" NA NA\n"2" NA NA\n')).toEqual([
      ['', ['1', '2']],
      ['a', [NA, NA]],
      ['b', [NA, NA]],
    ]);
  });

  test('rows of bare separators are kept on request', async () => {
    expect((await readPairs('a,b\n,\n1,2\n', { keepEmptyRows: true }))[0]).toEqual(['a', [NA, 1]]);
  });

  test('a column may be called Na or Inf', async () => {
    expect(await readPairs('Na,Inf\n1,2\n')).toEqual([
      ['Na', [1]],
      ['Inf', [2]],
    ]);
  });

  test('other marks can be named', async () => {
    expect((await readPairs('a,b\n.,1\n-9,1\n2,1', { missing: ['.', '-9'] }))[0]).toEqual(['a', [NA, NA, 2]]);
  });
});

describe('faults', () => {
  test.each([
    ['a,b,c\n1,2,3\n\n4,5\n7,8,9\n', 'f.csv, line 4, column 3 (“c”): a value is missing'],
    ['a,b,c\n1,2\n4,5,6\n7,8,9\n', 'f.csv, line 2, column 3'],
    ['a,b,c\n1,2\n', 'f.csv, line 2, column 3'],
    ['a b c\n1 2 3\n4 5 6\n7 8\n', 'f.csv, line 4, column 3'],
    ['a,b\n"x\ny",2\nz,1\nz,1.5,3\nz,1\nz,1\n', 'f.csv, line 5, column 3: there are too many values'],
    ['a,b\n1,2\n3,4\n5,6.5,7\n', 'f.csv, line 4, column 3'],
    ['a,b\n1,"2\n3,4\n', 'f.csv, line 2: a quotation mark is never closed'],
    ['a,b,a\n1,2,3\n', 'column 1 and column 3 are both called “a”'],
    ['Sim\ta\n0\t1\t5\n1\t2\t6\n2\t3\t7\n', 'row names, or a name is missing'],
    ['ms 2 1 -t 1\n7\n\n//\nsegsites: 1\npositions: 0.5\n0\n1\n', 'haplotypes as ms writes them'],
    ['a,b\n', 'has a header but no rows'],
    ['\n \n', 'f.csv is empty'],
    ['a,b\n1,2\n\0\0\0', 'line 3: this is not text'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'Save it as .xlsx'],
  ])('%j', async (text, message) => {
    await expect(readPairs(text)).rejects.toThrow(message);
  });

  test('a stray word is placed, however late, while labels stay text as written', async () => {
    const text = `Title\nx,id,site\n${'1.50,007,a\n'.repeat(50_000)}oops,7b,b\n`;
    const [x, id, site] = (await readSources([fileOf(text)], { text: ['id'] })).table.columns;
    const message = 'f.csv, line 50003, column 1 (“x”): “oops” is not a number.';
    expect(() => requireNumbers(x, 'f')).toThrow(message);
    expect(() => refuseStrayText(x)).toThrow(message);
    expect([x.values[0], id.values[0]]).toEqual(['1.50', '007']);
    expect([id, site].map(refuseStrayText)).toEqual([undefined, undefined]);
    expect(() => requireNumbers(site, 'f')).toThrow('line 3, column 3 (“site”): “a” is not a number');
  });

  test('a word in the first row of data is not taken for a header', async () => {
    const { table } = await readSources([fileOf('a,b\n\n1,x\n2,3\n4,5\n')]);
    expect(() => requireNumbers(table.columns[1], 'f')).toThrow('line 3, column 2');
  });
});

test('text alone, and labels that begin like comments', async () => {
  expect(await readPairs('a\na\nJohn Smith\n')).toEqual([['a', ['a', 'John Smith']]]);
  expect((await readPairs('id,pop\nA 1,north\nB 2,south\n'))[1]).toEqual(['pop', ['north', 'south']]);
  expect((await readPairs('id,x\n#1,5\n#2,6\n'))[0]).toEqual(['id', ['#1', '#2']]);
  expect((await readPairs('id,x\na,4\n#1,5\nb,6\n'))[0]).toEqual(['id', ['a', '#1', 'b']]);
});

test('a table without a header loses no row, and can be given names', async () => {
  expect((await readPairs('1.5\t2\n3\t-4\n'))[0]).toEqual(['V1', [1.5, 3]]);
  expect(await readPairs('1.5\t2\n3\t-4\n', { names: ['a', 'b'] })).toEqual(AB);
  expect((await readPairs('2019,2020\n1.5,2\n', { header: true }))[0]).toEqual(['2019', [1.5]]);
  expect(await readPairs('9,9\n8,8\na,b\n1.5,2\n3,-4', { skip: 2 })).toEqual(AB);
});

test('encodings', async () => {
  const legacy = Buffer.from([0xb5, 0x80, 0x2c, 0x62, 0x0a, 0x31, 0x2c, 0x32]);
  expect((await readPairs(legacy))[0][0]).toBe('µ€');
  expect((await readPairs(Buffer.from([0xb3, 0x0a, 0x31]), { encoding: 'windows-1250' }))[0][0]).toBe('ł');
  const [[, sites]] = await readPairs(`site,x\r\n${'Île-é€,1\r\n'.repeat(60_000)}`);
  expect([sites.length, ...new Set(sites)]).toEqual([60_000, 'Île-é€']);
});

test('names are ordinary, whatever they spell', async () => {
  const names = ['__proto__', 'constructor', '<img onerror=alert(1)>'];
  expect(await readPairs(`${names}\n1,2,3\n`)).toEqual(names.map((name, j) => [name, [j + 1]]));
});

test('files and pasted cells are appended by name', async () => {
  const first = fileOf('a,b\n1.5,2\n', 'one.csv');
  expect(pairsOf((await readSources([first, { name: 'Pasted', text: 'B\tA\r\n-4\t3\r\n' }])).table)).toEqual(AB);
  await expect(readSources([first, fileOf('a,bb\n1,2\n', 'two.csv')])).rejects.toThrow(
    /two.csv has no column “b”, which one.csv has/,
  );
  const { table } = await readSources([first, fileOf('a,b\n1,x\n', 'two.csv')]);
  expect(() => refuseStrayText(table.columns[1])).toThrow('two.csv, line 2, column 2');
});
