import { randomUUID } from 'node:crypto';
import { createWriteStream, existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { FileHandle, fileRequests } from '../../shared/contract/files.ts';
import { InputError } from '../../shared/errors.ts';
import type { Host } from './host.ts';
import type { Handlers } from './session.ts';

export type Contents = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Writes a file in pieces. An earlier file of that name is replaced only once the new one is whole. */
export async function writeFileWhole(path: string, contents: Contents): Promise<void> {
  const temporary = `${path}.${randomUUID()}.part`;
  try {
    await pipeline(contents, createWriteStream(temporary));
    await rename(temporary, path);
  } finally {
    await rm(temporary, { force: true });
  }
}

/** The files that the user has handed to one window. */
export class Files {
  private readonly host: Host;
  private readonly paths = new Map<string, string>();

  constructor(host: Host) {
    this.host = host;
  }

  handleFor(path: string): FileHandle {
    const id = [...this.paths].find(([, known]) => known === path)?.[0] ?? randomUUID();
    this.paths.set(id, path);
    return { id, name: basename(path) };
  }

  pathOf(id: string): string {
    const path = this.paths.get(id);
    if (path === undefined) throw new InputError('Choose the file again.');
    return path;
  }

  async askWhereToSave(suggestedName: string, title = 'Save'): Promise<string | undefined> {
    const extension = extname(suggestedName).slice(1);
    const filters = extension ? [{ name: extension.toUpperCase(), extensions: [extension] }] : [];
    const [path] = await this.host.showFileDialog({
      mode: 'save',
      title,
      suggestedName: suggestedName.replace(/[\\/:*?"<>|]/g, '-'),
      filters,
    });
    if (!path || !extension || extname(path).toLowerCase() === `.${extension}`) return path;
    // The dialog asked about replacing `path`, and not the file with the extension added.
    if (existsSync(`${path}.${extension}`))
      throw new InputError(`${basename(path)}.${extension} already exists. Choose it by its full name to replace it.`);
    return `${path}.${extension}`;
  }

  /** Asks where, then makes and writes the contents. Gives the file's name, or null when the user cancels. */
  async save(suggestedName: string, make: () => Contents | Promise<Contents>): Promise<string | null> {
    const path = await this.askWhereToSave(suggestedName);
    if (!path) return null;
    await writeFileWhole(path, await make());
    return basename(path);
  }
}

export const fileHandlers: Handlers<typeof fileRequests> = {
  'files.choose': async (dialog, { host, files }) =>
    (await host.showFileDialog(dialog)).map((path) => files.handleFor(path)),
  'files.save': ({ suggestedName, bytes }, { files }) => files.save(suggestedName, () => [bytes]),
};
