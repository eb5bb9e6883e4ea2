import { join, resolve } from 'node:path';
import { BrowserWindow, type IpcMainInvokeEvent, nativeTheme } from 'electron';
import { RENDERER_FOLDER } from '../paths.ts';
import type { Host } from '../service/host.ts';
import { projectName, Session } from '../service/session.ts';
import type { Pool } from '../workflow/pool.ts';
import { CHANNELS } from './channels.ts';
import { confirmStop, showFileDialog } from './dialogs.ts';
import { printPdf } from './pdf.ts';

/** The application's windows, each with its own session. */
export class Windows {
  private readonly sessions = new Map<BrowserWindow, Session>();
  private readonly pool: Pool;
  private readonly onProjectChange: () => void;

  constructor(pool: Pool, onProjectChange: () => void) {
    this.pool = pool;
    this.onProjectChange = onProjectChange;
  }

  get count(): number {
    return this.sessions.size;
  }

  /** The session in front, or a new one when there is no window. */
  front(): Session {
    return this.sessions.get(BrowserWindow.getFocusedWindow()!) ?? [...this.sessions.values()].at(-1) ?? this.open();
  }

  /** Only the top frame of one of our own windows, which cannot navigate, may make a request. */
  sessionOf({ sender, senderFrame }: IpcMainInvokeEvent): Session {
    const session = this.sessions.get(BrowserWindow.fromWebContents(sender)!);
    if (!session || senderFrame !== sender.mainFrame || !senderFrame.url.startsWith('file:'))
      throw new Error('A request came from an unknown sender.');
    return session;
  }

  open(): Session {
    const window = new BrowserWindow({
      width: 1280,
      height: 820,
      minWidth: 900,
      minHeight: 560,
      title: 'Sumlik',
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#f5f6f8',
      webPreferences: {
        preload: join(__dirname, 'preload.cjs'),
        contextIsolation: true,
        sandbox: true,
        nodeIntegration: false,
        spellcheck: false,
      },
    });
    const session: Session = new Session(
      this.hostFor(window, () => session),
      this.pool,
    );
    this.sessions.set(window, session);
    window.on('page-title-updated', (event) => event.preventDefault());
    window.on('close', (event) => {
      if (!session.path) return;
      event.preventDefault();
      session.inBackground(async () => {
        if (session.jobs.list().length > 0 && !(await confirmStop(window))) return;
        await session.close();
        window.close();
      });
    });
    window.on('closed', () => this.sessions.delete(window));
    window.webContents.on('render-process-gone', (_, { reason }) => {
      if (reason !== 'clean-exit' && !window.isDestroyed()) window.reload();
    });
    window.loadFile(join(RENDERER_FOLDER, 'index.html'));
    return session;
  }

  private hostFor(window: BrowserWindow, session: () => Session): Host {
    return {
      emit: (event) => {
        if (!window.isDestroyed()) window.webContents.send(CHANNELS.event, event);
      },
      showFileDialog: (dialog) => showFileDialog(window, dialog),
      openWindow: () => this.open(),
      reveal: (path) => {
        const owner = [...this.sessions].find(([, other]) => other.path && resolve(other.path) === resolve(path))?.[0];
        if (owner?.isMinimized()) owner.restore();
        owner?.focus();
        return owner !== undefined;
      },
      projectChanged: () => {
        const { path } = session();
        if (!window.isDestroyed()) window.setTitle(path ? `${projectName(path)} – Sumlik` : 'Sumlik');
        this.onProjectChange();
      },
      printPdf,
    };
  }
}
