import { beforeAll, describe, expect, it } from '@jest/globals';
import type { RunStatus, SourceStatus } from '@portolan/core';
import { eventually, freePort, GitRepository, scratchFolder, TcpProxy, writeFiles } from '@portolan/testing';
import { countTokens } from '@portolan/tools';
import iconv from 'iconv-lite';
import { once } from 'node:events';
import { readdirSync, readFileSync, symlinkSync, truncateSync } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { familyMegabytes } from './bench/speed/measure.js';
import { Client, onEachProfile, SHOP } from './support/index.js';
import { connectAgent, ERAS } from './support/mcp-clients.js';

interface Hits {
  hits: { source: string; commit: string; id: string; path: string; startLine: number; endLine: number }[];
}
interface Items {
  items: { id: string; text: string; startLine: number; endLine: number; error?: string }[];
}

onEachProfile(
  (portolan) => {
    const ids = async (args: object) =>
      (await portolan().tool<Hits>('search', args)).hits.map((hit) => hit.id);
    let shop: GitRepository;
    let commit: string;

    beforeAll(async () => {
      shop = new GitRepository(SHOP);
      commit = shop.git('rev-parse', 'HEAD');
      await portolan().addSource('shop', shop.path);
    });

    describe.each(ERAS)('over MCP, with the %s', (era) => {
      it('finds, reads and traces a symbol, naming the commit', async () => {
        const agent = await connectAgent(era, `${portolan().url}/mcp?source=shop`, portolan().token);
        expect(agent.instructions).toContain('search');
        expect((await agent.tools()).map((tool) => tool.name)).toEqual(
          expect.arrayContaining(['search', 'read', 'relations', 'sources']),
        );

        const found = await agent.call('search', { query: 'value added tax' });
        expect(found.text).toContain(`[shop ${commit.slice(0, 7)}]`);
        expect(found.text).toContain('src/tax.ts#addTax');
        expect((await agent.call('read', { targets: ['src/tax.ts#addTax'] })).text).toContain(
          'return net * 1.2;',
        );
        expect((await agent.call('relations', { target: 'addTax', kind: 'callers' })).text).toContain(
          'Cart.total',
        );
        await agent.close();
      });

      it('is told how to correct a call', async () => {
        const agent = await connectAgent(era, `${portolan().url}/mcp`, portolan().token);
        const { text, isError } = await agent.call('search', { q: 'tax', mode: 'fuzzy' });
        expect(isError).toBe(true);
        expect(text).toMatch(
          /query is required.*mode must be one of auto.*Unknown argument "q".*Example: \{"query"/,
        );
        await agent.close();
      });

      it('lists only the tools that the URL picks', async () => {
        const agent = await connectAgent(era, `${portolan().url}/mcp?tools=read,search`, portolan().token);
        expect((await agent.tools()).map((tool) => tool.name)).toEqual(['search', 'read']);
        expect(await agent.call('sources', {})).toEqual({
          isError: true,
          text: 'Unknown tool "sources". Tools: search, read.',
        });
        await agent.close();
      });
    });

    it('carries on for both clients when the server restarts between two calls', async () => {
      const agents = await Promise.all(
        ERAS.map((era) => connectAgent(era, `${portolan().url}/mcp`, portolan().token)),
      );
      const ask = () =>
        Promise.all(agents.map((agent) => agent.call('read', { source: 'shop', targets: ['with_backoff'] })));
      const before = await ask();
      expect(before[0]?.text).toContain('return action()');
      await portolan().restart();
      expect(await ask()).toEqual(before);
      await Promise.all(agents.map((agent) => agent.close()));
    });

    it('reports status and call edges as the contract has them', async () => {
      expect(await portolan().status('shop')).toMatchObject({
        state: 'ready',
        commit,
        files: 6,
        skipped: [],
        model: expect.any(String),
      });
      expect(await portolan().calls('shop')).toEqual([
        {
          path: 'mail/outbox.py',
          line: 6,
          toPath: 'mail/retry.py',
          toLine: 1,
          toName: 'with_backoff',
          confidence: 'exact',
        },
        {
          path: 'src/cart.ts',
          line: 9,
          toPath: 'src/tax.ts',
          toLine: 2,
          toName: 'addTax',
          confidence: 'exact',
        },
      ]);
    });

    it('keeps the text within any budget, and says when it is cut', async () => {
      for (const budget of [20, 45, 70]) {
        const { meta } = await portolan().tool('read', {
          source: 'shop',
          targets: ['src/cart.ts', 'README.md'],
          view: 'full',
          budget,
        });
        expect(countTokens(meta.text)).toBe(meta.tokens);
        expect(meta.tokens).toBeLessThanOrEqual(budget);
        expect(meta.truncated).toBe(true);
      }
    });

    it('shows the tree of a source', async () => {
      expect(await portolan().text('sources', { action: 'tree', source: 'shop' })).toBe(
        `[shop ${commit.slice(0, 7)}]\n./ README.md\n mail/ __init__.py outbox.py retry.py\n src/ cart.ts tax.ts`,
      );
    });

    it('keeps branches, tags and commits apart, and follows a commit that CI reports', async () => {
      const repository = new GitRepository({ 'a.py': 'def first(): pass\n' });
      repository.git('tag', 'v1');
      repository.git('checkout', '-qb', 'feature/x');
      repository.commit({ 'a.py': 'def on_branch(): pass\n' });
      repository.git('checkout', '-q', 'main');
      await portolan().addSource('refs', repository.path);
      const symbols = (source: string) => ids({ source, mode: 'symbol', query: '*' });

      const unknown = await portolan().request('POST', '/api/v1/tools/search', {
        source: 'refs@feature/x',
        query: 'a',
      });
      expect([unknown.status, unknown.body.error.message]).toEqual([
        404,
        expect.stringContaining('refs@feature/x is not indexed. Indexed refs: main.'),
      ]);
      await portolan().tool('sources', { action: 'sync', source: 'refs@feature/x' });
      await portolan().sync('refs', 'v1');
      const merged = repository.commit({ 'a.py': 'def merged(): pass\n' });
      expect((await portolan().sync('refs', merged)).commit).toBe(merged);

      expect(await symbols('refs')).toEqual(['a.py#merged']);
      expect(await symbols('REFS@main')).toEqual(['a.py#merged']);
      expect(await symbols(`refs@${merged.slice(0, 8)}`)).toEqual(['a.py#merged']);
      expect(await symbols('refs@feature/x')).toEqual(['a.py#on_branch']);
      expect(await symbols('refs@v1')).toEqual(['a.py#first']);
    });

    it('indexes a plain folder as it is on disk, in the background', async () => {
      const folder = scratchFolder({ 'notes.txt': 'the harbour closes at dusk\n' });
      const started = await portolan().request<{ jobId: number }>('POST', '/api/v1/sources', {
        name: 'folder',
        location: folder,
      });
      expect(started.status).toBe(202);
      await eventually(async () =>
        expect(await portolan().ok<RunStatus>('GET', `/api/v1/jobs/${started.body.jobId}`)).toMatchObject({
          state: 'done',
        }),
      );
      writeFiles(folder, { 'more.txt': 'the harbour opens at dawn\n' });
      await portolan().sync('folder');
      expect(
        (
          await portolan().tool<Hits>('search', { source: 'folder', mode: 'text', query: 'harbour' })
        ).hits.map((hit) => hit.path),
      ).toEqual(['more.txt', 'notes.txt']);

      await portolan().ok('DELETE', '/api/v1/sources/folder');
      expect(await ids({ mode: 'text', query: 'harbour' })).toEqual([]);
    });

    it('keeps the last snapshot when a sync fails, and says that it may be stale', async () => {
      const repository = new GitRepository({ 'a.py': 'def kept(): pass\n' });
      repository.git('branch', 'release');
      await portolan().addSource('stale', repository.path, { ref: 'release' });
      repository.git('branch', '-D', 'release');
      const failed = await portolan().request('POST', '/api/v1/sources/stale/sync', { wait: true });
      expect([failed.status, failed.body.error.message]).toEqual([
        422,
        expect.stringContaining('"release" was not found'),
      ]);

      const answer = await portolan().tool<Items>('read', { source: 'stale', targets: ['kept'] });
      expect(answer.items[0]?.text).toContain('def kept');
      expect(answer.meta.warnings).toEqual([expect.stringContaining('stale may be stale')]);
    });

    it('lets a corrected request replace a source whose first index failed, and no other', async () => {
      const add = (body: object) =>
        portolan().request('POST', '/api/v1/sources', {
          name: 'retry',
          location: shop.path,
          wait: true,
          ...body,
        });
      expect((await add({ root: 'nowhere' })).body.error.message).toContain('"nowhere" is not a folder');
      expect((await add({ root: 'mail' })).status).toBe(200);
      expect(await ids({ source: 'retry', mode: 'path', query: '*.py' })).toContain('mail/retry.py');
      expect((await add({})).status).toBe(409);
    });

    describe('awkward files', () => {
      const python =
        '# → 😀\ndef greet():\n    """Says こんにちは to everyone who comes through the door of our small shop, 今日は良い天気ですね."""\n';
      const japanese = python.replace('→ 😀', '挨拶をする関数です');
      const french = '# Café, crème brûlée, à la française\ndef servir():\n    pass\n';
      const long = (functions: number) =>
        Array.from(
          { length: functions },
          (_, index) => `export function f${index}(value: number) {\n  return value + ${index};\n}\n`,
        ).join('');
      let status: SourceStatus;
      const read = async (target: string) =>
        (await portolan().tool<Items>('read', { source: 'awkward', targets: [target] })).items[0];

      beforeAll(async () => {
        const repository = new GitRepository({ 'src/coverage/report.ts': 'export function report() {}\n' });
        symlinkSync('..', join(repository.path, 'src/loop'));
        repository.commit({
          '.gitignore': '/coverage\n',
          'coverage/out.ts': 'export function ignored() {}\n',
          'clean.py': python,
          'crlf.py': python.replaceAll('\n', '\r\n'),
          'bom.py': `\uFEFF${python}`,
          'utf16.py': iconv.encode(python, 'utf16le', { addBOM: true }),
          'sjis.py': iconv.encode(japanese, 'shiftjis'),
          'latin.py': iconv.encode(french, 'windows-1252'),
          'UPPER.PY': python,
          '文档 #1/"quoted" name.ts': '// 用户登录失败处理\nexport function handleLoginFailure() {}\n',
          'big.ts': long(5500),
          'deep.js': `export const depth =\n${'(\n'.repeat(5000)}1\n${')\n'.repeat(5000)};\n`,
          'bundle.js': `${'var a=function(b){return b+1};'.repeat(2000)}\n`,
          'huge.txt': 'a line of words\n'.repeat(140_000),
          'logo.png': Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0, 0),
          'vite.config.js': "export default {\n  base: '/app/',\n  build: { sourcemap: true },\n};\n",
          '.env': 'API_KEY=k9Xw2mQv81Lp\n',
          'app.properties': 'db.user=shop\ndb.password=k9Xw2mQv81Lp\n',
        });
        status = await portolan().addSource('awkward', repository.path);
      });

      it('indexes every tracked file, or lists it with the reason', () => {
        expect(status.skipped).toEqual([
          { path: '.env', reason: expect.stringMatching(/secret/) },
          { path: 'bundle.js', reason: expect.stringMatching(/minified/) },
          { path: 'huge.txt', reason: expect.stringMatching(/size|large/) },
          { path: 'logo.png', reason: expect.stringMatching(/binary/) },
          { path: 'src/loop', reason: expect.stringMatching(/link/) },
        ]);
        expect(status.files).toBe(14);
      });

      it('gives other encodings, line ends and letter case the result of the clean file', async () => {
        const clean = await read('clean.py#greet');
        expect(clean).toMatchObject({ endLine: 3, text: expect.stringContaining('Says こんにちは') });
        for (const path of ['crlf.py', 'bom.py', 'utf16.py', 'UPPER.PY']) {
          expect(await read(`${path}#greet`)).toMatchObject({
            startLine: clean?.startLine,
            endLine: 3,
            text: clean?.text,
          });
        }
        expect((await read('sjis.py'))?.text).toContain('挨拶をする関数です');
        expect((await read('latin.py'))?.text).toContain('crème brûlée');
      });

      it('finds every symbol of a 300 KB file, and outlines an exported object', async () => {
        expect(await read('big.ts#f5499')).toMatchObject({ startLine: 16_498, endLine: 16_500 });
        expect(
          await portolan().text('read', { source: 'awkward', targets: ['vite.config.js'], view: 'outline' }),
        ).toContain('build');
      });

      it('addresses and searches any path and any script', async () => {
        const id = '文档 #1/"quoted" name.ts#handleLoginFailure';
        expect((await ids({ source: 'awkward', query: '登录失败' }))[0]).toBe(id);
        expect((await ids({ source: 'awkward', query: 'login' }))[0]).toBe(id);
        expect((await read(id))?.id).toBe(id);
        expect(await ids({ source: 'awkward', mode: 'path', query: '**/coverage/**' })).toEqual([
          'src/coverage/report.ts',
        ]);
      });

      it('withholds secrets', async () => {
        expect(await ids({ source: 'awkward', mode: 'text', query: 'k9Xw2mQv81Lp' })).toEqual([]);
        expect((await read('app.properties'))?.text).toContain('db.password=REDACTED');
        expect((await read('.env'))?.error).toMatch(/secret/);
      });
    });

    it("keeps a clone URL's token out of answers, logs and files", async () => {
      const unreachable = await TcpProxy.start(`http://127.0.0.1:${await freePort()}`);
      unreachable.cut();
      const location = `${unreachable.url.replace('://', '://deploy:s3cr3t-t0ken@')}team/app.git`;
      const reply = await portolan().request('POST', '/api/v1/sources', {
        name: 'private',
        location,
        wait: true,
      });
      await unreachable.close();
      expect(reply.status).toBe(422);

      const entries = readdirSync(portolan().dataDir, { recursive: true, withFileTypes: true }).filter(
        (entry) => entry.isFile(),
      );
      const stored = entries.map((entry) => readFileSync(join(entry.parentPath, entry.name), 'latin1'));
      const everything = [
        JSON.stringify(reply.body),
        JSON.stringify(await portolan().status('private')),
        portolan().output,
        ...stored,
      ].join('');
      expect(everything).toContain('team/app.git');
      expect(everything.includes('s3cr3t-t0ken')).toBe(false);
      expect(everything.includes(portolan().token)).toBe(false);
    });

    describe('past a limit, with the heap capped', () => {
      it('parses Swift without the gigabytes that optimising its grammar would take', async () => {
        const method = (index: number) =>
          `  func total${index}(of prices: [Int]) -> Int { prices.map { $0 * ${index} }.reduce(0, +) }\n`;
        const source = `struct Till {\n${Array.from({ length: 1500 }, (_, index) => method(index)).join('')}}\n`;
        expect((await portolan().addSource('till', scratchFolder({ 'Till.swift': source }))).symbols).toBe(
          1501,
        );
        const peaks = portolan().processes.map(({ process }) => familyMegabytes(process.child.pid, 'VmHWM'));
        expect(Math.max(...peaks)).toBeLessThan(1600);
      });

      it('refuses a huge body before it has all arrived', async () => {
        const headers = { authorization: `Bearer ${portolan().token}`, 'content-length': String(2 ** 32) };
        const upload = request(`${portolan().url}/api/v1/tools/search`, { method: 'POST', headers });
        upload.on('error', () => undefined).write('{"query":"');
        const [response] = (await once(upload, 'response')) as [IncomingMessage];
        expect([response.statusCode, await text(response)]).toEqual([413, expect.stringContaining('4 MiB')]);
        upload.destroy();
      });

      it.each([
        ['search', { query: 'x'.repeat(2001) }, '2000'],
        ['search', { query: '(a{100}){100}', mode: 'regex' }, '500'],
        ['read', { targets: Array.from({ length: 51 }, () => 'a') }, '50'],
        ['relations', { target: 'addTax', kind: 'impact', depth: 21 }, '20'],
        ['sources', { budget: 1e9 }, '200000'],
      ])('refuses a call to %s, naming the limit', async (tool, args, limit) => {
        const { status, body } = await portolan().request('POST', `/api/v1/tools/${tool}`, {
          source: 'shop',
          ...args,
        });
        expect([status, body.error.message]).toEqual([400, expect.stringContaining(limit)]);
      });

      it('skips a file larger than its memory without reading it, and stops a walk at a hub', async () => {
        const callers = Array.from({ length: 5200 }, (_, index) => `def caller${index}():\n    hub()\n`);
        const folder = scratchFolder({ 'dump.txt': '', 'hub.py': `def hub(): pass\n${callers.join('')}` });
        truncateSync(join(folder, 'dump.txt'), 2 ** 32);
        expect((await portolan().addSource('vast', folder)).skipped).toEqual([
          { path: 'dump.txt', reason: expect.stringMatching(/size|large/) },
        ]);
        const { meta } = await portolan().tool('relations', {
          source: 'vast',
          target: 'hub.py#hub',
          kind: 'callers',
        });
        expect(meta.text).toContain('At least 5000 callers');
        expect(meta.warnings).toEqual([expect.stringContaining('stopped at its limit')]);
      });
    });

    describe('the public port', () => {
      const statusWith = (path: string, headers: Record<string, string>) =>
        new Promise<number | undefined>((resolve, reject) => {
          const all = { authorization: `Bearer ${portolan().token}`, ...headers };
          request(portolan().url + path, { headers: all }, (response) =>
            resolve(response.resume().statusCode),
          )
            .on('error', reject)
            .end();
        });

      it('needs a token everywhere but the health routes', async () => {
        const stranger = new Client(portolan().url, 'wrong');
        for (const path of ['/mcp', '/metrics', '/api/v1/sources', '/api/v1/openapi.json']) {
          expect((await stranger.request('GET', path)).body.error.code).toBe('unauthorized');
        }
        expect(await stranger.ok('GET', '/healthz')).toEqual({ status: 'ok' });
        expect(await stranger.ok('GET', '/readyz')).toEqual({ status: 'ready' });
      });

      it('refuses a foreign Host or Origin', async () => {
        expect(await statusWith('/api/v1/sources', { host: 'rebound.example' })).toBe(403);
        expect(await statusWith('/api/v1/sources', { origin: 'https://other.example' })).toBe(403);
        expect(await statusWith('/api/v1/sources', { origin: portolan().url })).toBe(200);
      });

      it('names the cause of a bad request', async () => {
        const post = async (path: string, body: string) => {
          const response = await fetch(portolan().url + path, {
            method: 'POST',
            body,
            headers: { authorization: `Bearer ${portolan().token}` },
          });
          return [response.status, ((await response.json()) as { error: { message: string } }).error.message];
        };
        expect(await post('/api/v1/sources', '{"name": oops')).toEqual([
          400,
          expect.stringContaining('not valid JSON'),
        ]);
        expect(await post('/api/v1/sources', '{"name":"a b","location":"/tmp"}')).toEqual([
          400,
          expect.stringContaining('name: must be'),
        ]);
        expect(await post('/api/v1/sources', '{"name":"a","location":"/no/such/folder"}')).toEqual([
          400,
          expect.stringContaining('does not exist'),
        ]);
        expect(await post('/api/v1/sources/shop/sync', '{"ref":"--upload-pack=x"}')).toEqual([
          400,
          expect.stringContaining('not a valid ref'),
        ]);
        expect(await post('/api/v1/sources/50%/sync', '{}')).toEqual([
          400,
          expect.stringContaining('not a valid url'),
        ]);
        expect(await post('/api/v1/tools/grep', '{}')).toEqual([
          404,
          expect.stringContaining('Unknown tool "grep"'),
        ]);
        expect(await post('/api/v1/tools/search', '{"query":"a","source":"shpo"}')).toEqual([
          404,
          expect.stringMatching(/Unknown source "shpo".*shop/),
        ]);
        expect(await post('/api/v1/tools/search', '{"query":"a\\u0000"}')).toEqual([
          400,
          expect.stringContaining('NUL'),
        ]);
      });

      it('describes its routes, and counts tool calls', async () => {
        const { paths } = await portolan().ok<{ paths: object }>('GET', '/api/v1/openapi.json');
        expect(Object.keys(paths)).toEqual(
          expect.arrayContaining(['/api/v1/tools/search', '/api/v1/sources/{name}/sync']),
        );
        expect(await portolan().ok('GET', '/metrics')).toMatch(
          /portolan_tool_call_seconds_count\{tool="search",result="ok"\} [1-9]/,
        );
      });
    });
  },
  { NODE_OPTIONS: '--max-old-space-size=256' },
);
