import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { beforeAll, describe, expect, it } from '@jest/globals';
import { GitRepository } from '@portolan/testing';
import { once } from 'node:events';
import { Agent, request, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import type { ErrorBody, Portolan } from '../support/index.js';
import { gzipBomb, MIB } from './bombs.js';

const EXPORT_HEADER = `${JSON.stringify({
  format: 'portolan-snapshot',
  version: 1,
  release: '1',
  name: 'uploaded',
  origin: 'npm:uploaded',
  ref: '1.0.0',
  commit: '1.0.0',
  options: {},
  warnings: [],
  files: 1,
})}\n`;

const field = (number: number, ...parts: Uint8Array[]) =>
  Buffer.from(new BinaryWriter().tag(number, WireType.LengthDelimited).bytes(Buffer.concat(parts)).finish());
const scipDocument = (path: string, occurrences: Buffer) =>
  field(2, field(1, Buffer.from(path)), occurrences);

function occurrences(count: number): Buffer {
  const one = field(2, field(1, Buffer.from([0, 0, 1])), field(2, Buffer.from('a')));
  return Buffer.alloc(one.length * count, one);
}

/** Runs first, since only a new installation reads a backup. */
export function uploadLimits(portolan: () => Portolan): void {
  const authorized = () => ({ authorization: `Bearer ${portolan().token}` });
  const upload = async (path: string, body: Buffer) => {
    const response = await fetch(`${portolan().url}/api/v1/${path}`, {
      method: 'POST',
      headers: authorized(),
      body,
    });
    return [response.status, ((await response.json()) as Partial<ErrorBody>).error?.message];
  };
  const backupHeader = async () => {
    const response = await fetch(`${portolan().url}/api/v1/admin/backup`, { headers: authorized() });
    return gunzipSync(await response.arrayBuffer())
      .toString()
      .replace(/\n.*/s, '\n');
  };

  describe.each([
    ['restore', backupHeader],
    ['import', () => Promise.resolve(EXPORT_HEADER)],
  ])('a file to %s', (route, header) => {
    it.each([
      [4096, 413, /too large: .*--max-old-space-size/],
      [50, 400, /damaged/],
    ])('with one line of %d MiB answers %d', async (mebibytes, status, message) => {
      // One wide character doubles the size of the whole string.
      const bomb = gzipBomb(`${await header()}["ж`, 'word'.repeat(MIB / 4), mebibytes, '"]\n');
      expect(await upload(`admin/${route}`, bomb)).toEqual([status, expect.stringMatching(message)]);
    });

    it('leaves its connection usable when it is refused before its end', async () => {
      const agent = new Agent({ keepAlive: true, maxSockets: 1 });
      const body = gzipBomb(`${await header()}not JSON\n`, 'word'.repeat(MIB / 4), 4096);
      const send = async () => {
        const options = { method: 'POST', headers: authorized(), agent };
        const sending = request(`${portolan().url}/api/v1/admin/${route}`, options).end(body);
        const [response] = (await once(sending, 'response')) as [IncomingMessage];
        await text(response);
        return [response.statusCode, response.headers.connection, sending.socket?.localPort];
      };
      const [first, second] = await Promise.all([send(), send()]);
      agent.destroy();
      expect([first, second]).toEqual([[400, 'keep-alive', expect.any(Number)], first]);
    });

    it('is refused if a line has millions of values', async () => {
      const bomb = gzipBomb(`${await header()}[`, '{}, '.repeat(MIB / 4), 24, '{}]\n');
      expect(await upload(`admin/${route}`, bomb)).toEqual([400, expect.stringContaining('damaged')]);
    });
  });

  describe('a SCIP index', () => {
    const route = `sources/compiled/scip?commit=${'a'.repeat(40)}`;

    beforeAll(() => portolan().addSource('compiled', new GitRepository({ 'a.ts': 'export {};\n' }).path));

    it.each([
      ['past 256 MiB', authorized, 257, 413, '256 MiB'],
      ['without a token', () => ({}), 200, 401, 'token'],
    ])('is refused %s before it has arrived', async (_how, sender, mebibytes, status, message) => {
      const headers = { ...sender(), 'content-length': String(mebibytes * MIB) };
      const sending = request(`${portolan().url}/api/v1/${route}`, { method: 'POST', headers });
      sending.on('error', () => undefined).write('x');
      const [response] = (await once(sending, 'response')) as [IncomingMessage];
      expect([response.statusCode, await text(response)]).toEqual([status, expect.stringContaining(message)]);
      sending.destroy();
    });

    it('is refused if the heap cannot hold it, alone or with the earlier ones of its commit', async () => {
      const tooLarge = [413, expect.stringContaining('--max-old-space-size')];
      expect(await upload(route, scipDocument('a.ts', occurrences(1_000_000)))).toEqual(tooLarge);
      expect(await upload(route, scipDocument('a.ts', occurrences(600_000)))).toEqual([202, undefined]);
      expect(await upload(route, scipDocument('b.ts', occurrences(600_000)))).toEqual(tooLarge);
    });

    it('is refused if a range has millions of numbers', async () => {
      const index = scipDocument('a.ts', field(2, field(1, Buffer.alloc(MIB))));
      expect(await upload(route, index)).toEqual([400, expect.stringContaining('not a SCIP index')]);
    });
  });
}
