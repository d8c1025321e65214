import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, it } from '@jest/globals';
import type { OriginEntry } from '@portolan/core';
import { GitRepository, removeScratch, writeFiles } from '@portolan/testing';
import * as fc from 'fast-check';
import { open, requestFor } from '../test/requests.js';

afterAll(removeScratch);

const PATHS = ['a.ts', 'src/a.ts', 'src/in', 'src/in/b.log', 'src/in/[c] d.ts', 'src/文.md', 'src/gen/e.ts'];
const step = fc.record({
  path: fc.constantFrom(...PATHS),
  kind: fc.constantFrom('write', 'write', 'delete', 'link'),
  size: fc.nat(3),
});

const byPath = (entries: OriginEntry[]) => Object.fromEntries(entries.map((entry) => [entry.path, entry]));

it('turns the listing of one commit into that of the next', async () => {
  const repository = new GitRepository({ '.portolanignore': '*.log\n', 'src/kept.ts': '' });
  mkdirSync(join(repository.path, 'src/gen'));
  symlinkSync('e.ts', join(repository.path, 'src/gen/.portolanignore'));
  repository.commit({});
  const request = requestFor('git', repository.path, { options: { root: 'src', exclude: ['**/*.md'] } });
  let before = await open(request);
  const reasons = new Set<string | undefined>();

  const property = fc.property(fc.array(step, { maxLength: 4 }), async (steps) => {
    for (const { path, kind, size } of steps) {
      const file = join(repository.path, path);
      // A file may stand where a folder was, and the other way round.
      rmSync(path.startsWith('src/in') ? join(repository.path, 'src/in') : file, {
        recursive: true,
        force: true,
      });
      mkdirSync(dirname(file), { recursive: true });
      if (kind === 'write') writeFiles(repository.path, { [path]: 'x'.repeat(size) });
      if (kind === 'link') symlinkSync('elsewhere', file);
    }
    repository.commit({});
    const after = await open(request);
    const changes = await after.changesSince?.(before.commit);
    const kept = (await before.list()).filter(({ path }) => !changes?.removed.includes(path));
    expect(byPath([...kept, ...(changes?.entries ?? [])])).toEqual(byPath(await after.list()));
    for (const { skipReason } of changes?.entries ?? []) reasons.add(skipReason);
    before = after;
  });
  await fc.assert(property, { seed: 3, numRuns: 25, endOnFailure: true });
  expect(reasons).toEqual(
    new Set([undefined, 'symlink', 'excluded: matches an exclude glob', 'ignored by .portolanignore']),
  );
});

it.each(['src/.portolanignore', 'caf\u00e9.ts', 'new\nline/a.ts'])(
  'leaves a change of %j to a whole listing',
  async (path) => {
    const repository = new GitRepository();
    const first = repository.commit({ 'src/a.ts': '' });
    repository.commit({ [path]: 'a.ts\n' });
    const revision = await open(requestFor('git', repository.path));
    expect(await revision.changesSince?.(first)).toBeUndefined();
    expect(await revision.changesSince?.('0'.repeat(40))).toBeUndefined();
    expect(await revision.changesSince?.(revision.commit)).toEqual({ entries: [], removed: [] });
  },
);
