import { PortolanError, SYMBOL_KINDS } from '@portolan/core';
import { z } from 'zod';
import type { ToolContext } from '../framework/context.js';
import { defineTool } from '../framework/tool.js';
import type { Found } from './hit.js';
import { searchPaths } from './path-search.js';
import { retrieve } from './ranked/retrieve.js';
import { renderHits, type SearchResult } from './render.js';
import { regexMatcher, textMatcher } from './scan/matchers.js';
import { scanFiles } from './scan/scan-files.js';
import { openScope } from './scope.js';
import { searchSymbols } from './symbol-search.js';

const DEFAULT_LIMIT = 10;

const shape = {
  query: z.string().min(1).max(2000),
  mode: z.enum(['auto', 'symbol', 'text', 'regex', 'path']).optional(),
  path: z.string().max(500).optional().describe('Folder or glob'),
  language: z.string().optional(),
  kind: z.string().optional().describe('function, class, section…'),
  tags: z.array(z.string()).optional(),
  category: z.string().max(200).optional().describe('reference, tutorial, guide…'),
  code: z.string().max(100).optional().describe('Language of code blocks in docs'),
  limit: z.number().int().min(1).max(500).optional(),
  offset: z.number().int().min(0).max(10_000).optional(),
  explain: z.boolean().optional(),
};
type Arguments = z.output<z.ZodObject<typeof shape>>;

export const searchTool = defineTool({
  name: 'search',
  description:
    'Find code and docs by words, meaning or name (auto), symbol glob, exact text, regex or path glob. Pass hit ids to read.',
  details: [
    '`auto` ranks by keywords, meaning, names and the call graph. `symbol` takes a name, a qualified name or a glob.',
    '`text` finds an exact, case-sensitive substring, and `regex` takes the syntax of ripgrep. `path` finds files.',
    `\`path\`, \`language\`, \`tags\` and \`category\` (of documents), \`code\` (the language of their code blocks) and \`kind\` (${SYMBOL_KINDS.join(', ')}) filter before \`limit\`,`,
    `which is ${DEFAULT_LIMIT} by default. \`offset\` skips hits, and \`explain\` shows the parts of each score.`,
  ].join(' '),
  arguments: shape,
  notes: { matching: 'query' },
  positional: ['query'],
  example: { query: 'where uploads are retried', path: 'src/**' },
  async run(args, context): Promise<SearchResult> {
    const { offset = 0, limit = DEFAULT_LIMIT, mode = 'auto', explain = false } = args;
    if (args.query.trim() === '' && mode !== 'text' && mode !== 'regex')
      throw new PortolanError('bad_request', 'The query is blank. Give words, a name or a pattern.');
    const found = await find(context, args, offset + limit);
    const locked = new Set(await context.dependencies());
    const hits = found.hits
      .slice(offset)
      .sort((a, b) => Number(locked.has(a.snapshot)) - Number(locked.has(b.snapshot)));
    for (const hit of hits.filter(({ snapshot }) => ['site', 'import'].includes(snapshot.source.kind)))
      hit.url = (await context.reader.manifest(hit.snapshot)).urls?.get(hit.file.path);
    for (const snapshot of new Set(hits.map((hit) => hit.snapshot))) context.cite(snapshot);
    const manySources =
      (await context.snapshots()).length > 1 || hits.some((hit) => locked.has(hit.snapshot));
    return { ...found, hits, offset, mode, explain, manySources };
  },
  render: renderHits,
});

async function find(context: ToolContext, args: Arguments, count: number): Promise<Found> {
  const { query, mode = 'auto' } = args;
  if (mode === 'auto') {
    const { hits, fit } = await retrieve(context, { ...args, limit: count });
    if (
      hits.length > 0 &&
      fit.known !== undefined &&
      fit.known < 0.01 &&
      hits.every((hit) => !hit.signals.exact)
    )
      context.warn('No file holds these words; the hits are only the nearest in meaning.');
    return { hits, more: false };
  }
  const scope = await openScope(context, await context.snapshots(), args, await context.dependencies());
  if (mode === 'symbol') return searchSymbols(context, scope, query, count);
  if (mode === 'path') return searchPaths(context, scope, query, count);
  const matcher = mode === 'regex' ? await regexMatcher(query) : textMatcher(query);
  try {
    return await scanFiles(context, scope, matcher, { count });
  } finally {
    matcher.close();
  }
}
