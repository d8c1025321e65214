import { batchesOf, type FileEntry, type IndexReader, type Snapshot } from '@portolan/core';
import { languageOf } from '@portolan/files';
import { isProse } from '../doc-upkeep/documents.js';
import { isCode } from '../targets/file-roles.js';

const PARSED = new Set(
  'typescript tsx javascript python go java rust c cpp csharp php ruby kotlin swift'.split(' '),
);

/** The parts of a snapshot in which a definition could hide. */
export class BlindSpots {
  private constructor(
    private readonly reader: IndexReader,
    private readonly unparsed: readonly { file: FileEntry; cause: string }[],
    /** Paths of code that was not read at all, though nobody asked to leave it out. */
    readonly unread: readonly string[],
    private readonly skipped: ReadonlySet<string>,
  ) {}

  static async of(reader: IndexReader, snapshot: Snapshot): Promise<BlindSpots> {
    const { files, skipped, partlyParsed } = await reader.manifest(snapshot);
    const unparsed = [...files.values()].flatMap((file) => {
      if (partlyParsed.has(file.path) && !isProse(file))
        return { file, cause: 'could not be parsed in full' };
      if (file.language === 'elixir') return { file, cause: 'may have macros that define it' };
      return isCode(file) && !PARSED.has(file.language)
        ? { file, cause: 'is in a language that is not parsed' }
        : [];
    });
    const unread = skipped.filter(
      ({ path, reason }) =>
        /^(?:too large|generated|unreadable)/.test(reason) && PARSED.has(languageOf(path)),
    );
    return new BlindSpots(
      reader,
      unparsed,
      unread.map(({ path }) => path),
      new Set(skipped.map(({ path }) => path)),
    );
  }

  /** Why the word may be defined although no symbol has it. `formerPath` is the file that used to define it. */
  async doubtAbout(word: string, formerPath?: string): Promise<string | undefined> {
    if (formerPath !== undefined && this.skipped.has(formerPath))
      return `${formerPath} had it, and is no longer indexed`;
    const pattern = new RegExp(
      `(?<![\\w$])${word.replace(/[^\p{L}\d_]/gu, (mark) => `\\u{${(mark.codePointAt(0) ?? 0).toString(16)}}`)}(?![\\w$])`,
      'u',
    );
    for (const batch of batchesOf(this.unparsed, 100)) {
      const texts = await this.reader.texts(batch.map(({ file }) => file));
      for (const [at, { file, cause }] of batch.entries()) {
        const text = texts[at] ?? '';
        const offset = text.search(pattern);
        if (offset >= 0)
          return `${file.path}:${text.slice(0, offset).split('\n').length} names it, and that file ${cause}`;
      }
    }
    return undefined;
  }
}
