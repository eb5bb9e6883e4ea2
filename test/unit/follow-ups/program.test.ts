import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, sumlik, sumlikJson, writeIn } from '../../support/cli.ts';

/** Adds noise to `mu` and logs each row. When asked to, it interrupts the run at the second batch made at one point. */
const PROGRAM = `
  const fs = require('node:fs');
  const [header, ...rows] = fs.readFileSync(process.argv[2], 'utf8').trim().split(/\\r?\\n/).map((line) => line.split(','));
  const [mu, seed] = ['mu', 'seed'].map((name) => header.findIndex((cell) => cell.includes(name)));
  const logged = fs.existsSync('log') ? fs.readFileSync('log', 'utf8').trim().split('\\n') : [];
  if (fs.existsSync('interrupt') && logged.includes(rows[0][mu])) {
    process.kill(process.ppid, 'SIGINT');
    setTimeout(() => {}, 5000);
  } else {
    fs.appendFileSync('log', rows.map((row) => row[mu] + '\\n').join(''));
    const noise = (row) => [...require('node:crypto').createHash('md5').update(row[seed]).digest()].reduce((a, b) => a + b - 127.5, 0) / 1000;
    fs.writeFileSync(process.argv[3], 'hidden,y\\n' + rows.map((row) => [10 * row[mu], +row[mu] + noise(row)] + '\\n').join(''));
  }`;

function setUp(fields) {
  const folder = scratchFolder();
  writeIn(folder, 'program.cjs', PROGRAM);
  const file = writeIn(folder, 'analysis.json', {
    kind: 'summary-likelihood',
    parameters: { mu: { lower: 1, upper: 5 } },
    simulator: { kind: 'command', argv: [process.execPath, 'program.cjs', '{input}', '{output}'] },
    observed: { y: 3 },
    simulations: 400,
    ...fields,
  });
  const logged = () => readFileSync(join(folder, 'log'), 'utf8').trim().split('\n').map(Number);
  return { folder, file, logged };
}

test.skipIf(process.platform === 'win32')(
  'checks share their fresh simulations, and lose none to an interruption',
  () => {
    const { folder, file, logged } = setUp({ goodnessOfFit: 99, coverage: 150 });
    const [project, marker] = [join(folder, 'p.sumlik'), writeIn(folder, 'interrupt', '')];
    expect(sumlik(['run', file, '--project', project, '--workers', '1']).status).not.toBe(0);
    expect(logged().length).toBeGreaterThan(400);
    rmSync(marker);
    expect(sumlikJson(['resume', project, '--trust-command']).coverage.dataSets).toBe(150);
    expect(logged().length).toBe(400 + 150);
  },
);

test('a program gives a latent column, and still gets its own parameters after a reparametrisation', () => {
  const { file, logged } = setUp({
    latent: { hidden: '' },
    latentSimulations: 600,
    reparametrisations: [
      { parameters: { big: { formula: '100 * mu' } }, inverse: { mu: 'big / 100' }, simulations: 500 },
    ],
  });
  const { latent, reparametrisations } = sumlikJson(['run', file]);
  expect(Math.abs(latent.hidden.estimate - 30)).toBeLessThan(1);
  // The noise has a standard deviation of 0.3, and the latent value is a function of the parameter alone.
  expect(Math.abs(latent.hidden.upper - latent.hidden.lower - 2 * 1.96 * 3)).toBeLessThan(3);
  expect(Math.abs(reparametrisations[0].estimate.big - 300)).toBeLessThan(15);
  expect(logged().length).toBe(400 + 600 + 100);
  expect(Math.max(...logged())).toBeLessThanOrEqual(5);
});
