import type { Source, SourceCredential } from '../source.js';
import type { OriginSettings } from './origin-settings.js';
import type { KnownPages, SitePage } from './site-page.js';

export interface OriginEntry {
  path: string;
  /** Changes whenever the bytes may have: a git object id, or a file's size and times. */
  version: string;
  bytes: number;
  /** Set when the origin knows without reading that the file is not indexed, as for a symlink. */
  skipReason?: string;
}

export interface RevisionChanges {
  /** Added or changed, as `list` would give them. */
  entries: OriginEntry[];
  removed: string[];
}

/** One ref of a source, pinned to one commit. */
export interface Revision {
  /** For origins without commits, a hash of the listing. */
  commit: string;
  /** The branch that `HEAD` stands for, when that is the ref. */
  branch?: string;
  /** Every file under the source's root; those that its globs and ignore files leave out carry a reason. */
  list(): Promise<OriginEntry[]>;
  /** How `list` differs from that of another commit with the same options; undefined if that cannot be told. */
  changesSince?(commit: string): Promise<RevisionChanges | undefined>;
  /** Yields each entry once, with its bytes or with the reason that it could not be read. */
  read(
    entries: readonly OriginEntry[],
  ): AsyncIterable<{ entry: OriginEntry; bytes?: Uint8Array; problem?: string }>;
  /** Complete once the files are read. */
  warnings: string[];
  /** A site's pages, to be given back as `knownPages`. */
  pages?: SitePage[];
  /** How they were found. */
  foundBy?: string;
}

export interface OriginRequest {
  source: Source;
  ref: string;
  credential?: SourceCredential;
  /** A folder for this source's clone or downloads. It may vanish between runs. */
  cacheDir: string;
  settings?: OriginSettings;
  knownPages?: KnownPages | undefined;
  signal: AbortSignal;
}

export interface Origin {
  open(request: OriginRequest): Promise<Revision>;
}
