import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { pack, unpack } from '../../../shared/codec.ts';
import { startBrowserHost } from '../../support/app.ts';

let host: Awaited<ReturnType<typeof startBrowserHost>>;
let url: URL;

beforeAll(async () => {
  host = await startBrowserHost();
  url = new URL(host.address);
});
afterAll(() => host.stop());

function send(path, headers = {}, message = undefined) {
  const options = { host: url.hostname, port: url.port, path, headers, method: message ? 'POST' : 'GET' };
  return new Promise((resolve, reject) => {
    request(options, async (response) => resolve({ status: response.statusCode, body: await buffer(response) }))
      .on('error', reject)
      .end(message && pack(message));
  });
}

const ask = async (name, input, path = 'request') =>
  unpack((await send(url.pathname + path, { origin: url.origin }, { name, input })).body);

test('only the right token, Host and Origin get an answer', async () => {
  const message = { name: 'project.state', input: {} };
  const statuses = await Promise.all([
    send(url.pathname),
    send(`${url.pathname}request`, { origin: url.origin }, message),
    send('/'),
    send(`/${'0'.repeat(48)}/request`, { origin: url.origin }, message),
    send(url.pathname, { host: `localhost.test:${url.port}` }),
    send(`${url.pathname}request`, { origin: 'http://localhost.test' }, message),
    send(`${url.pathname}request`, {}, message),
    send(`${url.pathname}..%2Fcli.cjs`),
  ]);
  expect(url.hostname).toBe('127.0.0.1');
  expect(statuses.map(({ status }) => status)).toEqual([200, 200, 403, 403, 403, 403, 403, 404]);
});

test('a request must be known, pass its schema, and name files by handle', async () => {
  expect((await ask('constructor', {})).failure.message).toMatch(/unknown request/);
  expect((await ask('analysis.get', { id: 'one' })).failure.message).toMatch(/“id” is not valid/);
  expect((await ask('project.open', { fileId: 'some.sumlik' })).failure.message).toMatch(/“fileId” is not valid/);
  expect((await ask('project.open', { fileId: crypto.randomUUID() })).failure.message).toBe('Choose the file again.');
  expect((await ask('list', {}, 'dialog')).failure.message).toBe('No file dialog is open.');
});
