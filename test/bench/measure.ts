import { spawnSync } from 'node:child_process';
import { alignedText } from '../../shared/text-table.ts';
import { LAUNCHER, scratchFolder, TEST_ENV, writeIn } from '../support/cli.ts';

const reporter = writeIn(
  scratchFolder(),
  'usage.cjs',
  `if (require('node:worker_threads').isMainThread)
     process.on('exit', () => require('node:fs').writeSync(3, JSON.stringify(process.resourceUsage())));`,
);

/** Runs the command line, and measures the whole process. */
export function measured(args) {
  const started = performance.now();
  const options = { encoding: 'utf8', maxBuffer: 1 << 28, env: TEST_ENV, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] };
  const child = spawnSync(process.execPath, ['--require', reporter, LAUNCHER, ...args, '--json'], options);
  const seconds = (performance.now() - started) / 1000;
  if (child.status !== 0) throw new Error(child.stderr);
  const usage = JSON.parse(child.output[3]);
  return {
    result: JSON.parse(child.stdout),
    seconds,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    gigabytes: usage.maxRSS / 2 ** 20,
  };
}

export function printTable(header, rows) {
  console.log(alignedText({ header, rows: rows.map((row) => row.map(String)) }));
}
