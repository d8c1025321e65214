import { expect } from '@jest/globals';
import type { FileLinks } from '@portolan/core';
import * as fc from 'fast-check';
import { affectedPaths } from '../incremental/affected-paths.js';
import type { ProjectFiles } from '../project/catalog.js';
import { Resolver } from '../resolver.js';
import { projectOf } from './project.js';
import { smallEdits, type Swap } from './small-edits.js';

/** An index that is kept up to date by resolving only the affected files. */
export class IncrementalIndex {
  readonly links = new Map<string, FileLinks>();
  files: ProjectFiles = { paths: [], facts: () => undefined, text: () => undefined };
  private texts: ReadonlyMap<string, string> = new Map();

  /** Gives the unchanged files that were resolved again. */
  async sync(texts: ReadonlyMap<string, string>): Promise<string[]> {
    const after = await projectOf(new Map(texts));
    const changed = new Set(
      [...texts.keys(), ...this.texts.keys()].filter((path) => texts.get(path) !== this.texts.get(path)),
    );
    const lookups = new Map([...this.links].map(([path, links]) => [path, links.lookups]));
    const affected = [...affectedPaths({ before: this.files, after, changed, lookups })];
    const resolver = new Resolver(after);
    for (const path of changed) this.links.delete(path);
    for (const path of affected.toReversed()) this.links.set(path, resolver.resolve(path));
    [this.files, this.texts] = [after, new Map(texts)];
    return affected.filter((path) => !changed.has(path));
  }

  expectClean(): void {
    const clean = new Resolver(this.files);
    expect(this.links).toEqual(new Map(this.files.paths.map((path) => [path, clean.resolve(path)])));
  }

  callees(path: string): string[] {
    return (this.links.get(path)?.edges ?? []).filter(({ kind }) => kind === 'call').map(({ to }) => to);
  }
}

/** Expects a sync to equal a clean index after random commits. Gives how many calls of a method `run` were resolved. */
export async function checkSyncs(edit: fc.Arbitrary<Edit>, numRuns = 20): Promise<number> {
  const commits = fc.array(fc.array(edit, { minLength: 1, maxLength: 2 }), { minLength: 6, maxLength: 10 });
  let calls = 0;
  await fc.assert(
    fc.property(fc.array(edit, { minLength: 12, maxLength: 16 }), commits, async (first, rest) => {
      const index = new IncrementalIndex();
      const texts = new Map<string, string>();
      for (const edits of [first, ...rest]) {
        for (const [path, change] of edits) {
          const text = change(texts.get(path) ?? '');
          if (text === undefined) texts.delete(path);
          else texts.set(path, text);
        }
        await index.sync(texts);
        index.expectClean();
      }
      calls += index.files.paths
        .flatMap((path) => index.callees(path))
        .filter((to) => to.endsWith('.run')).length;
    }),
    { seed: 5, numRuns },
  );
  return calls;
}

/** Makes and takes back each small edit, expecting a clean index every time. Gives how many changed another file's edges. */
export async function checkSmallEdits(
  texts: ReadonlyMap<string, string>,
  swaps: readonly Swap[],
): Promise<number> {
  const index = new IncrementalIndex();
  await index.sync(texts);
  const original = new Map(index.links);
  const edgesOf = (links: FileLinks | undefined): string => JSON.stringify(links?.edges);
  let felt = 0;
  for (const [path, text] of texts)
    for (const edited of smallEdits(text, swaps)) {
      const others = await index.sync(new Map(texts).set(path, edited));
      index.expectClean();
      if (others.some((other) => edgesOf(index.links.get(other)) !== edgesOf(original.get(other)))) felt++;
      await index.sync(texts);
      expect(index.links).toEqual(original);
    }
  return felt;
}

export type Edit = [path: string, change: (text: string) => string | undefined];

/** Rewrites or deletes a file, or changes one line or name. In a line, `$T` is any type, `$f` any function and `$m` any module. */
export function sourceEdits(paths: string[], modules: string[], lines: string[]): fc.Arbitrary<Edit> {
  const choices: Record<string, string[]> = { $T: ['A', 'B'], $f: ['f', 'g'], $m: modules };
  const line = fc
    .tuple(fc.constantFrom(...lines), fc.array(fc.nat(59), { minLength: 6, maxLength: 6 }))
    .map(([template, picks]) => {
      let at = 0;
      return template.replace(
        /\$[Tfm]/g,
        (hole) => choices[hole]?.[(picks[at++] ?? 0) % choices[hole].length] ?? '',
      );
    });
  const change = fc.oneof(
    {
      weight: 5,
      arbitrary: fc.array(line, { minLength: 5, maxLength: 10 }).map((all) => () => all.join('\n\n')),
    },
    {
      weight: 4,
      arbitrary: fc.tuple(fc.nat(8), line).map(
        ([at, added]) =>
          (text: string) =>
            text.split('\n\n').toSpliced(at, 1, added).join('\n\n'),
      ),
    },
    {
      weight: 2,
      arbitrary: fc.constant((text: string) =>
        text.replace(/([AB])\(\)/, (_all, type) => (type === 'A' ? 'B()' : 'A()')),
      ),
    },
    {
      weight: 3,
      arbitrary: fc.nat().map((pick) => (text: string) => {
        const versions = smallEdits(text, []);
        return versions[pick % versions.length];
      }),
    },
    { weight: 1, arbitrary: fc.constant(() => undefined) },
  );
  return fc.tuple(fc.constantFrom(...paths), change);
}

export function fileEdits(path: string, ...texts: (string | undefined)[]): fc.Arbitrary<Edit> {
  return fc.constantFrom(...texts).map((text) => [path, () => text]);
}
