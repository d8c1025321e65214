import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { beforeAll, describe, expect, it } from '@jest/globals';
import { GitRepository, scratchFolder, writeFiles } from '@portolan/testing';
import { join } from 'node:path';
import { Client, onEachProfile } from './support/index.js';

const PRICES = `export function addTax(net: number) {
  return net * 1.2;
}
export function discount(net: number) {
  return net - 1;
}
function forgotten() {}
`;
const SERVER = `import express from 'express';
import { Cart } from './cart';
export function showTotal() {
  return new Cart().total();
}
const router = express.Router();
router.get('/carts/:id/total', showTotal);
router.delete('/carts/:id', () => {});
express().use('/api', router);
`;
const SHOP = {
  'package.json': '{"name":"shop","main":"src/index.ts"}',
  'README.md': '# Shop\n\nSells things.\n',
  'openapi.yaml':
    'openapi: 3.0.0\npaths:\n  /api/carts/{cart}/total:\n    get: {}\n  /api/orders:\n    post: {}\n',
  'src/index.ts': "export { addTax, discount } from './prices';\n",
  'src/prices.ts': PRICES,
  'src/cart.ts': `import { addTax } from './prices';
export interface Priced {
  total(): number;
}
export class Cart implements Priced {
  total() {
    return addTax(1);
  }
}
export const totalOf = (thing) => thing.total();
`,
  'src/server.ts': SERVER,
  'go.mod': 'module example.com/shop\n',
  'till/coins.go': 'package till\n\nconst Coins = 1\n',
  'till/notes.go': 'package till\n\nconst Notes = 2\n',
  'jvm/Bank.java': 'package com.shop;\npublic class Bank {}\n',
  'jvm/Vault.java': 'package com.shop;\npublic class Vault {}\n',
  'test/cart.test.ts': `import { Cart } from '../src/cart';
function testCart() {
  new Cart().total();
}
function testAddTax() {}
`,
};
const WEB = {
  'job.py': 'from kit.core import used\n\ndef run():\n    used()\n',
  'main.go': 'package main\n\nimport "example.com/shop/till"\n\nvar Cash = till.Coins\n',
  'Teller.java': 'import com.shop.Bank;\npublic class Teller { public Bank bank; }\n',
  'page.ts': `import { addTax, discount } from 'shop';
export const price = () => addTax(2);
export const offer = () => discount(2);
export const load = (id) => fetch(\`/api/carts/\${id}/total\`);
export const empty = (id) => fetch(\`/api/carts/\${id}\`, { method: 'DELETE' });
export const stray = () => fetch('/api/wishes');
`,
};

interface Item {
  source: string;
  id: string;
  confidence: string;
  note?: string;
}
interface Changes {
  symbols: { change: string; id: string }[];
  breaking: { change: string; name: string }[];
  impact: Item[];
  tests: Item[];
}

const labels = (items: Item[]) => items.map(({ source, id }) => `${source}:${id}`).sort();

/** An index of `src/cart.ts` which knows that `thing.total()` is the method of `Cart`. */
function scipIndex(): Uint8Array {
  const nested = (writer: BinaryWriter, field: number) => writer.tag(field, WireType.LengthDelimited);
  const index = new BinaryWriter();
  nested(nested(nested(index, 1).fork(), 2).fork(), 1)
    .string('checker')
    .join()
    .join();
  nested(nested(index, 2).fork(), 1).string('cart.ts');
  for (const [line, column, roles] of [
    [5, 2, 1],
    [9, 40, 0],
  ] as const) {
    nested(nested(index, 2).fork(), 1)
      .fork()
      .int32(line)
      .int32(column)
      .int32(column + 5)
      .join();
    nested(index, 2).string('Cart#total().').tag(3, WireType.Varint).int32(roles).join();
  }
  return index.join().finish();
}

onEachProfile((portolan) => {
  let shop: GitRepository;
  const related = async (target: string, kind: string, more = {}, client: Client = portolan()) =>
    (await client.tool<{ items: Item[] }>('relations', { source: 'shop', target, kind, ...more })).items;
  const tokenWith = async (scopes: string[], source: string) => {
    const { secret } = await portolan().ok<{ secret: string }>('POST', '/api/v1/tokens', {
      name: `${scopes.join()} ${source}`,
      scopes,
      source,
    });
    return new Client(portolan().url, secret);
  };

  beforeAll(async () => {
    shop = new GitRepository(SHOP);
    shop.git('checkout', '--quiet', '-b', 'safe');
    shop.commit({
      'README.md': '# Shop\n\nSells more things.\n',
      'src/index.ts': "export { addTax } from './prices';\nexport { discount } from './offers';\n",
      'src/prices.ts': `\n\n${PRICES.replace('addTax(net: number)', 'addTax(net: number, rate = 1.2)').replace(/export function discount[^}]*\}\n/, '')}`,
      'src/offers.ts': 'export function discount(net: number) {\n  return net - 1;\n}\n',
    });
    shop.git('checkout', '--quiet', '-b', 'risky', 'main');
    shop.commit({
      'src/index.ts': "export { addTax } from './prices';\n",
      'src/server.ts': SERVER.replace(/router\.delete.*\n/, ''),
    });
    shop.git('checkout', '--quiet', 'main');
    await portolan().addSource('shop', shop.path);
    await portolan().addSource('web', new GitRepository(WEB).path);
  });

  describe('relations', () => {
    it.each([
      ['callers', 'addTax', ['shop:src/cart.ts#Cart.total', 'web:page.ts#price']],
      ['callers', 'showTotal', ['web:page.ts#load']],
      ['callees', 'Cart.total', ['shop:src/prices.ts#addTax']],
      ['references', 'Priced', ['shop:src/cart.ts#Cart']],
      ['implementations', 'Priced.total', ['shop:src/cart.ts#Cart.total']],
      ['imports', 'src/cart.ts', ['shop:src/prices.ts']],
      ['importers', 'src/index.ts', ['web:page.ts']],
      ['importers', 'till/coins.go', ['web:main.go']],
      ['importers', 'till/notes.go', ['web:main.go']],
      ['importers', 'jvm/Bank.java', ['web:Teller.java']],
      ['importers', 'jvm/Vault.java', []],
      ['imports', 'web:main.go', ['shop:till/coins.go', 'shop:till/notes.go']],
      ['imports', 'web:Teller.java', ['shop:jvm/Bank.java']],
      ['callees', 'web:page.ts#price', ['shop:src/prices.ts#addTax']],
      [
        'impact',
        'Cart.total',
        [
          'shop:src/server.ts',
          'shop:src/server.ts#showTotal',
          'shop:test/cart.test.ts#testCart',
          'web:page.ts#load',
        ],
      ],
    ])('%s of %s', async (kind, target, expected) => {
      expect(labels(await related(target, kind))).toEqual(expected);
    });

    it('tells tests that call from tests that share a name, and counts unresolved calls', async () => {
      expect((await related('addTax', 'tests')).map(({ id, note }) => [id, note])).toEqual([
        ['test/cart.test.ts#testCart', 'calls it indirectly'],
        ['test/cart.test.ts#testAddTax', 'name match only'],
      ]);
      expect(await portolan().tool('relations', { target: 'Cart.total', kind: 'callers' })).toMatchObject({
        unresolved: 1,
      });
    });

    it('traces a path through HTTP into another source', async () => {
      expect(await related('load', 'path', { source: undefined, to: 'addTax' })).toMatchObject([
        { id: 'src/server.ts#showTotal', note: 'HTTP GET /api/carts/{id}/total', confidence: 'inferred' },
        { id: 'src/cart.ts#Cart.total' },
        { id: 'src/prices.ts#addTax' },
      ]);
    });

    it('gives read the signatures that a symbol uses from another source', async () => {
      expect(await portolan().text('read', { source: 'web', targets: ['price'], depth: 1 })).toMatch(
        /\nuses:\nshop:src\/prices.ts\n .*addTax\(net: number\) 1-3$/,
      );
    });

    it('shows nothing of a source that the caller may not read', async () => {
      const narrow = await tokenWith(['read'], 'shop');
      const answers = [
        await related('addTax', 'impact', {}, narrow),
        await narrow.tool('analyze', { report: 'routes' }),
        await narrow.tool('changes', { base: 'main', head: 'risky' }),
      ];
      expect(JSON.stringify(answers)).toContain('showTotal');
      expect(JSON.stringify(answers)).not.toMatch(/\bweb\b|page\.ts/);
      for (const target of ['web:page.ts', 'web@main:page.ts'])
        await expect(related(target, 'imports', {}, narrow)).rejects.toThrow('No file, symbol or section');
    });
  });

  describe('changes', () => {
    it('indexes a branch and its parent, and finds an optional parameter and a move harmless', async () => {
      const found = await portolan().tool<Changes>('changes', {
        source: 'shop',
        base: 'safe~1',
        head: 'safe',
      });
      expect(found.symbols.map(({ change, id }) => `${change} ${id}`)).toEqual([
        'changed README.md#Shop',
        'moved src/offers.ts#discount',
        'changed src/prices.ts#addTax',
      ]);
      expect(found.breaking).toEqual([]);
      expect(labels(found.impact)).toEqual(
        expect.arrayContaining(['shop:src/cart.ts#Cart.total', 'web:page.ts#price', 'web:page.ts#load']),
      );
      expect(labels(found.tests)).toEqual(['shop:test/cart.test.ts#testCart']);
    });

    it('reads HEAD~1 and a range as git does in a checkout of the source', async () => {
      const commits = async (args: object) => {
        const { base, head } = await portolan().tool<Record<'base' | 'head', { commit: string }>>(
          'changes',
          args,
        );
        return [base.commit, head.commit];
      };
      const expected = ['main', 'safe'].map((ref) => shop.git('rev-parse', ref).trim());
      expect(await commits({ source: 'shop@safe', base: 'HEAD~1' })).toEqual(expected);
      expect(await commits({ source: 'shop', base: 'main..safe' })).toEqual(expected);
      expect(await commits({ source: 'shop', base: 'risky...safe' })).toEqual(expected);
    });

    it('cites a commit once, and takes a ref or another source in a target', async () => {
      const [main = '', safe = ''] = ['main', 'safe'].map((ref) => shop.git('rev-parse', ref).slice(0, 7));
      expect(await portolan().text('changes', { source: 'shop@safe', base: 'HEAD~1' })).toContain(
        `[shop@safe ${safe}, shop@${main},`,
      );
      const targets = ['shop@safe:discount', 'shop:discount', 'shop@absent:discount'];
      expect(await portolan().text('read', { source: 'web', targets })).toMatch(
        /== shop@safe:src\/offers.ts#discount .*== shop:src\/prices.ts#discount .*shop@absent is not indexed/s,
      );
      await portolan().tool('notes', { action: 'add', source: 'web', target: 'shop:Vault', text: 'Locked.' });
      expect(
        await portolan().tool('notes', { action: 'list', source: 'web', target: 'shop:Vault' }),
      ).toMatchObject({
        notes: [{ source: 'shop', text: 'Locked.' }],
      });
    });

    it('names who a hidden export and a removed route break, whatever the budget', async () => {
      const found = await portolan().tool<Changes>('changes', {
        source: 'shop@risky',
        base: 'main',
        budget: 40,
      });
      expect(found.breaking).toMatchObject([
        { change: 'hidden', name: 'npm:shop#discount' },
        { change: 'route', name: 'DELETE /api/carts/{id}' },
      ]);
      expect(labels(found.impact)).toEqual(['web:page.ts#empty', 'web:page.ts#offer']);
    });

    it('finds a move behind a package breaking for a source that imports the old module', async () => {
      const core = 'def used():\n    return 1\n\ndef offered():\n    return 2\n';
      const kit = new GitRepository({
        'pyproject.toml': '[project]\nname = "kit"\n',
        'kit/__init__.py': 'from .core import offered, used\n',
        'kit/core.py': core,
      });
      kit.git('mv', 'kit/core.py', 'kit/parts.py');
      kit.commit({ 'kit/__init__.py': 'from .parts import offered, used\n' });
      await portolan().addSource('kit', kit.path);
      const found = await portolan().tool<Changes>('changes', { source: 'kit', base: 'HEAD~1' });
      expect(found.breaking).toMatchObject([{ change: 'moved', name: 'pypi:kit#core.used' }]);
      expect(labels(found.impact)).toEqual(['web:job.py#run']);
    });

    it('gates CI and writes Markdown', async () => {
      const gate = (head: string) =>
        portolan().cli([
          'changes',
          'main',
          head,
          '--source',
          'shop',
          '--format',
          'markdown',
          '--fail-on',
          'breaking',
        ]);
      const { code, stdout } = await gate('risky');
      expect([code, (await gate('safe')).code]).toEqual([1, 0]);
      expect(stdout).toMatch(/^### `shop` from .*2 breaking\n\n#### Breaking \(2\)\n\n- `npm:shop#discount`/);
    });

    it.each([
      [{ base: 'main' }, /needs source.*shop, web/],
      [{ source: 'shop', base: 'mian' }, /"mian" was not found/],
      [{ source: 'shop', base: 'HEAD~9' }, /no ancestor ~9/],
    ])('explains %j', async (args, message) => {
      expect((await portolan().request('POST', '/api/v1/tools/changes', args)).body.error.message).toMatch(
        message,
      );
    });
  });

  it('writes each report', async () => {
    const report = (name: string, more = {}) =>
      portolan().tool('analyze', { source: 'shop', report: name, ...more });
    expect(await report('dead_code')).toMatchObject({
      items: [{ id: 'src/prices.ts#forgotten', confidence: 'likely' }],
    });
    expect(await report('duplicates')).toMatchObject({ groups: [] });
    expect(await report('architecture', { path: 'src' })).toMatchObject({
      style: 'flat',
      folders: [{ folder: 'src', files: 4 }],
    });
    expect((await report('slices')).meta.text).toContain('src/cart.ts');
    expect(await report('routes')).toMatchObject({
      routes: [
        { method: 'DELETE', clients: [{ id: 'page.ts#empty' }] },
        { handler: 'src/server.ts#showTotal' },
      ],
      drift: [
        {
          path: 'openapi.yaml',
          unimplemented: [{ route: '/api/orders' }],
          undocumented: [{ method: 'DELETE' }],
        },
      ],
    });
    expect(await report('routes', { source: 'web' })).toMatchObject({
      unmatched: [{ route: '/api/wishes', line: 6 }],
    });
    expect(await report('routes', { format: 'openapi' })).toMatchObject({
      openapi: { paths: { '/api/carts/{id}': { delete: {} } } },
    });
  });

  it("uses a compiler's edges for their commit alone, whenever they arrive", async () => {
    const folder = scratchFolder();
    writeFiles(folder, { 'index.scip': scipIndex() });
    const upload = (commit: string) =>
      portolan().cli([
        'scip',
        'shop',
        join(folder, 'index.scip'),
        '--commit',
        commit,
        '--root',
        'src',
        '--wait',
      ]);
    const usesCompiler = async (source = 'shop') =>
      labels(await related('Cart.total', 'callers', { source })).includes('shop:src/cart.ts#totalOf');
    const own = await portolan().calls('shop');
    const first = shop.git('rev-parse', 'HEAD');

    expect((await upload(first)).stdout).toContain('1 files have the edges of a SCIP index from checker');
    expect((await portolan().status('shop')).scip).toMatchObject({ tools: ['checker'], files: 1, unused: 0 });
    await portolan().ok('POST', '/api/v1/admin/rebuild', { projections: ['graph'], wait: true });
    expect(await usesCompiler()).toBe(true);
    expect(await related('Cart.total', 'callees')).toEqual([]);

    shop.commit({ 'README.md': '# Shop\n' });
    expect((await portolan().sync('shop')).scip).toBeUndefined();
    expect(await portolan().calls('shop')).toEqual(own);
    expect([await usesCompiler(), await usesCompiler(`shop@${first}`)]).toEqual([false, true]);

    const next = shop.commit({ 'README.md': '# Store\n' });
    const post = async ({ url, token }: Client, body: Uint8Array) =>
      (
        await fetch(`${url}/api/v1/sources/shop/scip?commit=${next}&root=src`, {
          method: 'POST',
          headers: { authorization: `Bearer ${token}` },
          body: Buffer.from(body),
        })
      ).status;
    const ci = await tokenWith(['sync'], 'shop');
    const reader = await tokenWith(['read', 'notes'], 'shop');
    expect([
      await post(reader, scipIndex()),
      await post(ci, scipIndex()),
      await post(ci, scipIndex().slice(0, -9)),
    ]).toEqual([403, 202, 400]);
    await portolan().sync('shop');
    expect(await usesCompiler()).toBe(true);
  });
});
