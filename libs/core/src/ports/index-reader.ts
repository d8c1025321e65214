import type { Outline, SymbolFact } from '../facts.js';
import type { FileLinks } from '../links.js';
import type { FileEntry, Manifest, Snapshot } from '../snapshot.js';

export interface SymbolMatch {
  file: FileEntry;
  outline: Outline;
  symbol: SymbolFact;
}

/** Reads published data. Results come in the order asked for, and are cached: treat them as read-only. */
export interface IndexReader {
  manifest(snapshot: Snapshot): Promise<Manifest>;
  entries(fileIds: readonly number[]): Promise<FileEntry[]>;
  /** UTF-8 text with `\n` line ends and secrets masked. */
  texts(files: readonly FileEntry[]): Promise<string[]>;
  outlines(files: readonly FileEntry[]): Promise<Outline[]>;
  /** By path, the other files that its edges lead to. Not cached. */
  usedFiles(snapshot: Snapshot): Promise<Map<string, readonly string[]>>;
  /** By path: for the given files, or for the whole snapshot. */
  links(snapshot: Snapshot, files?: readonly FileEntry[]): Promise<Map<string, FileLinks>>;
  /** The `published` entries of one of its files, or of all. Not cached. */
  published(snapshot: Snapshot, file?: FileEntry): Promise<{ key: string; id: string }[]>;
  /** Symbols by their own name in any letter case, in path order. `*` and `?` are wildcards when `glob` is set. */
  symbols(
    snapshots: readonly Snapshot[],
    query: { name: string; glob?: boolean; limit: number },
  ): Promise<SymbolMatch[]>;
  /** Every distinct symbol name, for suggestions. */
  symbolNames(snapshot: Snapshot): Promise<string[]>;
}
