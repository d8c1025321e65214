import { NO_RULES, parseDocRules, ruleMatcher, RULES_FILE, type DocRules } from '@portolan/analysis';
import { PortolanError, required, type FileEntry, type IndexReader, type Snapshot } from '@portolan/core';
import { documentReferences } from '@portolan/documents';
import { cachedByFile } from '../framework/file-cache.js';
import { regexMatcher } from '../search/scan/matchers.js';

const PROSE = new Set(['markdown', 'mdx', 'rst', 'html']);
/** These tell of the past, so they rightly name what has changed or gone. */
const RECORD =
  /(?:^|\/)(?:(?:change(?:log|s)|history|news|releases?(?:[-_ ]?notes)?|whats[-_]?new)(?:[-_.][\w.-]*)?|[^/]*(?:migrat|upgrad)[^/]*|blog|_posts|adrs?|rfcs?|versioned_docs|\.changeset)(?:\/|$)/i;
const FOREIGN =
  /(?:^|\/)(?:node_modules|vendor|third[-_]party|testdata|(?:__)?fixtures(?:__)?|__snapshots__|templates?)\//i;

export const isProse = ({ language }: { language: string }): boolean => PROSE.has(language);
export const isRecord = (path: string): boolean => RECORD.test(path);

/** The links and inline names of each document. */
export const referencesIn = cachedByFile(({ language }, text) => documentReferences(language, text));

export interface Documents {
  /** The prose that the source keeps up, without what its rules ignore. */
  files: FileEntry[];
  rules: DocRules;
  /** The rules file, if there is one, and the folder that its paths count from. */
  rulesPath: string | undefined;
  base: string;
  /** Why the rules could not be used. */
  rulesError: PortolanError | undefined;
}

export async function rulesOf(reader: IndexReader, snapshot: Snapshot): Promise<Omit<Documents, 'files'>> {
  const { files, skipped } = await reader.manifest(snapshot);
  const { root } = snapshot.source.options;
  const base = root ? `${root}/` : '';
  const isRules = ({ path }: { path: string }) =>
    path.startsWith(base) && RULES_FILE.test(path.slice(base.length));
  const [file, unread] = [files.values().find(isRules), skipped.find(isRules)];
  let rules = NO_RULES;
  let rulesError =
    unread && new PortolanError('bad_request', `${unread.path} is not indexed (${unread.reason})`);
  try {
    const [text] = await reader.texts(file ? [file] : []);
    if (file)
      rules = await parseDocRules(file.path, required(text, 'text'), async (pattern) =>
        (await regexMatcher(pattern)).close(),
      );
  } catch (error) {
    if (!(error instanceof PortolanError) || error.code !== 'bad_request') throw error;
    rulesError = error;
  }
  return { rules, rulesPath: file?.path, base, rulesError };
}

export async function documentsOf(reader: IndexReader, snapshot: Snapshot): Promise<Documents> {
  const [{ files, urls }, own] = await Promise.all([reader.manifest(snapshot), rulesOf(reader, snapshot)]);
  const isIgnored = ruleMatcher(own.rules.ignore, own.base);
  // HTML in a repository is most often an application's page or a build's output.
  const isKept = ({ path, language }: FileEntry) =>
    (language !== 'html' || urls !== undefined || /(?:^|\/)docs?\//i.test(path)) &&
    !FOREIGN.test(path) &&
    !isIgnored(path);
  return {
    files: [...files.values()].filter((each) => isProse(each) && isKept(each)),
    ...own,
  };
}
