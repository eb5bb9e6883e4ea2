// Imports 200,000 × 140 numbers as the window does: read with a preview, save to a project file, show the last cells.
// A stall is a time for which the main thread, and so the window, could not answer.
import { execFileSync } from 'node:child_process';
import { createWriteStream, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { pipeline } from 'node:stream/promises';
import { Session } from '../../main/service/session.ts';
import { tableHandlers } from '../../main/service/tables.ts';
import { Project } from '../../main/store/project.ts';
import { Pool } from '../../main/workflow/pool.ts';
import { Random } from '../../workers/numerics/random.ts';
import { ROOT, scratchFolder, TEST_ENV } from '../support/cli.ts';
import { printTable } from './measure.ts';

const [ROWS, COLUMNS] = [200_000, 140];
const TARGET = { seconds: 20, gigabytes: 1.5 };
const DIALECTS = {
  'CSV, 7 digits': { digits: 7, separator: ',', decimal: '.' },
  'CSV, 17 digits': { digits: 17, separator: ',', decimal: '.' },
  'write.csv2, 15 digits': { digits: 15, separator: ';', decimal: ',', rowNames: true },
};

/** Rows repeat after a while, since formatting 28 million numbers would take longer than reading them. */
function* lines({ digits, separator, decimal, rowNames }) {
  const random = new Random(1, 'import');
  const row = (cell) => Array.from({ length: COLUMNS }, cell).join(separator);
  const rows = Array.from({ length: 5000 }, () => row(() => random.normal().toPrecision(digits).replace('.', decimal)));
  const label = (text) => (rowNames ? `"${text}"${separator}` : '');
  yield `${label('')}${row((_, j) => `s${j + 1}`)}\n`;
  for (let first = 0; first < ROWS; first += rows.length)
    yield rows.map((text, i) => `${label(first + i + 1)}${text}\n`).join('');
}

async function importOnce(path) {
  let updates = 0;
  const pool = new Pool(join(ROOT, 'dist/tasks'));
  const session = new Session({ emit: ({ type }) => type === 'jobs' && updates++ }, pool);
  await session.show(Project.create(join(scratchFolder(), 'import.sumlik')));
  const stalls = monitorEventLoopDelay({ resolution: 5 });
  stalls.enable();
  const started = performance.now();
  const sources = [{ fileId: session.files.handleFor(path).id }];
  const { value, fault } = await tableHandlers['import.read']({ sources, options: {}, oneScenario: true }, session);
  if (fault) throw new Error(fault.message);
  const read = (performance.now() - started) / 1000;
  const id = await tableHandlers['import.finish']({ id: value.id, renames: [] }, session);
  const view = { of: { type: 'table', id }, firstRow: ROWS - 1, rows: 1, firstColumn: COLUMNS - 12, columns: 12 };
  const { columns } = await tableHandlers['table.cells'](view, session);
  if (value.rows !== ROWS || !columns.every(([cell]) => Math.abs(cell) < 7)) throw new Error('The table was misread.');
  const seconds = (performance.now() - started) / 1000;
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  await Promise.all([session.close(), pool.close()]);
  const cpu = (userCPUTime + systemCPUTime) / 1e6;
  return { read, seconds, cpu, gigabytes: maxRSS / 2 ** 20, stall: stalls.max / 1e6, updates };
}

if (process.argv[2]) console.log(JSON.stringify(await importOnce(process.argv[2])));
else {
  const rows = [];
  for (const [name, dialect] of Object.entries(DIALECTS)) {
    const path = join(scratchFolder(), 'table.csv');
    await pipeline(lines(dialect), createWriteStream(path));
    const run = JSON.parse(execFileSync(process.execPath, [import.meta.filename, path], { env: TEST_ENV }));
    const met = run.seconds <= TARGET.seconds && run.gigabytes <= TARGET.gigabytes;
    if (!met) process.exitCode = 1;
    const times = [run.read, run.seconds, run.cpu].map((seconds) => seconds.toFixed(1));
    const megabytes = Math.round(statSync(path).size / 1e6);
    rows.push([
      name,
      megabytes,
      ...times,
      run.gigabytes.toFixed(2),
      Math.round(run.stall),
      run.updates,
      met ? 'met' : 'MISSED',
    ]);
    rmSync(path);
  }
  const target = `${TARGET.seconds} s, ${TARGET.gigabytes} GB`;
  printTable(['file', 'MB', 'read s', 'all s', 'CPU s', 'GB', 'longest stall ms', 'progress updates', target], rows);
}
