import type { Labels } from '@portolan/analysis';
import { compareText, PortolanError } from '@portolan/core';
import { pathMatcher } from '@portolan/files';
import { z } from 'zod';
import type { ToolContext } from '../framework/context.js';
import { defineTool } from '../framework/tool.js';
import { isDocument } from '../targets/file-roles.js';
import { labelledDocuments } from './document-filter.js';
import { labelLine, withStatedPurpose } from './labels.js';
import { documentUri } from './uri.js';

const DEFAULT_LIMIT = 100;

export interface ListedDocument extends Labels {
  uri: string;
  source: string;
  path: string;
  language: string;
  title: string | undefined;
}

export interface DocumentPage {
  documents: ListedDocument[];
  /** Pass it as `after` for the next page. */
  next: string | undefined;
}

export const documentsTool = defineTool({
  name: 'documents',
  description: 'List documents with their title, category, tags and purpose.',
  details: [
    '`path`, `category` and `tags` filter as in `search`.',
    `A page has \`limit\` documents, ${DEFAULT_LIMIT} by default, and \`after\` takes the \`next\` of the page before.`,
    'MCP clients get the same list as resources.',
  ].join(' '),
  arguments: {
    path: z.string().max(500).optional().describe('Folder or glob'),
    category: z.string().max(200).optional(),
    tags: z.array(z.string()).optional(),
    limit: z.number().int().min(1).max(500).optional(),
    after: z.string().max(5000).optional(),
  },
  positional: ['path'],
  example: { category: 'tutorial' },
  optIn: true,

  async run({ path, limit = DEFAULT_LIMIT, after, ...filters }, context): Promise<DocumentPage> {
    const isWanted = path ? pathMatcher(path) : () => true;
    const files = (await filesAfter(context, after)).filter(({ file }) => isWanted(file.path));
    const found = await labelledDocuments(context, files, filters);
    const documents: ListedDocument[] = [];
    for (const { snapshot, file, outline, labels } of found.slice(0, limit)) {
      context.cite(snapshot);
      const source = snapshot.source.name;
      documents.push({
        uri: documentUri({ source: context.source ?? source, path: file.path }),
        source,
        path: file.path,
        language: file.language,
        title: outline.doc?.split('\n', 1)[0],
        ...(await withStatedPurpose(context, file, labels)),
      });
    }
    return { documents, next: found.length > limit ? cursorOf(documents.at(-1)) : undefined };
  },

  render({ documents, next }, page) {
    const rest = (after: string | undefined) =>
      after ? `more; continue with after ${JSON.stringify(after)}` : 'raise budget';
    if (documents.length === 0) page.add('No documents.');
    const lines = documents.map(
      (each) => `${each.source}:${each.path}${each.title ? ` — ${each.title}` : ''} (${labelLine(each)})`,
    );
    const shown = page.addAll(lines, (count) => rest(cursorOf(documents[count - 1])));
    if (shown === lines.length && next !== undefined) page.cut(rest(next));
    return { documents, next };
  },
});

/** A place in the order of the list, so that a sync between two pages neither repeats nor skips a document. */
const cursorOf = (last: ListedDocument | undefined): string | undefined =>
  last && `${last.source}:${last.path}`;

async function filesAfter(context: ToolContext, after: string | undefined) {
  const [, source = '', path = ''] = /^([^:]+):(.+)$/s.exec(after ?? '') ?? [];
  if (after && source === '')
    throw new PortolanError('bad_request', 'after must be the next of an earlier page, as source:path.');
  const snapshots = await (context.source === undefined ? context.sources.all() : context.snapshots());
  const lists = snapshots
    .filter((snapshot) => compareText(snapshot.source.name, source) >= 0)
    .sort((a, b) => compareText(a.source.name, b.source.name))
    .map(async (snapshot) =>
      [...(await context.reader.manifest(snapshot)).files.values()]
        .filter(
          (file) => isDocument(file) && (snapshot.source.name !== source || compareText(file.path, path) > 0),
        )
        .map((file) => ({ snapshot, file })),
    );
  return (await Promise.all(lists)).flat();
}
