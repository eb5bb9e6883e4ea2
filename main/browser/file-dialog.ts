import { readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { dialogRequests, type FolderListing } from '../../shared/contract/browser.ts';
import type { FileDialog } from '../../shared/contract/files.ts';
import { InputError } from '../../shared/errors.ts';
import { parseInput } from '../../shared/schema.ts';

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** A page cannot learn a file's path from the browser's own dialog, so the host shows one of its own, in the page. */
export class PageDialog {
  private waiting: { dialog: FileDialog; resolve(paths: string[]): void } | undefined;
  private folder = homedir();

  get open(): FileDialog | undefined {
    return this.waiting?.dialog;
  }

  show(dialog: FileDialog): Promise<string[]> {
    this.waiting?.resolve([]);
    return new Promise((resolve) => {
      this.waiting = { dialog, resolve };
    });
  }

  handle(name: unknown, input: unknown): FolderListing | undefined {
    const { waiting } = this;
    if (!waiting) throw new InputError('No file dialog is open.');
    if (name === 'list')
      return this.list(parseInput(dialogRequests.list.input, input, 'The folder').path ?? this.folder);
    const { paths } = parseInput(dialogRequests.answer.input, input, 'The file');
    this.waiting = undefined;
    waiting.resolve(paths.map((path) => resolve(this.folder, path)));
    return undefined;
  }

  private list(asked: string): FolderListing {
    const path = resolve(this.folder, asked);
    let names: string[];
    try {
      names = readdirSync(path);
    } catch {
      throw new InputError(`${path} is not a folder that you can open.`);
    }
    this.folder = path;
    const entries = names
      .filter((name) => !name.startsWith('.'))
      .map((name) => ({ name, isFolder: isFolder(join(path, name)) }))
      .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name));
    return { path, parent: dirname(path) === path ? undefined : dirname(path), entries };
  }
}
