import { describe, expect, it } from '@jest/globals';
import { Flag, required, type CodeFacts, type Edge } from '@portolan/core';
import { python } from '../languages/python/index.js';
import { FileLinker } from '../links/file-linker.js';
import { folderOf } from '../project/paths.js';
import { Project } from '../project/project.js';
import type { Semantics } from '../semantics.js';
import { projectOf, splitFiles } from '../test/project.js';

/** Resolves Python syntax under other rules, with classes turned into what their name's prefix says. */
async function edgesUnder(rules: Partial<Semantics>, source: string): Promise<string[]> {
  const files = await projectOf(splitFiles(source));
  const facts = (path: string): ReturnType<typeof files.facts> => {
    const found = files.facts(path);
    if (found?.code) reinterpret(found.code);
    return found;
  };
  const project = new Project({ ...files, facts }, { python: { ...python, sharesNames: true, ...rules } });
  const link = (path: string): Edge[] =>
    project.memo.session(path, () => new FileLinker(required(project.file(path), path)).link().edges).result;
  return files.paths
    .flatMap(link)
    .filter(({ kind }) => kind !== 'reference')
    .map(({ kind, from, to }) => `${kind} ${from} ${to}`);
}

function reinterpret({ declarations }: CodeFacts): void {
  for (const declaration of declarations) {
    const { name, bases } = declaration;
    if (name.startsWith('Partial')) declaration.flags = Flag.Partial;
    if (name.startsWith('Interface')) declaration.flags = Flag.Interface;
    if (name.startsWith('Space')) declaration.kind = 'namespace';
    if (name.startsWith('Extend'))
      Object.assign(declaration, {
        kind: 'extension',
        name: name.slice(6),
        type: bases?.[0],
        bases: undefined,
        symbol: undefined,
      });
  }
}

describe('names that files share', () => {
  it('joins namespaces and partial types over files', async () => {
    const edges = await edgesUnder(
      {},
      `
      # @file a.py
      class SpaceShop:
          class PartialCart:
              def pay(self): self.total()
      # @file b.py
      class SpaceShop:
          class PartialCart:
              def total(self): ...
      class PartialCart:
          def total(self): ...
    `,
    );
    expect(edges).toEqual(['call a.py#SpaceShop.PartialCart.pay b.py#SpaceShop.PartialCart.total']);
  });

  it('finds extension methods within a unit, and the interfaces that they satisfy', async () => {
    const edges = await edgesUnder(
      { unitOf: folderOf, extensions: 'unit', structuralInterfaces: true },
      `
      # @file io/reader.py
      class InterfaceReader:
          def read(self): ...
      # @file disk/file.py
      class File: ...
      def load(file: File): file.read()
      # @file disk/read.py
      class ExtendFile(File):
          def read(self): ...
      # @file net/file.py
      class File: ...
    `,
    );
    expect(edges).toEqual([
      'call disk/file.py#load disk/read.py#ExtendFile.read',
      'inherits disk/file.py#File io/reader.py#InterfaceReader',
      'inherits disk/read.py#ExtendFile.read io/reader.py#InterfaceReader.read',
    ]);
  });

  it('chooses among overloads across base types', async () => {
    const edges = await edgesUnder(
      { overloads: true },
      `
      # @file base.py
      class Base:
          def write(self, text): ...
      # @file log.py
      class Log(Base):
          def write(self, text, level): self.write(text)
    `,
    );
    expect(edges).toEqual(['call log.py#Log.write base.py#Base.write', 'inherits log.py#Log base.py#Base']);
  });
});
