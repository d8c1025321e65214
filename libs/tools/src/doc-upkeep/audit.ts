import { auditFile, ruleMatcher, type AuditFailure } from '@portolan/analysis';
import type { Snapshot } from '@portolan/core';
import { loadFiles } from '../changes/load-files.js';
import { labellerOf } from '../documents/labels.js';
import type { ToolContext } from '../framework/context.js';
import { regexMatcher } from '../search/scan/matchers.js';
import { placesOf } from './affected-sections.js';
import { isProse, type Documents } from './documents.js';

/** The audit rules that fail within the wanted folder, and the ties that lead to no document. */
export async function failedRules(
  { reader, warn }: Pick<ToolContext, 'reader' | 'warn'>,
  snapshot: Snapshot,
  { rules, base }: Documents,
  isWanted: (path: string) => boolean,
): Promise<AuditFailure[]> {
  const { files, skipped } = await reader.manifest(snapshot);
  const isIgnored = ruleMatcher(rules.ignore, base);
  const label = await labellerOf({ reader, warn }, snapshot);
  const failures: AuditFailure[] = [];
  const missing = (name: string, message: string) =>
    isWanted(base + name) && failures.push({ rule: 'mustExist', path: base + name, message });
  const paths = [...files.keys(), ...skipped.map(({ path }) => path)];

  for (const rule of rules.audit) {
    for (const glob of rule.mustExist ? rule.files : [])
      if (!glob.startsWith('!') && !paths.some(ruleMatcher([glob], base))) missing(glob, 'must exist');
    const matches = ruleMatcher(rule.files, base);
    if (!rule.mustExist && !paths.some(matches))
      warn(`The audit rule for ${rule.files.join(', ')} matches no file.`);
    // A folder in a rule means its documents, not its pictures and scripts.
    const isNamed = (path: string) =>
      rule.files.some((glob) => (base + glob).toLowerCase() === path.toLowerCase());
    const chosen = [...files.values()].filter(
      (file) =>
        matches(file.path) &&
        isWanted(file.path) &&
        (isNamed(file.path) || ((isProse(file) || file.language === 'text') && !isIgnored(file.path))),
    );
    for (const file of await loadFiles(reader, snapshot, chosen))
      failures.push(...(await auditFile(rule, file, hasMatch, label(file.path, file.outline))));
  }
  for (const doc of new Set(rules.ties.flatMap(({ docs }) => docs)))
    if ((await placesOf(reader, [...files.values()], doc, base)).length === 0)
      missing(doc, 'is named by a tie, and does not exist');
  return failures;
}

async function hasMatch(pattern: string, text: string): Promise<boolean> {
  const matcher = await regexMatcher(pattern);
  try {
    return Iterator.from(matcher.matches(text)).some((spans) => spans.length > 0);
  } finally {
    matcher.close();
  }
}
