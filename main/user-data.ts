import { homedir } from 'node:os';
import { join } from 'node:path';

/** The same folder as Electron's, so that the window, the browser host and the command line share it. */
export function userDataFolder(): string {
  const { SUMLIK_USER_DATA, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (SUMLIK_USER_DATA) return SUMLIK_USER_DATA;
  if (process.platform === 'win32') return join(APPDATA ?? join(homedir(), 'AppData', 'Roaming'), 'Sumlik');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Sumlik');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'Sumlik');
}
