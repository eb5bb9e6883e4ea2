import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { LIBRARY } from '../../../shared/simulators/library/index.ts';
import { readPopulations } from '../../../workers/simulation/genetics/populations.ts';
import { readGenotypes } from '../../../workers/simulation/genetics/read.ts';
import { sizesOfData } from '../../../workers/simulation/library.ts';
import { observe } from '../../../workers/simulation/observe.ts';
import { previewData } from '../../../workers/simulation/preview.ts';
import { runAnalysis, scratchFolder, sumlikJson, writeIn } from '../../support/cli.ts';
import { libraryModel } from '../../support/library.ts';

const folder = scratchFolder();

const MS = `ms 8 3 -t 2 -I 2 4 4 -ej 1 2 1 \r
1 2 3\r
\r
//\r
segsites: 3\r
positions: 0.1 0.2 0.3 \r
${['110', '100', '100', '100', '010', '010', '001', '000'].join('\r\n')}\r
\r
//\t0.5\r
(1:0.2,2:0.2);\r
segsites: 0\r
\r
//\r
segsites: 1\r
positions: 0.5\r
${[...'11000000'].join('\r\n')}\r
`;

const record = (chromosome, genotypes, alleles = 'A\tT', filter = 'PASS') =>
  `${chromosome}\t1\t.\t${alleles}\t.\t${filter}\t.\tGT:DP\t${genotypes
    .split(' ')
    .map((genotype) => `${genotype}:9`)
    .join('\t')}\n`;
const VCF_HEAD =
  '##fileformat=VCFv4.2\n##contig=<ID=a>\n##contig=<ID=b,length=90>\n##contig=<ID=c>\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t007\tb1\ta2\tb2\tout\n';
/** The same sample as MS, with the individuals interleaved, one to leave out, and records to skip. */
const VCF = [
  VCF_HEAD,
  record('a', '1|1 0|0 1|1 0|0 0|1'),
  record('a', '0/1 0/0 1/1 1/1 0/1', 'T\tA'),
  record('a', '0/0 0/0 0/0 1/0 ./.'),
  record('a', '0/1 0/2 0/1 0/1 0/1', 'A\tT,G'),
  record('b', '0/1 0/1 0/1 0/1 0/1', 'A\tAT'),
  record('b', '0/1 0/1 0/1 0/1 0/1', 'A\tT', 'LowQual'),
  record('c', '1/1 0/0 0/0 0/0 0/0'),
].join('');
const POPULATIONS = 'sample,population\n007,north\nb1,south\na2,north\nb2,south\n';

async function read(contents, populations?: string) {
  const listed = populations && (await readPopulations(writeIn(folder, 'populations.csv', populations)));
  return readGenotypes(writeIn(folder, 'data', contents), listed);
}

function observeSplit(table, constants = { loci: 3, n1: 4, n2: 4 }) {
  const model = libraryModel('split', constants);
  const { statistics, warnings } = observe(model, table, 'data');
  return { ...Object.fromEntries(model.statistics.map((name, j) => [name, statistics[j]])), warnings };
}

test('the statistics of ms output are those worked by hand', async () => {
  const table = await read(MS);
  expect(sizesOfData(LIBRARY.split, { table, source: 'data' }).map(({ value }) => value)).toEqual([3, 4, 4]);
  // Counts (4,0), (1,2), (0,1), (2,0). Differences between the populations: 1 + 1/2 + 1/4 + 1/2.
  const pi = 1 / 2 + 2 / 3;
  expect(observeSplit(table)).toMatchObject({
    S_pop1: 2 / 3,
    pi_pop1: expect.closeTo(pi / 3, 12),
    pi_pop2: expect.closeTo(pi / 3, 12),
    sfs_1_pop1: 0.5,
    Fst_12: expect.closeTo(1 - pi / 2.25, 12),
    shared_12: 0.25,
    fixed_12: 0.25,
    warnings: [],
  });
  const { panels } = previewData(libraryModel('split', { loci: 3, n1: 4, n2: 4 }), 1, undefined, { table, source: '' });
  expect([...panels[1].observed]).toEqual([1, 1]);
});

test('a VCF file of the same sample gives the same statistics, packed or not, whichever allele is the reference', async () => {
  const expected = observeSplit(await read(MS));
  expect(observeSplit(await read(VCF, POPULATIONS))).toEqual(expected);
  expect(observeSplit(await read(gzipSync(VCF), '007\tnorth\na2\tnorth\nb1\tsouth\nb2\tsouth'))).toEqual(expected);
});

test('sites with missing genotypes are cut down or stood for, and do not lower diversity', async () => {
  const sites = (count, genotypes) => record('a', genotypes).repeat(count);
  const table = await read(
    VCF_HEAD + sites(900, '0/1 0/0 0/1 0/0 0/0') + sites(900, '0/1 0/0 ./. 0/0 0/0'),
    POPULATIONS,
  );
  expect(sizesOfData(LIBRARY.split, { table, source: '' }).map(({ value }) => value)).toEqual([3, 2, 4]);
  const whole = observeSplit(table);
  expect(whole.S_pop1).toBe(600);
  expect(whole.warnings).toMatchObject([{ code: 'missing-genotypes' }]);
  // Two of the four copies differ with probability 2/3.
  expect(Math.abs(3 * observeSplit(table, { loci: 3, n1: 2, n2: 4 }).pi_pop1 - 1500)).toBeLessThan(60);
});

test('SNPs that were filtered by frequency, or thinned to one a locus, are flagged', async () => {
  const warningsFor = async (loci, genotypes) => {
    const records = Array.from({ length: 120 }, (_, i) => record(['a', 'b', 'c'][i % loci] ?? `locus${i}`, genotypes));
    return observeSplit(await read(VCF_HEAD + records.join(''), POPULATIONS), { loci, n1: 4, n2: 4 }).warnings;
  };
  expect(await warningsFor(3, '0/1 0/0 0/0 0/0 0/0')).toEqual([]);
  expect((await warningsFor(3, '0/1 0/1 0/0 0/0 0/0'))[0].message).toMatch(/no allele that is seen only once/);
  expect((await warningsFor(120, '0/1 0/0 0/0 0/0 0/0'))[0].message).toMatch(/as many SNPs as loci/);
});

test('an analysis file needs only the model, the VCF file and its populations', () => {
  writeIn(folder, 'sample.vcf', VCF);
  writeIn(folder, 'who.csv', POPULATIONS);
  const simulator = { kind: 'builtin', model: 'split' };
  const analysis = { kind: 'summary-likelihood', simulator, observedData: 'sample.vcf', populations: 'who.csv' };
  const [project, exported] = [join(folder, 'p.sumlik'), join(folder, 'exported.json')];
  const result = runAnalysis({ ...analysis, simulations: 200 }, ['--project', project], folder);
  expect(Object.keys(result.estimate)).toEqual(['theta', 'size2', 'past_size', 'time']);
  sumlikJson(['export', project, '--out', exported]);
  expect(JSON.parse(readFileSync(exported, 'utf8')).constants).toEqual({ loci: 3, n1: 4, n2: 4 });
  expect(sumlikJson(['run', exported]).estimate).toEqual(result.estimate);
});

test.each([
  [MS.replace('100\r\n100', '100\r\n10'), undefined, /line 9: this haplotype has 2 sites, but its locus has 3/],
  [MS.replace('001\r\n', ''), undefined, /locus 1 ends after 7 haplotypes of 8/],
  [MS.replace('ms 8 3', 'ms 8 5'), undefined, /ends after 3 of its 5 loci/],
  [MS.replace('4 4', '4 5'), undefined, /line 1: the sample sizes after -I/],
  [MS, POPULATIONS, /names its own populations/],
  [VCF, POPULATIONS.replace('a2', 'a22'), /“a22” is not an individual .* Did you mean “a2”/],
  [VCF, `${POPULATIONS}b1,north`, /lists “b1” twice/],
  [VCF, 'a2 north\nb1', /line 2: each line needs/],
  [`${VCF}c\t2\t.\tA`, POPULATIONS, /line 13: there are 4 fields, and not 14/],
  [VCF + record('c', '0/0 0/7 0/0 0/0 0/0'), POPULATIONS, /line 13: “0\/7:9” is not a genotype/],
  [VCF_HEAD, undefined, /without a usable SNP/],
])('a faulty file is refused at its place (%#)', async (contents, populations, message) => {
  await expect(read(contents, populations)).rejects.toThrow(message);
});

test('data that do not fit the model are refused', async () => {
  const [pooled, table] = [await read(VCF), await read(MS)];
  expect(() => observeSplit(pooled)).toThrow(/has 2 populations, but data has 1/);
  expect(() => observeSplit(table, { loci: 2, n1: 4, n2: 4 })).toThrow(/has 3 loci/);
  expect(() => observeSplit(table, { loci: 3, n1: 4, n2: 6 })).toThrow(/“n2” is 6/);
  expect(observeSplit(table, { loci: 9, n1: 4, n2: 4 }).warnings).toMatchObject([{ code: 'sample-size-differs' }]);
  expect(await read('x,y\n1,2\n')).toBeUndefined();
});
