import { messageOf } from '@portolan/core';
import { conform, readConfig, type ConfigPath } from '@portolan/documents';
import { pathMatcher } from '@portolan/files';
import { z } from 'zod';

export const RULES_FILE = /^\.portolan-docs\.ya?ml$/i;

const list = z.array(z.string().trim().min(1).max(1000)).max(200);
export const LABEL_RULES = z
  .array(
    z.strictObject({
      files: list.min(1),
      category: z.string().trim().min(1).max(100).optional(),
      tags: list.optional(),
      purpose: z.string().trim().min(1).max(1000).optional(),
    }),
  )
  .max(500);
const RULES = z.object({
  labels: LABEL_RULES.default([]),
  ignore: list.default([]),
  ignoreNames: list.default([]),
  ties: z
    .array(z.object({ paths: list.min(1), docs: list.min(1) }))
    .max(500)
    .default([]),
  audit: z
    .array(
      z.object({
        files: list.min(1),
        mustExist: z.boolean().default(false),
        minWords: z.int().min(0).default(0),
        pattern: list.default([]),
        tags: list.default([]),
        purpose: z.boolean().default(false),
      }),
    )
    .max(500)
    .default([]),
});

export type DocRules = z.output<typeof RULES>;
export type AuditRule = DocRules['audit'][number];

export const NO_RULES: DocRules = RULES.parse({});

/** Throws an error that names the line of the first fault. `checkPattern` throws for a regex that cannot be used. */
export async function parseDocRules(
  path: string,
  text: string,
  checkPattern: (pattern: string) => Promise<void>,
): Promise<DocRules> {
  const config = await readConfig(path, text);
  const result = conform(config.value, RULES);
  if ('problems' in result)
    throw config.errorAt(result.problems[0]?.path ?? [], result.problems[0]?.message ?? '');
  const { ignore, ties, audit, labels } = result.data;
  const attempt = (place: ConfigPath, check: () => unknown) =>
    Promise.try(check).catch((error: unknown) => {
      throw config.errorAt(place, messageOf(error));
    });
  await attempt(['ignore'], () => pathMatcher(ignore));
  for (const [at, { files }] of labels.entries())
    await attempt(['labels', at, 'files'], () => pathMatcher(files));
  for (const [at, { paths, docs }] of ties.entries())
    await attempt(['ties', at], () => pathMatcher([...paths, ...docs.map((doc) => doc.replace(/#.*/, ''))]));
  for (const [at, { files, pattern }] of audit.entries()) {
    await attempt(['audit', at, 'files'], () => pathMatcher(files));
    for (const each of pattern) await attempt(['audit', at, 'pattern'], () => checkPattern(each));
  }
  return result.data;
}

/** In a rule a plain name means that one file or folder, where elsewhere it would match at any depth. */
export function ruleMatcher(globs: readonly string[], base: string): (path: string) => boolean {
  if (globs.length === 0) return () => false;
  const matches = pathMatcher(
    globs.map((glob) =>
      glob
        .normalize()
        .toLowerCase()
        .replace(/^(!?)([^/*\\!]+\/?)$/, '$1/$2'),
    ),
  );
  return (path) => path.startsWith(base) && matches(path.slice(base.length).normalize().toLowerCase());
}
