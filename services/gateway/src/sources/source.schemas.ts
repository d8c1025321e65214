import type { RunStatus, SourceOptions, SourceStatus } from '@portolan/core';
import { LABEL_RULES } from '@portolan/analysis';
import { z } from 'zod';

const line = (max: number) =>
  z
    .string()
    .trim()
    .min(1)
    .max(max)
    .regex(/^\P{Cc}*$/u, { error: 'must not hold control characters' });
const globs = z.array(line(1000)).max(200);

export const SOURCE_OPTIONS = z.object({
  root: z.string().max(4096).optional().describe('Index only this subfolder.'),
  include: globs.optional(),
  exclude: globs.optional(),
  maxFileBytes: z
    .int()
    .min(1)
    .max(64 * 2 ** 20)
    .optional(),
  selector: line(500).optional().describe('A CSS selector for the part of HTML pages to index.'),
  refs: globs.optional().describe('Globs of further branches and tags to keep indexed.'),
  pollSeconds: z
    .int()
    .min(0)
    .max(31_536_000)
    .optional()
    .describe('How often to look for changes; 0 turns polling off.'),
  discovery: z.enum(['auto', 'sitemap', 'crawl']).optional().describe("How a site's pages are found."),
  maxPages: z.int().min(1).max(100_000).optional(),
  maxBytes: z
    .int()
    .min(1)
    .max(2 ** 30)
    .optional()
    .describe("Of all of a site's pages together."),
  requestsPerSecond: z.number().min(0.01).max(1000).optional(),
  labels: LABEL_RULES.optional().describe(
    'The category, tags and purpose of the documents that match some globs.',
  ),
}) satisfies z.ZodType<SourceOptions>;

const SETTINGS = {
  ...SOURCE_OPTIONS.shape,
  ref: line(1000)
    .optional()
    .describe("The default ref; `HEAD`, which follows the origin's default branch, if omitted."),
  kind: z.enum(['git', 'site']).optional().describe('What an http URL is; worked out if omitted.'),
  headers: z
    .record(
      z.string().regex(/^(?!(host|content-length|transfer-encoding|connection)$)[\w!#$%&'*+.^`|~-]{1,200}$/i),
      z
        .string()
        .trim()
        .max(8192)
        .regex(/^[\t -~]*$/, { error: 'must be printable ASCII' }),
    )
    .optional()
    .describe("For a site. Stored encrypted, and sent only to the location's host; `{}` removes them."),
  username: line(200).optional(),
  token: z
    .string()
    .trim()
    .max(8192)
    .optional()
    .describe('For a private https repository. Stored encrypted; an empty one removes it.'),
  wait: z.boolean().optional().describe('Answer once the snapshot is published.'),
};

export const NEW_SOURCE = z.strictObject({
  name: z.string().regex(/^[\p{L}\p{N}_][\p{L}\p{N}._-]{0,99}$/u, {
    error: 'must be 1 to 100 letters, digits, dots, dashes or underscores, not starting with a dot or dash',
  }),
  location: line(4096).describe(
    'A git URL, a path on the server, a site URL or a package such as `npm:zod@4.1.0`.',
  ),
  groups: z
    .array(line(100))
    .max(500)
    .optional()
    .describe('Only these groups, and admins, may read it. By default the whole team may.'),
  ...SETTINGS,
});
export type NewSourceBody = z.output<typeof NEW_SOURCE>;

export const SOURCE_CHANGES = z.strictObject({ location: line(4096).optional(), ...SETTINGS });
export type SourceChangesBody = z.output<typeof SOURCE_CHANGES>;

export const SYNC = z.strictObject({ ref: line(1000).optional(), wait: SETTINGS.wait });

export const JOB = z
  .object({
    id: z.int(),
    source: z.string(),
    ref: z.string(),
    state: z.enum(['queued', 'running', 'done', 'failed']),
    stage: z.enum(['queued', 'fetch', 'parse', 'resolve', 'embed', 'publish', 'done']),
    commit: z.string().nullable(),
    progress: z.object({ total: z.int(), parsed: z.int(), embedded: z.int() }),
    error: z.string().nullable(),
    createdAt: z.string(),
    finishedAt: z.string().nullable(),
  })
  .meta({ id: 'Job' }) satisfies z.ZodType<RunStatus>;

const REF = z.object({
  ref: z.string(),
  commit: z.string().nullable(),
  indexedAt: z.string().nullable(),
  checkedAt: z.string().nullable(),
});
const FILE_REASONS = z.array(z.object({ path: z.string(), reason: z.string() }));

export const SCIP_USE = z.object({
  hash: z.string(),
  tools: z.array(z.string()),
  files: z.int().describe("How many files have the compiler's edges."),
  unused: z.int().describe("How many of the index's documents fit no indexed file."),
});

export const SOURCE_STATUS = REF.extend({
  name: z.string(),
  kind: z.enum(['git', 'folder', 'site', 'package', 'import']),
  location: z.string(),
  options: SOURCE_OPTIONS,
  state: z.enum(['ready', 'indexing', 'syncing', 'stale', 'failed', 'empty']),
  files: z.int(),
  symbols: z.int(),
  chunks: z.int(),
  calls: z.object({ resolved: z.int(), external: z.int(), unresolved: z.int() }),
  scip: SCIP_USE.optional(),
  skippedCount: z.int(),
  skipped: FILE_REASONS.optional(),
  problems: FILE_REASONS.optional(),
  model: z.string().nullable(),
  warnings: z.array(z.string()),
  refs: z.array(REF),
  job: JOB.nullable(),
}).meta({ id: 'SourceStatus' }) satisfies z.ZodType<SourceStatus>;

export const STARTED = z
  .object({
    name: z.string(),
    jobId: z.int(),
    jobIds: z.array(z.int()).describe('The jobs of refs that are synced along, then `jobId`.'),
    job: JOB,
  })
  .meta({ id: 'JobStarted' });
