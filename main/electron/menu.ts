import { Menu, type MenuItemConstructorOptions } from 'electron';
import { ANALYSIS_KINDS, type AnalysisKind } from '../../shared/analysis.ts';
import { HANDLERS } from '../service/index.ts';
import { openProject } from '../service/project.ts';
import { isUnnamed, recentProjects } from '../service/recent.ts';
import { projectName, type Session } from '../service/session.ts';
import type { Windows } from './windows.ts';

export function installMenu(windows: Windows): void {
  const item = (
    label: string,
    accelerator: string | undefined,
    act: (session: Session) => unknown,
  ): MenuItemConstructorOptions => ({
    label: label.replaceAll('&', '&&'),
    accelerator,
    click: () => {
      const session = windows.front();
      session.inBackground(() => act(session));
    },
  });
  const inWindow = (command: 'undo' | 'redo' | 'help') => (session: Session) =>
    session.host.emit({ type: 'menu', command });
  const recent = recentProjects()
    .slice(0, 12)
    .map(({ path }) => item(projectName(path), undefined, (session) => openProject(session, path)));
  const separator = { type: 'separator' } as const;
  const onMac = process.platform === 'darwin';
  const file: MenuItemConstructorOptions[] = [
    ...Object.entries(ANALYSIS_KINDS).map(([kind, { title }], position) =>
      item(`New project: ${title.toLowerCase()}`, position === 0 ? 'CmdOrCtrl+N' : undefined, (session) =>
        HANDLERS['project.new']({ kind: kind as AnalysisKind }, session),
      ),
    ),
    item('Open…', 'CmdOrCtrl+O', (session) => HANDLERS['project.open']({}, session)),
    { label: 'Open Recent', enabled: recent.length > 0, submenu: recent },
    separator,
    // A named project is saved as it changes, so Save has work to do only for an unnamed one.
    item(
      'Save',
      'CmdOrCtrl+S',
      (session) => isUnnamed(session.project.path) && HANDLERS['project.saveAs']({}, session),
    ),
    item('Save As…', 'CmdOrCtrl+Shift+S', (session) => HANDLERS['project.saveAs']({}, session)),
    separator,
    { role: 'close' },
    ...(onMac ? [] : [{ role: 'quit' } as const]),
  ];
  const edit: MenuItemConstructorOptions[] = [
    item('Undo', 'CmdOrCtrl+Z', inWindow('undo')),
    item('Redo', 'CmdOrCtrl+Shift+Z', inWindow('redo')),
    separator,
    ...(['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
  ];
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(onMac ? [{ role: 'appMenu' } as const] : []),
      { label: '&File', submenu: file },
      { label: '&Edit', submenu: edit },
      {
        label: '&View',
        submenu: (['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'] as const).map((role) => ({ role })),
      },
      { role: 'windowMenu' },
      { role: 'help', submenu: [item('Help for this step', 'F1', inWindow('help')), { role: 'about' }] },
    ]),
  );
}
