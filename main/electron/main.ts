import { resolve } from 'node:path';
import { app, ipcMain } from 'electron';
import { capture, InputError } from '../../shared/errors.ts';
import { TASKS_FOLDER } from '../paths.ts';
import { answer } from '../service/index.ts';
import { openProject } from '../service/project.ts';
import { userDataFolder } from '../user-data.ts';
import { Pool } from '../workflow/pool.ts';
import { CHANNELS } from './channels.ts';
import { installMenu } from './menu.ts';
import { lockDown } from './security.ts';
import { Windows } from './windows.ts';

const projectsIn = (args: string[], folder: string): string[] =>
  args.filter((arg) => /\.sumlik$/i.test(arg)).map((arg) => resolve(folder, arg));

async function start(): Promise<void> {
  const pool = new Pool(TASKS_FOLDER);
  const windows: Windows = new Windows(pool, () => installMenu(windows));
  const open = async (paths: string[]): Promise<void> => {
    await app.whenReady();
    const session = paths.length > 0 ? windows.front() : windows.open();
    for (const path of paths) session.inBackground(() => openProject(session, path));
  };
  let quitting = false;
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open([path]);
  });
  app.on('second-instance', (_, args, folder) => open(projectsIn(args, folder)));
  app.on('activate', () => windows.count === 0 && open([]));
  app.on('before-quit', () => {
    quitting = true;
  });
  app.on('window-all-closed', () => (quitting || process.platform !== 'darwin') && pool.close().then(() => app.quit()));

  ipcMain.handle(CHANNELS.request, (event, name, input) => answer(windows.sessionOf(event), name, input));
  ipcMain.handle(CHANNELS.drop, (event, path) =>
    capture(() => {
      if (typeof path !== 'string' || path === '')
        throw new InputError('Only a file on this computer can be dropped here.');
      return windows.sessionOf(event).files.handleFor(path);
    }),
  );

  await app.whenReady();
  installMenu(windows);
  const named = projectsIn(process.argv, process.cwd());
  if (named.length > 0 || windows.count === 0) await open(named);
}

app.setPath('userData', userDataFolder());
lockDown();
if (app.requestSingleInstanceLock()) start();
else app.quit();
