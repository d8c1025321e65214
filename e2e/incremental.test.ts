import { expect, it } from '@jest/globals';
import { GitRepository } from '@portolan/testing';
import * as fc from 'fast-check';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dumpIndex, onEachProfile } from './support/index.js';

const MODULES = ['alpha', 'beta', 'gamma', 'index'];
const NAMES = ['parse', 'render', 'store'];
const QUERIES = ['parse', 'render the report', 'keeps a record'];

const place = fc.record({ module: fc.constantFrom(...MODULES), extension: fc.constantFrom('ts', 'py') });
const contents = fc.record({
  defines: fc.subarray(NAMES, { minLength: 1 }),
  from: fc.constantFrom(...MODULES),
  imports: fc.constantFrom(...NAMES),
  reExports: fc.boolean(),
  padding: fc.nat(2),
});
const change = fc.oneof(
  { weight: 5, arbitrary: fc.record({ type: fc.constant('write' as const), place, contents }) },
  { weight: 1, arbitrary: fc.record({ type: fc.constant('delete' as const), place }) },
  {
    weight: 2,
    arbitrary: fc.record({ type: fc.constant('rename' as const), place, to: fc.constantFrom(...MODULES) }),
  },
);
const commits = fc.array(
  fc.record({ forcePush: fc.nat(3), changes: fc.array(change, { minLength: 1, maxLength: 4 }) }),
  { minLength: 5, maxLength: 7 },
);

type Contents = typeof contents extends fc.Arbitrary<infer Value> ? Value : never;

function sourceOf(extension: string, { defines, from, imports, reExports, padding }: Contents): string {
  const lines =
    extension === 'ts'
      ? [
          `import { ${imports} as borrowed } from './${from}';`,
          reExports ? `export * from './${from}';` : '',
          ...defines.map(
            (name) => `/** Will ${name} the report. */\nexport function ${name}() {\n  return borrowed();\n}`,
          ),
        ]
      : [
          `from ${from} import ${imports} as borrowed`,
          reExports ? `from ${from} import *` : '',
          ...defines.map(
            (name) => `def ${name}():\n    """Keeps a ${name} record."""\n    return borrowed()`,
          ),
        ];
  return `${'\n'.repeat(padding)}${lines.join('\n')}\n`;
}

onEachProfile((portolan) => {
  it('equals a clean index after random edits, renames, deletions and force pushes', async () => {
    let round = 0;
    let edges = 0;
    const property = fc.property(commits, async (history) => {
      const [incremental, clean] = [`incremental${round}`, `clean${round++}`];
      const seed: Contents = {
        defines: ['parse', 'store'],
        from: 'index',
        imports: 'parse',
        reExports: false,
        padding: 0,
      };
      const repository = new GitRepository(
        Object.fromEntries(
          ['alpha.ts', 'index.ts', 'beta.py', 'index.py'].map((path) => [
            path,
            sourceOf(path.slice(-2), seed),
          ]),
        ),
      );
      await portolan().addSource(incremental, repository.path);

      for (const { forcePush, changes } of history) {
        if (forcePush === 3 && repository.git('rev-list', '--count', 'HEAD') !== '1') {
          repository.git('reset', '--hard', 'HEAD~1');
          repository.git('reflog', 'expire', '--expire=now', '--all');
          repository.git('prune', '--expire=now');
        }
        for (const step of changes) {
          const path = `${step.place.module}.${step.place.extension}`;
          const file = join(repository.path, path);
          if (step.type === 'write')
            repository.commit({ [path]: sourceOf(step.place.extension, step.contents) });
          else if (!existsSync(file)) continue;
          else if (step.type === 'delete') repository.commit({ [path]: null });
          else
            repository.commit({ [path]: null, [`${step.to}.${step.place.extension}`]: readFileSync(file) });
        }
        await portolan().sync(incremental);
      }

      await portolan().addSource(clean, repository.path);
      expect(await dumpIndex(portolan(), incremental, QUERIES)).toEqual(
        await dumpIndex(portolan(), clean, QUERIES),
      );
      edges += (await portolan().calls(clean)).length;
    });
    await fc.assert(property, { seed: 20, numRuns: 6, endOnFailure: true });
    expect(edges).toBeGreaterThan(10);
  });

  it('keeps callers when only a comment changes, and links a name that arrives later', async () => {
    const repository = new GitRepository({
      'a.ts': "import { early, late } from './b';\nexport function run() {\n  early();\n  late();\n}\n",
      'b.ts': 'export function early() {}\n',
    });
    const targets = async () =>
      (await portolan().calls('late')).map(({ toName, toLine }) => `${toName}:${toLine}`);
    await portolan().addSource('late', repository.path);
    expect(await targets()).toEqual(['early:1']);

    repository.commit({ 'b.ts': '// A note.\n\nexport function early() {}\n' });
    await portolan().sync('late');
    expect(await targets()).toEqual(['early:3']);

    repository.commit({ 'b.ts': 'export function early() {}\nexport function late() {}\n' });
    await portolan().sync('late');
    expect(await targets()).toEqual(['early:1', 'late:2']);
  });

  it('counts and skips files as a clean index does, through changes of every kind', async () => {
    const repository = new GitRepository({
      'src/a.py': 'def a(): pass\n',
      'src/b.py': 'b = 1\n',
      'top.py': '',
    });
    await portolan().addSource('patched', repository.path, { root: 'src' });
    const steps: Record<string, string | null>[] = [
      { 'src/logo.png': 'x', 'src/deep/c.py': 'def c(): pass\n', 'top.py': 'def top(): pass\n' },
      { 'src/deep/.portolanignore': 'c.py\nd.py\n' },
      { 'src/deep/d.py': 'd = 1\n', 'src/b.py': null, 'src/a.py': '\0\0binary' },
      { 'src/a.py': 'def a(): pass\n', 'src/logo.png': null },
    ];
    for (const [step, changes] of steps.entries()) {
      repository.commit(changes);
      const statuses = [
        await portolan().sync('patched'),
        await portolan().addSource(`whole${step}`, repository.path, { root: 'src' }),
      ].map(({ files, symbols, chunks, skipped, skippedCount, model }) => ({
        files,
        symbols,
        chunks,
        skipped,
        skippedCount,
        model,
      }));
      expect(statuses[0]).toEqual(statuses[1]);
    }
    repository.commit({ 'src/a.py': null, 'src/deep/c.py': null, 'src/deep/d.py': null });
    await portolan().sync('patched');
    repository.commit({ 'src/deep/.portolanignore': null });
    await expect(portolan().sync('patched')).rejects.toThrow('is not a folder');
  });

  it('gives a large document its terms and vectors, as the small ones beside it', async () => {
    const filler = Array.from(
      { length: 1600 },
      (_, at) => `## Part ${at}\n\n${'Nothing new here. '.repeat(12)}\n`,
    );
    const repository = new GitRepository({
      'large.md': `${filler.join('\n')}\n## Invoices\n\nThe customer pays the bill with money.\n`,
      'small.md': '# Weather\n\nRain and snow.\n',
    });
    const { job, model } = await portolan().addSource('large', repository.path);
    expect(job?.progress).toEqual({ total: 2, parsed: 2, embedded: 2 });
    expect(model).not.toBeNull();
    type Hits = { hits: { id: string; explain: object }[] };
    const { hits } = await portolan().tool<Hits>('search', {
      source: 'large',
      query: 'customer money',
      explain: true,
    });
    expect(hits[0]?.id).toBe('large.md#Invoices');
    expect(Object.keys(hits[0]?.explain ?? {})).toEqual(expect.arrayContaining(['chunk', 'vector']));
  });

  it('works only on the files that changed', async () => {
    const repository = new GitRepository({ 'a.py': 'a = 1\n', 'b.py': 'b = 1\n', 'c.py': 'c = 1\n' });
    expect((await portolan().addSource('costs', repository.path)).job?.progress.parsed).toBe(3);
    expect((await portolan().sync('costs')).job?.progress.parsed).toBe(0);
    repository.commit({ 'b.py': 'b = 2\n' });
    expect((await portolan().sync('costs')).job?.progress).toEqual({ total: 1, parsed: 1, embedded: 1 });
  });
});
