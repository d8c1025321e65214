import { describe, expect, it } from '@jest/globals';
import { indexed } from '../test/files.js';
import { breakingChanges } from './breaking-changes.js';
import { NamedTypes } from './named-types.js';
import { publishedApi, visibleApi } from './public-api.js';
import { withoutPrivateModules } from './rust-api.js';
import { symbolChanges } from './symbol-changes.js';

type Texts = Record<string, string>;

async function compare(before: Texts, after: Texts): Promise<{ symbols: string[]; breaking: string[] }> {
  const [old, now] = [await indexed(before), await indexed(after)];
  const apiOf = ({ files, published }: typeof old) => {
    const outlines = new Map(files.map(({ path, outline }) => [path, outline]));
    const types = new NamedTypes(files);
    const textOf = (path: string) => files.find((file) => file.path === path)?.text;
    return ['package.json', 'pyproject.toml', 'Cargo.toml'].some((manifest) => manifest in before)
      ? publishedApi(withoutPrivateModules(published, textOf), outlines, types)
      : visibleApi(outlines, types);
  };
  const changes = symbolChanges(old.files, now.files);
  return {
    symbols: changes.map(({ change, definition, edit }) =>
      [change, definition.id, edit].filter(Boolean).join(' '),
    ),
    breaking: breakingChanges({
      before: apiOf(old),
      after: apiOf(now),
      changes,
      isForwarded: () => false,
    }).map(({ name, reason }) => `${name}: ${reason}`),
  };
}

describe('symbols', () => {
  it('reports a method, but not its class or what only shifted', async () => {
    const cart = (body: string) => `export class Cart {\n  total() {\n    ${body}\n  }\n  size() {}\n}\n`;
    const { symbols } = await compare(
      { 'a.ts': cart('return 1;') },
      { 'a.ts': `\n\nconst rate = 2;\n${cart('return rate;')}` },
    );
    expect(symbols).toEqual(['added a.ts#rate', 'changed a.ts#Cart.total body']);
  });

  it('tells a move from a namesake', async () => {
    const { symbols } = await compare(
      { 'a.py': 'class A:\n    def run(self):\n        return 1\n\ndef load(x):\n    return x\n' },
      { 'b.py': 'class A:\n    def run(self):\n        return 2\n\ndef load():\n    raise Other\n' },
    );
    expect(symbols).toEqual([
      'removed a.py#load',
      'moved b.py#A',
      'moved b.py#A.run body',
      'added b.py#load',
    ]);
  });

  it('sees a Python statement leave its block', async () => {
    const code = (indent: string) => ({ 'a.py': `def f(x):\n    if x:\n        g()\n${indent}h()\n` });
    expect((await compare(code('        '), code('    '))).symbols).toEqual(['changed a.py#f body']);
  });

  it('treats sections as symbols', async () => {
    const page = (text: string) => ({ 'a.md': `# Guide\n\n## Install\n\n${text}\n\n## Use\n\nRun it.\n` });
    expect((await compare(page('One.'), page('One.\n\nTwo.'))).symbols).toEqual([
      expect.stringMatching(/^changed a\.md#.*Install body$/),
    ]);
  });
});

describe('signatures', () => {
  const WRAP: Record<string, (code: string) => string> = {
    ts: (code) => `export ${code}\n`,
    py: (code) => `${code}: ...\n`,
    go: (code) => `package a\n${code} {}\n`,
    rs: (code) => `pub ${code}\n`,
    ex: (code) => `defmodule A do\n${code}, do: 1\nend\n`,
    java: (code) => `public class A {\n${code}\n}\n`,
  };
  it.each([
    [
      'ts',
      'function f(a: string) {}',
      'function f(b: string, c?: number, d = 1, ...e: string[]) {}',
      undefined,
    ],
    ['ts', 'function f(a: string) {}', 'function f(a: string | number) {}', undefined],
    ['ts', 'function f(a: { x: 1 }) {}', 'function f(a: { x: 1; y?: 2 }) {}', undefined],
    ['ts', 'function f(a: () => void) {}', 'const f = (a: () => void) => {}', undefined],
    ['ts', 'function f(): A | B {}', 'function f(): A {}', undefined],
    ['ts', 'const limit = 1', 'const limit = 2', undefined],
    ['ts', "type T = 'a' | 'b'", "type T = 'a' | 'b' | 'c'", undefined],
    ['ts', "type T = 'a' | 'b'", "type T = 'a'", "it changed from 'a' | 'b' to 'a'"],
    [
      'ts',
      'function f(a: Map<A, B>) {}',
      'function f(a: Map<A, B>, b: 1) {}',
      'parameter b is new and required',
    ],
    ['ts', 'function f(a?: string) {}', 'function f(a: string) {}', 'parameter a is now required'],
    ['ts', 'function f(a, b) {}', 'function f(b, a) {}', 'parameter a changed its position'],
    ['ts', 'function f(): A {}', 'function f(): A | null {}', 'its result changed from A to A | null'],
    ['ts', 'function f() {}', 'async function f() {}', 'it is now async'],
    ['ts', 'function f() {}', 'function g() {}', 'it was removed'],
    [
      'ts',
      'class A {\nconstructor(a) {}\n}',
      'class A {\nconstructor(a, b) {}\n}',
      'parameter b is new and required',
    ],
    [
      'ts',
      'class A {\nf() {}\n}',
      'class A {\nprivate f() {}\n}',
      'it is no longer exported under this name',
    ],
    [
      'ts',
      'interface A {\nf(): void;\n}',
      'interface A {\nf(): void;\ng(): void;\nh?(): void;\n}',
      'implementations must add this method',
    ],
    ['py', 'def f(a, *, b=1)', 'def f(a, c=2, *, d=",", b=1, **rest)', undefined],
    ['py', 'def f(a: Optional[List[str]])', 'def f(a: list[str] | None)', undefined],
    ['py', 'def f(a, /)', 'def f(b, /)', undefined],
    ['py', 'def _f(a)', 'def _f()', undefined],
    ['py', 'def f(a: type)', 'def f(a: type[Error])', undefined],
    ['ts', 'function f(a: A) {}', 'function f(a: A[]) {}', 'parameter a changed from A to A[]'],
    ['py', 'def f(a)', 'def f(ctx, a)', 'parameter ctx is new before a'],
    ['py', 'def f(a)', 'def f(b)', 'parameter a was renamed to b'],
    ['py', 'def f(a, b=1)', 'def f(a, *, b=1)', 'parameter b can no longer be passed by position'],
    [
      'go',
      'func F(a, b int) (n int, err error)',
      'func F(x int, y int, more ...string) (int, error)',
      undefined,
    ],
    ['go', 'func (s *S) F(a int)', 'func (s *S) F(a string)', 'parameter a changed from int to string'],
    ['go', 'func F() int', 'func F() (int, error)', 'its result changed from int to (int, error)'],
    [
      'java',
      'public int f(int a) {}',
      'public int f(final int b) throws E {}\npublic int f(int a, int b) {}',
      undefined,
    ],
    [
      'java',
      'public int f(List<A> a) {}',
      'public int f(Set<A> a) {}',
      'parameter a changed from List<A> to Set<A>',
    ],
    ['ts', 'interface A {\nf(a: 1): void;\n}', 'type A = {\nf: (a: 1) => void;\n} & B', undefined],
    ['ts', 'type A = {\nf: (a: 1) => B;\n}', 'type A = {\nf: <T>(a: 1 | 2, b?: T) => B<T>;\n}', undefined],
    [
      'ts',
      'type A = {\nf: () => B;\n}',
      'type A = {\nf: (a: 1) => B;\n}',
      'its type changed from () => B to (a: 1) => B',
    ],
    ['ts', 'type A = {\nf?: () => B;\n}', 'type A = {\nf?: (a: 1) => B;\n}', undefined],
    ['ts', 'function f(): B {}', 'function f(): C<1> {}\ntype C<T> = { t: T } & B;', undefined],
    ['ts', 'function f(): B {}', 'function f(): C {}\nclass C extends B {}', undefined],
    [
      'ts',
      'function f(a: B) {}',
      'function f(a: C) {}\nclass C extends B {}',
      'parameter a changed from B to C',
    ],
    ['ts', 'function f(a: (1 | 2)[]) {}', 'function f(a: C[]) {}\ntype C = 1 | 2;', undefined],
    [
      'ts',
      'function f(a: 1 | 2) {}',
      'function f(a: C) {}\ntype C = 1;',
      'parameter a changed from 1 | 2 to C',
    ],
    ['ts', 'function f<T>(a: T): T {}', 'function f<U>(a: U): U {}', undefined],
    ['ts', 'function f(a: 1) {}', 'function f<T extends 2>(a: T) {}', 'parameter a changed from 1 to T'],
    ['ts', 'enum A {}', "type A = 'a'", 'it was an enum and is now a type'],
    ['py', '_S = _t.Union[\n  str,  # text\n  bytes,\n]\ndef f(a: "_S")', 'def f(a: str | bytes)', undefined],
    ['py', '_S = t.Union[str, bytes]\ndef f(a: _S)', 'def f(a: str)', 'parameter a changed from _S to str'],
    ['py', 'def f(a: t.Dict[str, int])', 'def f(a: cabc.Mapping[str, int | None])', undefined],
    [
      'py',
      'def f(a: Mapping[str, int])',
      'def f(a: dict[str, int])',
      'parameter a changed from Mapping[str, int] to dict[str, int]',
    ],
    ['py', 'def f(a: t.Any) -> bool', 'def f(a: int) -> TypeGuard[int]', undefined],
    ['py', 'T = t.TypeVar("T")\ndef f(a: T)', 'def f(a)', undefined],
    [
      'py',
      'def f(a: A, b=1, c=1, d=1)',
      'def f(a: B, d=1)',
      'parameter b was removed; parameter c was removed',
    ],
    ['go', 'func F(a map[string]interface{})', 'func F(a map[string]any)', undefined],
    ['go', 'func F(a *A)', 'func F(a A)', 'parameter a changed from *A to A'],
    ['go', 'func F(a []A)', 'func F(a []B)', 'parameter a changed from []A to []B'],
    ['go', 'type Op uint32\nfunc F()', 'type Op string\nfunc F()', 'it changed from uint32 to string'],
    ['go', 'type A struct', 'type A interface', 'it was a struct and is now an interface'],
    [
      'rs',
      "fn f<'a>(a: &'a str) -> ::std::result::Result<A, E> {}",
      'fn f(a: &str) -> Result<A, E> {}',
      undefined,
    ],
    ['rs', 'fn f(a: &[u8]) {}', 'fn f<T: AsRef<[u8]>>(a: T) {}', undefined],
    [
      'rs',
      'fn f() -> io::Error {}',
      'fn f() -> fmt::Error {}',
      'its result changed from io::Error to fmt::Error',
    ],
    ['rs', 'fn f(a: &A) {}', 'fn f(a: &mut A) {}', 'parameter a changed from &A to &mut A'],
    [
      'rs',
      'struct A;\nimpl A {\npub fn f() -> Option<A> {}\n}',
      'struct A;\nimpl A {\npub fn f() -> Option<Self> {}\n}',
      undefined,
    ],
    ['rs', 'enum A {\nB,\n}', 'enum A {\nB,\nC,\n}', 'matches must cover this variant'],
    ['rs', 'trait A {\n}', 'trait A {\nfn f();\nfn g() {}\n}', 'implementations must add this method'],
    ['ex', 'def f(:ok, <<a, b>>)', 'def f(%{a: a, b: b}, c, d \\\\ [])', undefined],
    ['ex', 'def f(a, b \\\\ 1)', 'def f(a, b)', 'f/1 was removed'],
    [
      'py',
      'def f(a: A) -> A',
      '@overload\ndef f(a: B) -> B: ...\n@overload\ndef f(a: Other) -> A: ...\ndef f(a: A | B) -> A | B',
      undefined,
    ],
    ['ts', 'const f: (a: 1) => A | B = (...all) => g()', 'const f: (a: 1) => A = (a) => g()', undefined],
  ])('%s: %s to %s', async (ending, before, after, reason) => {
    const file = (code: string) => ({ [`a.${ending}`]: WRAP[ending]?.(code) ?? '' });
    const { breaking } = await compare(file(before), file(after));
    expect(breaking.map((line) => line.replace(/^.*?: /, ''))).toEqual(reason === undefined ? [] : [reason]);
  });
});

describe('a package', () => {
  const manifest = { 'package.json': '{"name":"shop","main":"index.ts"}' };
  const code = 'export class Cart {\n  add() {}\n}\nexport function helper() {}\n';
  const before = { ...manifest, 'index.ts': "export { Cart } from './a';", 'a.ts': code };

  it('may move an export, and drop what it never published', async () => {
    const after = {
      ...manifest,
      'index.ts': "export { Cart } from './b';",
      'b.ts': code.replace(/export function.*/, ''),
    };
    expect((await compare(before, after)).breaking).toEqual([]);
  });

  it('breaks once when a class is hidden', async () => {
    expect((await compare(before, { ...before, 'index.ts': 'export {};' })).breaking).toEqual([
      'npm:shop#Cart: it is no longer exported under this name',
    ]);
  });

  it('may move a Python function behind its package', async () => {
    const tree = (module: string) => ({
      'pyproject.toml': '',
      'shop/__init__.py': `from .${module} import pay\n`,
      [`shop/${module}.py`]: 'def pay(): ...\n',
    });
    expect(await compare(tree('old'), tree('new'))).toEqual({
      symbols: ['moved shop/new.py#pay'],
      breaking: [],
    });
  });

  it('keeps the members of an interface that becomes an alias', async () => {
    const tree = (code: string) => ({ ...manifest, 'index.ts': code });
    const old = tree('export interface Options {\na?: 1;\nb?: 2;\nc?: 3;\n}');
    const now = tree(
      "type Own = {\na?: 1;\nc?: 3;\n};\nexport type Options = {\nb?: 2;\n} & Omit<Own, 'c'>;",
    );
    const lost = (await compare(old, now)).breaking;
    expect(lost.map((line) => line.replace(/: .*/, ''))).toEqual(['npm:shop#Options.c']);
    expect((await compare(now, tree('export type Options = {\na?: 1;\n};'))).breaking).toEqual([
      'npm:shop#Options.b: it was removed',
    ]);
  });

  it('breaks once when its module stops being an instance', async () => {
    const app = 'class App {\n  run() {}\n  _step() {}\n}\n';
    const tree = (code: string) => ({ 'package.json': '{"name":"shop"}', 'index.js': code });
    const now = tree(`${app.replace('_step', '_next')}exports.App = App;`);
    const { breaking } = await compare(
      tree(`${app}exports = module.exports = new App();\nexports.App = App;`),
      now,
    );
    expect(breaking.map((line) => line.replace(/: .*/, ''))).toEqual(['npm:shop#default']);
  });

  it("keeps a name while the module's __getattr__ serves it", async () => {
    const tree = (code: string) => ({ 'pyproject.toml': '', 'shop/__init__.py': code });
    const served = tree('def __getattr__(name):\n    if name == "rate":\n        return 1\n');
    expect((await compare(tree('rate = 1\n'), served)).breaking).toEqual([]);
    expect((await compare(served, tree(''))).breaking).toEqual([
      'pypi:shop#rate: it is no longer exported under this name',
    ]);
  });

  it("leaves out a crate's private modules, and methods that are now derived", async () => {
    const tree = (inner: string) => ({
      'Cargo.toml': '[package]\nname = "shop"\n',
      'src/lib.rs': 'mod cart;\npub use cart::Cart;\n',
      'src/cart.rs': inner,
    });
    const old = tree(
      'pub struct Cart {\npub size: u8,\n}\npub fn helper() {}\nimpl PartialEq for Cart {\nfn eq(&self) {}\n}\nimpl Clone for Cart {\nfn clone(&self) {}\n}\n',
    );
    expect((await compare(old, tree('#[derive(PartialEq)]\npub struct Cart {}\n'))).breaking).toEqual([
      'cargo:shop#Cart.size: it was removed',
      'cargo:shop#Cart.clone: it was removed',
    ]);
  });
});
