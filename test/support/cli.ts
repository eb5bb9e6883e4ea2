import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
export const LAUNCHER = join(ROOT, 'bin/sumlik.cjs');

const scratch = mkdtempSync(join(tmpdir(), 'sumlik-test-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** Keeps tests away from the user's own recent projects and approvals. */
export const TEST_ENV = { ...process.env, SUMLIK_USER_DATA: join(scratch, 'user-data') };

export function scratchFolder() {
  return mkdtempSync(join(scratch, 'case-'));
}

/** Writes text, bytes, or anything else as JSON, and gives the path. */
export function writeIn(folder, name, contents) {
  const path = join(folder, name);
  writeFileSync(
    path,
    typeof contents === 'string' || contents instanceof Uint8Array ? contents : JSON.stringify(contents),
  );
  return path;
}

/** Runs the built command line. */
export function sumlik(args, options = {}) {
  return spawnSync(process.execPath, [LAUNCHER, ...args], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    env: TEST_ENV,
    ...options,
  });
}

export function sumlikJson(args, options = {}) {
  const { status, stdout, stderr } = sumlik([...args, '--json'], options);
  if (status !== 0) throw new Error(`sumlik ${args.join(' ')} exited with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

export function runAnalysis(analysis, args = [], folder = scratchFolder()) {
  return sumlikJson(['run', writeIn(folder, 'analysis.json', analysis), ...args]);
}

export const warningCodes = (result) => result.warnings.map(({ code }) => code);
