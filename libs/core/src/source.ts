export type SourceKind = 'git' | 'folder' | 'site' | 'package' | 'import';

export interface SourceOptions {
  /** Index only this subfolder. Paths stay relative to the repository. */
  root?: string;
  include?: string[];
  exclude?: string[];
  maxFileBytes?: number;
  /** A CSS selector for the part of HTML pages to index. */
  selector?: string;
  /** Globs of further branches and tags to keep indexed. */
  refs?: string[];
  /** How often to look for changes; 0 turns polling off. */
  pollSeconds?: number;
  /** For a site: how its pages are found. `auto` tries llms.txt, then the sitemap, then links. */
  discovery?: 'auto' | 'sitemap' | 'crawl';
  maxPages?: number;
  /** Of all of a site's pages together. */
  maxBytes?: number;
  requestsPerSecond?: number;
  /** For a source that cannot hold a rules file of its own. They apply when a question is asked. */
  labels?: LabelRule[];
}

/** What to call the documents that match some globs. */
export interface LabelRule {
  files: string[];
  category?: string;
  tags?: string[];
  purpose?: string;
}

export interface Source {
  id: number;
  name: string;
  kind: SourceKind;
  /** Never holds a credential. */
  location: string;
  /** What `name` alone means. `HEAD` follows the origin's default. */
  defaultRef: string;
  options: SourceOptions;
}

/** What it takes to read a source. Stored encrypted, and never put in logs, errors or jobs. */
export interface SourceCredential {
  username?: string;
  token?: string;
  headers?: Record<string, string>;
}

/** Whether its files are a package's, from a registry or imported. */
export function holdsPackage({ kind, location }: Source): boolean {
  return kind === 'package' || (kind === 'import' && /^(?:npm|pypi|go|crate|hex):/.test(location));
}

/** Splits `name@ref`. A name holds no `@`, but a ref may. */
export function splitSourceRef(text: string): { name: string; ref: string | undefined } {
  const at = text.indexOf('@');
  return at < 0
    ? { name: text, ref: undefined }
    : { name: text.slice(0, at), ref: text.slice(at + 1) || undefined };
}

/** Splits a ref that counts back from a full commit id, such as `<id>~2`. Like the id, it never moves. */
export function splitAncestry(ref: string): { commit: string; steps: string } | undefined {
  const [, commit, steps] = /^([0-9a-f]{40}|[0-9a-f]{64})((?:[~^]\d{0,6}){1,20})$/.exec(ref) ?? [];
  return commit === undefined || steps === undefined ? undefined : { commit, steps };
}
