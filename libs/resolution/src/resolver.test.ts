import { describe, expect, it } from '@jest/globals';
import type { CatalogEntry, ProjectFiles } from './project/catalog.js';
import type { CompactCode } from './project/compact-code.js';
import { Resolver } from './resolver.js';
import { projectOf } from './test/project.js';

const USERS = Array.from({ length: 12 }, (_, at) => at);
const TEXTS = new Map([
  ['engine.py', 'class Engine:\n  def run(self): pass\n\ndef start(engine):\n  engine.run()\n'],
  ['main.py', 'from engine import Engine, start\nstart(Engine())\n'],
  ...USERS.map((at) => [`user${at}.py`, 'from engine import Engine\nEngine().run()\nprint(a, b)\n'] as const),
  ...USERS.map(
    (at) =>
      [`p/C${at}.java`, `package p; class C${at} { void run() { new C${(at + 1) % 12}().run(); } }`] as const,
  ),
]);

function counting(files: ProjectFiles, decoded: string[]): ProjectFiles {
  return {
    ...files,
    facts(path) {
      decoded.push(path);
      return files.facts(path);
    },
  };
}

describe('Resolver', () => {
  it('gives the same links when it forgets files as it goes', async () => {
    const files = await projectOf(TEXTS);
    const decoded: string[] = [];
    const [roomy, cramped] = [new Resolver(files), new Resolver(counting(files, decoded), 0)];
    for (const path of files.paths) expect(cramped.resolve(path)).toEqual(roomy.resolve(path));
    expect(decoded.filter((path) => path === 'engine.py').length).toBeGreaterThan(1);
  });

  it('decodes only the files that it needs once their entries are remembered', async () => {
    const entries = new Map<string, CatalogEntry>();
    const files: ProjectFiles = {
      ...(await projectOf(TEXTS)),
      entry(path, compute) {
        const entry = entries.get(path) ?? compute();
        entries.set(path, entry);
        return entry;
      },
    };
    const resolve = (resolver: Resolver) => ['engine.py', 'p/C0.java'].map((path) => resolver.resolve(path));
    const first = resolve(new Resolver(files));
    const decoded: string[] = [];
    expect(resolve(new Resolver(counting(files, decoded)))).toEqual(first);
    expect(first[0]?.edges).toContainEqual(
      expect.objectContaining({ kind: 'call', to: 'engine.py#Engine.run' }),
    );
    expect(decoded).toEqual(['engine.py', 'main.py', 'p/C0.java', 'p/C1.java']);
  });

  it('decodes no file twice while its compact code is remembered', async () => {
    const [decoded, compacted] = [[] as string[], new Map<string, CompactCode | undefined>()];
    const plain = await projectOf(TEXTS);
    const files: ProjectFiles = {
      ...counting(plain, decoded),
      compact: (path, compute) => compacted.get(path) ?? compacted.set(path, compute()).get(path),
    };
    const clean = new Resolver(plain);
    for (const path of files.paths) expect(new Resolver(files).resolve(path)).toEqual(clean.resolve(path));
    expect(decoded.toSorted()).toEqual(files.paths.toSorted());
  });
});
