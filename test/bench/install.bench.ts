// Installs the committed project outside the checkout, from a tarball and from a git URL, and runs an analysis with each.
// It needs the npm registry, and uses the Node of the host.
import { execFileSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, scratchFolder, TEST_ENV, writeIn } from '../support/cli.ts';
import { NORMAL_ANALYSIS } from '../support/normal-model.ts';
import { printTable } from './measure.ts';

const outsideNpm = Object.entries(TEST_ENV).filter(([name]) => !/^npm_/i.test(name));
const PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);
const env = { ...Object.fromEntries(outsideNpm), PATH };
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] }).trim();

const packed = scratchFolder();
const tarball = join(packed, run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', packed).split('\n').at(-1));
const rows = Object.entries({ Tarball: tarball, 'Git URL': `git+${pathToFileURL(ROOT)}` }).map(([source, address]) => {
  const folder = scratchFolder();
  const started = performance.now();
  writeIn(folder, 'package.json', { private: true });
  run(folder, 'npm', 'install', address);
  const seconds = ((performance.now() - started) / 1000).toFixed(0);
  const result = JSON.parse(
    run(folder, join(folder, 'node_modules/.bin/sumlik'), 'run', writeIn(folder, 'a.json', NORMAL_ANALYSIS), '--json'),
  );
  return [source, run(folder, 'node', '--version'), seconds, result.estimate.mu.toFixed(3)];
});
printTable(['From', 'Host’s Node', 'Seconds to install', 'Estimate of mu (exact: 4.100)'], rows);
