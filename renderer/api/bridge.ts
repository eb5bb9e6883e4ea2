import { pack, unpack } from '../../shared/codec.ts';
import type { Bridge } from '../../shared/contract/index.ts';
import type { Outcome } from '../../shared/errors.ts';

declare global {
  interface Window {
    sumlik?: Bridge<File>;
  }
}

/** A request to the browser host. Paths are relative, so they carry the token in the page's address. */
export async function post<T>(path: string, body: Uint8Array | File): Promise<Outcome<T>> {
  const response = await fetch(path, { method: 'POST', body: body as BodyInit }).catch(() => undefined);
  if (response?.ok) return unpack(new Uint8Array(await response.arrayBuffer()));
  const message =
    response?.status === 413
      ? 'This file is too large.'
      : 'Sumlik is no longer running. Start it again: your work is saved.';
  return { ok: false, failure: { kind: 'environment', message } };
}

const overHttp: Bridge<File> = {
  request: (name, input) => post('request', pack({ name, input })),
  listen(listener) {
    new EventSource('events').onmessage = ({ data }) =>
      listener(unpack(Uint8Array.from(atob(data), (character) => character.charCodeAt(0))));
  },
  handleFor: (file) => post(`drop?name=${encodeURIComponent(file.name)}`, file),
};

export const bridge: Bridge<File> = window.sumlik ?? overHttp;
