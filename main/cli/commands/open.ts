import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../shared/errors.ts';
import { quote, suggestion } from '../../../shared/text.ts';
import { TASKS_FOLDER } from '../../paths.ts';
import { checkHeader } from '../../store/format.ts';
import { Pool } from '../../workflow/pool.ts';

const PACKAGE_FOLDER = join(__dirname, '..');
const DOWNLOAD_MILLISECONDS = 300_000;
/** An Electron that fails sooner than this never showed its window. */
const START_MILLISECONDS = 5000;

/** The `electron` package downloads its program on first use, so it is asked in a process that may fail. */
function electronProgram(): string | undefined {
  const options = { cwd: PACKAGE_FOLDER, encoding: 'utf8', timeout: DOWNLOAD_MILLISECONDS } as const;
  if (!existsSync(join(PACKAGE_FOLDER, 'node_modules/electron/path.txt')))
    console.error('Looking for Electron, which is downloaded on first use…');
  const path = spawnSync(process.execPath, ['-p', "require('electron')"], options).stdout.trim().split('\n').at(-1);
  return path && existsSync(path) ? path : undefined;
}

/** Runs the desktop application, or tells why it cannot. */
async function runElectron(project?: string): Promise<string | undefined> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return 'there is no display';
  const program = electronProgram();
  if (!program) return 'Electron is not installed and could not be downloaded';
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const started = performance.now();
  const [status] = await once(
    spawn(program, [PACKAGE_FOLDER, ...asRoot, ...(project ? [resolve(project)] : [])], { stdio: 'inherit' }),
    'exit',
  );
  return status !== 0 && performance.now() - started < START_MILLISECONDS ? 'Electron could not start' : undefined;
}

function showInBrowser(address: string): void {
  const [program, ...args] =
    process.platform === 'win32'
      ? ['rundll32', 'url.dll,FileProtocolHandler']
      : [process.platform === 'darwin' ? 'open' : 'xdg-open'];
  // If there is no browser to start, the printed address is enough.
  spawn(program!, [...args, address], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

async function runBrowserHost(project: string | undefined, launch: boolean): Promise<void> {
  const [{ BrowserHost }, { openProject }] = await Promise.all([
    import('../../browser/server.ts'),
    import('../../service/project.ts'),
  ]);
  const pool = new Pool(TASKS_FOLDER);
  const host = new BrowserHost(pool);
  try {
    if (project) await openProject(host.session, resolve(project));
    const address = await host.listen();
    console.log(
      `Sumlik is at ${address}\nKeep this terminal open. Press Ctrl+C to quit; your work is saved as you go.`,
    );
    if (launch) showInBrowser(address);
    await Promise.race(['SIGINT', 'SIGTERM'].map((signal) => new Promise((stop) => process.on(signal, stop))));
  } finally {
    await host.close();
    await pool.close();
  }
}

export function addOpenCommand(program: Command): void {
  program
    .command('open [project.sumlik]', { isDefault: true })
    .description('open the application (the default)')
    .option('--browser', 'serve it on 127.0.0.1 and print the address, without Electron')
    .allowExcessArguments()
    .action(async (project: string | undefined, { browser }: { browser?: boolean }, { args }: Command) => {
      if (project && (args.length > 1 || !(existsSync(project) || project.includes('.')))) {
        throw new InputError(
          `${quote(project)} is not a command.${suggestion(
            project,
            program.commands.map((command) => command.name()),
          )}`,
        );
      }
      if (project) checkHeader(project);
      if (browser) return runBrowserHost(project, false);
      const obstacle = await runElectron(project);
      if (!obstacle) return;
      console.error(`Sumlik will run in your web browser instead of its own window, because ${obstacle}.`);
      await runBrowserHost(project, obstacle !== 'there is no display');
    });
}
