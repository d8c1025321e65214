import { describe, expect, it } from '@jest/globals';
import { checkSmallEdits, IncrementalIndex } from '../test/incremental.js';
import { splitFiles } from '../test/project.js';
import { SAMPLES } from '../test/sample-projects.js';

describe('look-ups by declaration', () => {
  it.each(Object.entries(SAMPLES))(
    'equal a clean index after every small edit of %s',
    async (_, { source, swaps }) => {
      // Edits must change the edges of other files, or they prove nothing.
      expect(await checkSmallEdits(splitFiles(source), swaps)).toBeGreaterThan(10);
    },
  );

  const python = `
    # @file tools.py
    __all__ = ["copy", "Box"]
    def copy(source, target): return target
    def move(source): pass
    class Box:
      def open(self): pass
      def close(self): pass
    # @file copier.py
    from tools import *
    copy(1, Box()).open()
    # @file mover.py
    import tools
    tools.move(1)
    tools.Box().close()
    # @file hopeful.py
    from tools import Box
    Box().seal()
  `;
  const go = `
    // @file box.go
    package p
    type Box struct{}
    func (b Box) Open() {}
    func (b Box) Close() {}
    // @file opener.go
    package p
    func open(b Box) { b.Open() }
    // @file sealer.go
    package p
    func seal(b Box) { b.Seal() }
  `;
  const java = `
    // @file Box.java
    class Box { void open() {} void close() {} }
    // @file Opener.java
    class Opener { void use(Box box) { box.open(); } }
    // @file Closer.java
    class Closer { void use(Box box) { box.close(); } }
  `;
  const ruby = `
    # @file part.rb
    module Shop; def self.open; end; end
    # @file shop.rb
    module Shop; def self.close; end; end
    # @file closer.rb
    module Shop; def self.leave; close; end; end
    # @file opener.rb
    Shop.open
  `;

  it.each([
    ['a new last parameter', python, 'target):', 'target, mode=None):', []],
    ['a parameter whose value is returned', python, 'source, target', 'target, source', ['copier.py']],
    ['a renamed function', python, 'def move', 'def shift', ['mover.py']],
    ['a removed method', python, '  def close(self): pass\n', '', ['mover.py']],
    ['a new method', python, '  def open', '  def seal(self): pass\n  def open', ['hopeful.py']],
    ['a name that leaves `__all__`', python, '"copy", ', '', ['copier.py']],
    [
      'a new method in Go',
      go,
      'func (b Box) Open',
      'func (b Box) Seal() {}\nfunc (b Box) Open',
      ['sealer.go'],
    ],
    ['a new overload', java, 'void open', 'void close(int times) {} void open', ['Closer.java']],
    ['a method of a reopened module', ruby, 'self.open', 'self.start', ['opener.rb']],
  ])('take %s only to the files that asked', async (_, source, from, to, expected) => {
    const texts = splitFiles(source);
    const [[path, text] = ['', '']] = texts;
    const index = new IncrementalIndex();
    await index.sync(texts);
    expect(text).toContain(from);
    expect(await index.sync(texts.set(path, text.replace(from, to)))).toEqual(expected);
  });

  it('leave the parts of a Ruby module alone when another joins them', async () => {
    const texts = splitFiles(ruby);
    const index = new IncrementalIndex();
    await index.sync(texts);
    expect(await index.sync(texts.set('more.rb', 'module Shop; def self.count; end; end'))).toEqual([]);
  });
});
