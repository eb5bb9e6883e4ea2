import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type Database from 'better-sqlite3';
import { InputError } from '../../shared/errors.ts';
import { userDataFolder } from '../user-data.ts';
import { connect } from './connection.ts';

/**
 * Keeps a second Sumlik from working on a project. The lock is SQLite's own, on an empty file in the user-data folder:
 * the system releases it when a process dies, and nothing appears beside a project in a synced folder.
 */
export function lockProject(path: string): { release(): void } {
  const folder = join(userDataFolder(), 'locks');
  const identity = existsSync(path) ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
  let lock: Database.Database | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    lock = connect(join(folder, createHash('sha256').update(identity).digest('hex')), { timeout: 0 });
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock?.close();
    // Without a writable user-data folder, work goes on unlocked: SQLite still keeps the file whole.
    if ((error as { code?: string }).code !== 'SQLITE_BUSY') return { release: () => {} };
    throw new InputError(`${path} is already open in another Sumlik window or command. Close it there first.`);
  }
  return { release: () => lock.close() };
}
