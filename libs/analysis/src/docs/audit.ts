import { documentPurpose } from '@portolan/documents';
import type { SourceFile } from '../source-file.js';
import { foldTag, labeller, type Labels } from './labels.js';
import type { AuditRule } from './rules.js';

export interface AuditFailure {
  rule: 'mustExist' | 'minWords' | 'pattern' | 'tags' | 'purpose';
  path: string;
  message: string;
}

/** What one file lacks of what a rule asks. */
export async function auditFile(
  rule: AuditRule,
  { path, text, outline }: SourceFile,
  hasMatch: (pattern: string, text: string) => Promise<boolean>,
  { tags: ownTags, purpose }: Labels = labeller([], '')(path, outline),
): Promise<AuditFailure[]> {
  const failures: AuditFailure[] = [];
  const fail = (failed: AuditFailure['rule'], message: string) =>
    failures.push({ rule: failed, path, message });
  const prose =
    outline.language === 'html'
      ? outline.chunks.map((chunk) => chunk.text ?? '').join('\n')
      : text.replace(/^(---|\+\+\+)[ \t]*\n[^]*?\n\1/, '');
  const words = countWords(prose);
  if (words < rule.minWords) fail('minWords', `has ${words} words, and needs ${rule.minWords}`);
  for (const pattern of rule.pattern)
    if (!(await hasMatch(pattern, text))) fail('pattern', `has no match for ${pattern}`);
  const tags = [...ownTags, ...(outline.tags ?? []).map(foldTag)];
  for (const wanted of rule.tags.map(foldTag))
    if (!tags.some((tag) => tag === wanted || tag.startsWith(`${wanted}:`)))
      fail('tags', `lacks the tag ${wanted}`);
  if (rule.purpose && (purpose ?? (await documentPurpose(outline.language, text))) === undefined)
    fail('purpose', 'states no purpose or description');
  return failures;
}

/** In scripts that are written without spaces, each character counts. */
function countWords(text: string): number {
  const unspaced = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/gu;
  return text
    .replace(unspaced, ' $& ')
    .split(/\s+/)
    .filter((word) => /[\p{L}\p{N}]/u.test(word)).length;
}
