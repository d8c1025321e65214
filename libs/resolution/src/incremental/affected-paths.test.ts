import { describe, expect, it } from '@jest/globals';
import * as fc from 'fast-check';
import { checkSyncs, fileEdits, IncrementalIndex, sourceEdits, type Edit } from '../test/incremental.js';
import { splitFiles } from '../test/project.js';

describe('affectedPaths', () => {
  const shop = splitFiles(`
    // @file cart.ts
    export class Cart { pay() {} }
    export class Gift { pay() {} }
    export function open() { const made = new Cart(); return made; }
    // @file caller.ts
    import { open } from './cart';
    open();
    // @file payer.ts
    import { open, close } from './cart';
    open().pay();
    close();
  `);
  const edited = (from: string, to: string): Map<string, string> =>
    new Map(shop).set('cart.ts', shop.get('cart.ts')?.replace(from, to) ?? '');

  it.each([
    ['a comment', 'export class Cart', '// A cart.\n\nexport class Cart'],
    [
      'a body',
      'const made',
      'const unused = [new Gift()].map((gift) => gift); function helper() {} const made',
    ],
    ['a name that nobody asked for', 'export class Gift', 'export class Bag { pay() {} }\nexport class Gift'],
    ['a result that nobody infers', 'pay() {}', 'pay() { return new Gift(); }'],
  ])('leaves importers alone when only %s changes', async (_what, from, to) => {
    const index = new IncrementalIndex();
    await index.sync(shop);
    expect(await index.sync(edited(from, to))).toEqual([]);
    expect(index.callees('payer.ts')).toEqual(['cart.ts#open', 'cart.ts#Cart.pay']);
  });

  it('revisits only the importers that inferred a result which changed', async () => {
    const index = new IncrementalIndex();
    await index.sync(shop);
    expect(await index.sync(edited('new Cart', 'new Gift'))).toEqual(['payer.ts']);
    expect(index.callees('payer.ts')).toEqual(['cart.ts#open', 'cart.ts#Gift.pay']);
  });

  it('adds an edge when a later commit supplies the missing name', async () => {
    const index = new IncrementalIndex();
    await index.sync(shop);
    const supplied = edited('export class Gift', 'export function close() {}\nexport class Gift');
    expect(await index.sync(supplied)).toEqual(['payer.ts']);
    expect(index.callees('payer.ts')).toContain('cart.ts#close');
  });

  it('revisits a file whose inferred value a new name of another file now hides', async () => {
    const files = splitFiles(`
      # @file base.py
      class Made:
        def run(self): pass
      # @file maker.py
      from base import *
      def make(): return Made()
      # @file user.py
      from maker import make
      make().run()
    `);
    const index = new IncrementalIndex();
    await index.sync(files);
    expect(index.callees('user.py')).toContain('base.py#Made.run');
    const hiding = `${files.get('maker.py') ?? ''}\nclass Made:\n  def run(self): pass\n`;
    await index.sync(new Map(files).set('maker.py', hiding));
    expect(index.callees('user.py')).toContain('maker.py#Made.run');
  });

  it.each([
    ['package.json', '{"name":"shop","version":"1.0.0"}', 'index.ts', 'export function f() {}'],
    ['go.mod', 'module shop\nrequire x.io/y v1.0.0', 'shop.go', 'package shop\nfunc F() {}'],
  ])('follows a new name in %s, and passes over a new version', async (manifest, text, path, code) => {
    const files = new Map([
      [manifest, text],
      [path, code],
    ]);
    const index = new IncrementalIndex();
    await index.sync(files);
    expect(await index.sync(files.set(manifest, text.replace('1.0.0', '2.0.0')))).toEqual([]);
    expect(await index.sync(files.set(manifest, text.replace('shop', 'store')))).toEqual([path]);
    expect(index.links.get(path)?.published?.[0]?.key).toMatch(/:store$/);
  });

  it.each([
    ['TypeScript', typescriptEdits()],
    ['Python', pythonEdits()],
  ])('equals a clean index after any %s commits', async (_language, edit) => {
    const calls = await checkSyncs(edit);
    // The generated projects must be connected enough to put resolution to work.
    expect(calls).toBeGreaterThan(10);
  });
});

function typescriptEdits(): fc.Arbitrary<Edit> {
  const sources = sourceEdits(
    ['a.ts', 'b.ts', 'b/index.ts', 'c.js', 'c.ts'],
    ['./a', './b', './c.js', '../a', '@/a', 'pkg'],
    [
      "import { $T, $f } from '$m';",
      "import { $f, $T } from '$m'; $f().run(); new $T().next().run();",
      "export * from '$m';",
      "export { $T as $T } from '$m';",
      'export class $T { run() {} next() { return new $T(); } }',
      'export class $T extends $T { run() { super.run(); } next() { return $f(); } }',
      'export function $f() { const made = new $T(); return made; }',
      'export const $f = () => $f() ?? { run() {}, next: () => new $T() };',
      '$f().next().run();',
    ],
  );
  const settings = fc.oneof(
    fileEdits(
      'tsconfig.json',
      undefined,
      '{"compilerOptions":{"paths":{"@/*":["./*"]}}}',
      '{"compilerOptions":{"paths":{"@/a":["b"]}}}',
    ),
    fileEdits(
      'package.json',
      undefined,
      '{"name":"pkg","main":"a.js"}',
      '{"name":"pkg","exports":"./b/index.js"}',
    ),
  );
  return fc.oneof({ weight: 5, arbitrary: sources }, { weight: 1, arbitrary: settings });
}

function pythonEdits(): fc.Arbitrary<Edit> {
  const sources = sourceEdits(
    ['a.py', 'p/__init__.py', 'p/a.py', 'src/p/a.py', 'q/r/__init__.py'],
    ['a', 'p', 'p.a', '.', '.a', 'r'],
    [
      'from $m import $T, $f',
      'from $m import *\n$f().run()\n$T().next.run()',
      'from $m import a\na.$f().run()',
      '__all__ = ["$T"]',
      'class $T:\n  def run(self): self.next = $T()',
      'class $T($T):\n  def run(self):\n    self.next = $f()\n    super().run()',
      'def $f(): return $T()',
      'def $f(given=None):\n  given.run()\n  return given',
      'from $m import *\ndef start(): $f($T()).run()',
      'def $f(): return $f() or $T().next',
    ],
  );
  return fc.oneof(
    { weight: 9, arbitrary: sources },
    { weight: 1, arbitrary: fileEdits('pyproject.toml', undefined, '') },
  );
}
