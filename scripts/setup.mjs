// Installs and builds whatever is missing or out of date. Runs on the host's Node, before any dependency exists.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const newestIn = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true }).map((file) => modified(join(folder, file))));

function npm(command) {
  const { status } = spawnSync(`npm ${command}`, { stdio: 'inherit', shell: true });
  if (status !== 0) process.exit(status ?? 1);
}

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  console.error('Installing dependencies…');
  npm('ci --include=dev');
}
const sources = ['main', 'renderer', 'shared', 'workers', 'scripts'];
if (modified('dist/renderer/index.html') < Math.max(...sources.map(newestIn))) npm('run --silent build');
