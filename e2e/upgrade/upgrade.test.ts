import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { eventually, removeScratch, scratchFolder } from '@portolan/testing';
import { join } from 'node:path';
import { Client, dumpIndex, Portolan, PROFILES, type Profile } from '../support/index.js';
import { Release, type Dialect } from './release.js';

const FIRST = new Release('a0f8732');
const [MAIN, DISCOUNT] = [
  '7b7c8a3a90dcfbb7697827ef2439673ffdfc3ee4',
  '683dc95fe86187b84eff993326b78b051ce5739b',
];
const TOTAL_DUE = 'def total_due(cart):\n    """Adds up the invoice."""\n    return sum(cart)';
const NOTE = {
  id: 1,
  target: 'billing.py#total_due',
  text: 'Rounds per line – as the invoices do.',
  author: 'admin',
};

afterAll(removeScratch);

describe.each(PROFILES)('%s', (profile) => {
  describe.each([
    ['the stores of the first release', openStores],
    ["its backup of the other profile's", restoreBackup],
  ])('%s', (_name, open) => {
    let portolan: Portolan;
    let dialect: Dialect;
    beforeAll(async () => {
      [portolan, dialect] = await open(profile);
    });
    afterAll(() => portolan.stop());

    it('answers as that release did, without the origin', async () => {
      // The first query sets off the refill of any index that the fixtures lack.
      await eventually(() => expectMainBranch(portolan, 'shop'));
      await expectWhole(portolan, dialect);
    });

    it('equals a clean index after a sync, and follows a new commit', async () => {
      const repository = FIRST.repository();
      await portolan.ok('PATCH', '/api/v1/sources/shop', { location: repository.path, wait: true });
      await portolan.sync('shop');
      await portolan.sync('shop', 'discount');
      await expectWhole(portolan, dialect);

      const commit = repository.commit({ 'billing.py': `${TOTAL_DUE} + 1\n` }, 'Add a fee');
      expect(await portolan.sync('shop')).toMatchObject({ commit });
      expect(await portolan.tool('notes', { action: 'list', source: 'shop' })).toMatchObject({
        notes: [{ ...NOTE, stale: true }],
      });
      await portolan.tool('notes', { action: 'delete', id: NOTE.id, source: 'shop' });
      await portolan.addSource('clean', repository.path);
      const dump = (source: string) => dumpIndex(portolan, source, ['payment']);
      expect(await dump('shop')).toEqual(await dump('clean'));
    });

    if (open === openStores)
      it('imports its export', async () => {
        const imported = await portolan.cli(['import', FIRST.path('shop.portolan'), '--name', 'copy']);
        expect(imported).toMatchObject({ code: 0 });
        await expectMainBranch(portolan, 'copy');
        await portolan.sync('copy');
        await expectMainBranch(portolan, 'copy');
      });
  });
});

async function openStores(profile: Profile): Promise<[Portolan, Dialect]> {
  const settings = profile === 'team' ? { PORTOLAN_SECRET_KEY: FIRST.secretKey } : {};
  const portolan = await Portolan.start(profile, settings, (unstarted) => FIRST.leaveDataFor(unstarted));
  return [portolan, profile === 'team' ? 'postgres' : 'sqlite'];
}

async function restoreBackup(profile: Profile): Promise<[Portolan, Dialect]> {
  const dialect = profile === 'team' ? 'sqlite' : 'postgres';
  const portolan = await Portolan.start(profile);
  const keyFile = join(scratchFolder({ key: FIRST.secretKey }), 'key');
  const restored = await portolan.cli(['restore', FIRST.path(`${dialect}.backup`), '--key-file', keyFile]);
  if (restored.code === 0) return [portolan, dialect];
  await portolan.stop();
  throw new Error(restored.stderr);
}

async function expectWhole(admin: Client, dialect: Dialect): Promise<void> {
  const tokens = FIRST.tokens(dialect);
  const [reviewer, visitor] = [new Client(admin.url, tokens.reviewer), new Client(admin.url, tokens.visitor)];
  await expectMainBranch(reviewer, 'shop');
  expect(await reviewer.status('shop@discount')).toMatchObject({ commit: DISCOUNT, files: 4 });
  expect(await callersOf(reviewer, 'shop@discount')).toEqual(['checkout.py#pay', 'sale.py#halve']);
  expect(await reviewer.tool('history', { source: 'shop@discount' })).toMatchObject({
    commits: ['Halve the price', 'Take payment', 'Add billing'].map((subject) => ({ subject })),
  });
  expect(await reviewer.tool('notes', { action: 'list', source: 'shop' })).toMatchObject({
    notes: [{ ...NOTE, stale: false }],
  });

  expect(await visitor.ok('GET', '/api/v1/sources')).toEqual({ sources: [] });
  const signIn = await fetch(`${admin.url}/api/v1/session`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ name: 'reviewer', password: 'a test password' }),
  });
  expect(await signIn.json()).toMatchObject({ user: { name: 'reviewer', role: 'member' } });
  expect(await admin.ok('GET', '/api/v1/sources/shop/webhook')).toMatchObject({
    secret: 'the-secret-of-the-webhook',
  });
}

async function expectMainBranch(client: Client, source: string): Promise<void> {
  expect(await client.status(source)).toMatchObject({
    state: 'ready',
    commit: MAIN,
    files: 3,
    skipped: [{ path: 'logo.png', reason: 'binary' }],
    model: expect.any(String),
  });
  expect(await client.tool('read', { source, targets: ['total_due', 'README.md#Shop/Café'] })).toMatchObject({
    items: [
      { id: 'billing.py#total_due', startLine: 1, endLine: 3, text: TOTAL_DUE },
      { startLine: 3, text: expect.stringContaining('The checkout takes payment.') },
    ],
  });
  for (const [query, warnings] of [
    ['adds up the invoice', []],
    ['receipt', [expect.stringContaining('nearest in meaning')]],
  ]) {
    const { hits, meta } = await client.tool<{ hits: { path: string }[] }>('search', { source, query });
    expect([hits[0]?.path, meta.warnings]).toEqual(['billing.py', warnings]);
  }
  expect(await callersOf(client, source)).toEqual(['checkout.py#pay']);
  expect(await client.calls(source)).toMatchObject([
    { path: 'checkout.py', line: 5, toPath: 'billing.py', toName: 'total_due', confidence: 'exact' },
  ]);
}

async function callersOf(client: Client, source: string): Promise<string[]> {
  const args = { source, target: 'total_due', kind: 'callers' };
  return (await client.tool<{ items: { id: string }[] }>('relations', args)).items.map(({ id }) => id).sort();
}
