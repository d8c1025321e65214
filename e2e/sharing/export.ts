import { beforeAll, describe, expect, it } from '@jest/globals';
import { GitRepository, htmlPage, scratchFolder, type LocalSite } from '@portolan/testing';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Portolan } from '../support/index.js';

const SECRET = `ghp_${'a1B2c3'.repeat(6)}`;

/** As the first release wrote it. */
const FORMAT_1 = `{"format":"portolan-snapshot","version":1,"release":"0.1.0","name":"shop","origin":"a local folder","ref":"HEAD","commit":"4f1c2ab","options":{},"warnings":[],"files":2}
{"path":"lib.py","text":"def pay(): return 1","sha256":"5635dc29b1355adef756fdabde5348ecb9eb2da391f4942e1e8bbe66f2e43d0e"}
{"path":"logo.png","skipped":"binary"}
{"sha256":"82023cc4320a1e3b9402d6aa3116d96cc29a7592aee77bf55a6b8f1bfe136437"}
`;

/** One from each profile that has run. */
const siteExports: Buffer[] = [];

export function exportCases(portolan: () => Portolan, host: () => LocalSite): void {
  describe('export and import', () => {
    const cwd = scratchFolder();
    const cli = (...args: string[]) => portolan().cli(args, { cwd });
    const upload = (bytes: Uint8Array, name: string) =>
      fetch(`${portolan().url}/api/v1/admin/import?wait=true&name=${name}`, {
        method: 'POST',
        headers: { authorization: `Bearer ${portolan().token}` },
        body: new Uint8Array(bytes),
      });

    beforeAll(async () => {
      const repository = new GitRepository({
        'lib.py': `TOKEN = "${SECRET}"\n\ndef pay():\n    charge()\n\ndef charge():\n    pass\n`,
        'old.py': 'def refund():\n    pass\n',
        'logo.png': new Uint8Array([0, 1]),
      });
      repository.git('tag', 'v1.0');
      repository.commit({ 'old.py': null });
      repository.git('tag', 'v2.0');
      await portolan().addSource('lent', repository.path, { ref: 'v2.0', refs: ['v1.0'] });
      await portolan().tool('notes', {
        source: 'lent',
        action: 'add',
        target: 'pay',
        text: 'A private remark',
      });
      expect(await cli('export', 'lent')).toMatchObject({ code: 0 });
      expect(await cli('export', 'lent@v1.0', 'old.portolan')).toMatchObject({ code: 0 });
      rmSync(repository.path, { recursive: true });
    });

    it('serves the same snapshot without its origin, and takes more versions as refs', async () => {
      const content = gunzipSync(readFileSync(join(cwd, 'lent.portolan'))).toString();
      for (const kept of [SECRET, 'private remark', 'portolan-test-']) expect(content).not.toContain(kept);

      expect(await cli('import', 'lent.portolan', '--name', 'borrowed')).toMatchObject({ code: 0 });
      const { commit, files, symbols, skipped } = await portolan().status('lent');
      expect(await portolan().sync('borrowed')).toMatchObject({
        kind: 'import',
        state: 'ready',
        commit,
        files,
        symbols,
        skipped,
      });
      expect(await portolan().calls('borrowed')).toEqual(await portolan().calls('lent'));
      expect(await portolan().text('search', { source: 'borrowed', query: 'charge' })).toContain('lib.py');

      expect((await upload(readFileSync(join(cwd, 'old.portolan')), 'borrowed')).status).toBe(200);
      expect(await portolan().tool('check', { source: 'borrowed', names: ['refund'] })).toMatchObject({
        items: [{ status: 'removed', lastVersion: 'v1.0' }],
      });
      await expect(portolan().sync('borrowed', 'v3.0')).rejects.toThrow('has no origin');
    });

    it("keeps a site's URLs, in a file that is the same from either profile and opens on the other", async () => {
      Object.assign(host().pages, {
        '/tides/': htmlPage('Tides', 'Start here.', ['neap']),
        '/tides/neap': htmlPage('Neap', 'The smallest range.'),
      });
      await portolan().addSource('tides', `${host().url}/tides/`, { kind: 'site', requestsPerSecond: 1000 });
      await cli('export', 'tides');
      const own = readFileSync(join(cwd, 'tides.portolan'));
      siteExports.push(own);
      const [first = own] = siteExports;
      expect(gunzipSync(own).toString()).toBe(gunzipSync(first).toString());

      expect((await upload(first, 'ashore')).status).toBe(200);
      const url = `${host().url}/tides/neap`;
      const { hits } = await portolan().tool<{ hits: object[] }>('search', {
        source: 'ashore',
        query: 'smallest range',
      });
      expect(hits[0]).toMatchObject({ path: 'tides/neap.html', url });
      expect(await portolan().text('read', { source: 'ashore', targets: ['tides/neap.html'] })).toContain(
        url,
      );
      await cli('export', 'ashore');
      expect(gunzipSync(readFileSync(join(cwd, 'ashore.portolan'))).toString()).toContain(url);
    });

    it('opens a file of the first release', async () => {
      expect((await upload(gzipSync(FORMAT_1), 'elder')).status).toBe(200);
      expect(await portolan().status('elder')).toMatchObject({
        files: 1,
        skipped: [{ path: 'logo.png', reason: 'binary' }],
      });
      expect(await portolan().text('read', { source: 'elder', targets: ['pay'] })).toContain('return 1');
    });

    it('refuses damage, and a name that has an origin, and leaves nothing behind', async () => {
      const bytes = readFileSync(join(cwd, 'lent.portolan'));
      writeFileSync(join(cwd, 'cut.portolan'), bytes.subarray(0, -20));
      expect(await cli('import', 'cut.portolan', '--name', 'half')).toMatchObject({
        code: 2,
        stderr: expect.stringContaining('cut short'),
      });
      expect((await portolan().request('GET', '/api/v1/sources/half')).status).toBe(404);
      expect(await (await upload(Buffer.from('plain text'), 'half')).text()).toContain(
        'not a Portolan export',
      );
      expect((await upload(bytes, 'lent')).status).toBe(409);
    });
  });
}
