import { z } from 'zod';
import { defineTool } from '../framework/tool.js';
import type { HistoryEntry } from './entry.js';
import { findHistory } from './find-history.js';
import { entryText, summaryText } from './render.js';
import { parseSince } from './since.js';
import { findSubject } from './subject.js';

/** The first few say why at length; the rest are a line each. */
const BODIES = { count: 8, characters: 240 };
const LONE_BODY_CHARACTERS = 1200;
const FILES_IN_JSON = 100;

export const historyTool = defineTool({
  name: 'history',
  description: 'Who changed a target, when and why, through renames. query searches commit messages.',
  details: [
    '`target` is a file, a folder, a line range or a symbol; a deleted file goes by its last path.',
    '`query` matches words of messages and authors, or a commit id. `since` is a date, a span such as `30d`, a commit id, or a tag or branch.',
    'A source without commits lists its kept snapshots, with the files and sections that each changed.',
  ].join(' '),
  arguments: {
    target: z.string().max(4096).optional(),
    query: z.string().max(2000).optional(),
    since: z.string().max(100).optional().describe('2025-03-01, 30d, commit or tag'),
    offset: z.number().int().min(0).max(1_000_000).optional(),
  },
  positional: ['target'],
  example: { target: 'src/cart.ts#Cart.total', since: '90d' },

  async run({ target, query, since: typedSince, offset = 0 }, context) {
    const since = typedSince?.trim() ? parseSince(typedSince) : undefined;
    const subject = target?.trim() ? await findSubject(target, context) : undefined;
    const { entries, isPartial } = await findHistory(context, { subject, query, since });
    if (isPartial) context.warn('No message has all of these words; these have most.');
    for (const snapshot of new Set(entries.map((entry) => entry.snapshot))) context.cite(snapshot);
    return { subject, entries, offset, withSource: (await context.snapshots()).length > 1 };
  },

  render({ subject, entries, offset, withSource }, page) {
    const about = subject ? `${subject.id}: ` : '';
    page.add(about + (entries.length > 0 ? summaryText(entries) : 'No commits match.'));
    const isOneFile = subject !== undefined && 'path' in subject;
    const shown: HistoryEntry[] = [];
    for (const entry of entries.slice(offset)) {
      const wanted = entries.length === 1 ? LONE_BODY_CHARACTERS : BODIES.characters;
      const fits = [shown.length < BODIES.count ? wanted : 0, 0].some((bodyCharacters) =>
        page.tryAdd(entryText(entry, { withSource, isOneFile, bodyCharacters })),
      );
      if (!fits) break;
      shown.push(entry);
    }
    const next = offset + shown.length;
    if (next < entries.length)
      page.cut(`${entries.length - next} more; ${shown.length > 0 ? `use offset ${next}` : 'raise budget'}`);
    return { total: entries.length, commits: shown.map(entryJson) };
  },
});

function entryJson({ snapshot, commit, author, date, subject, body, files }: HistoryEntry): object {
  return {
    source: snapshot.source.name,
    commit,
    author,
    date: new Date(date).toISOString(),
    subject,
    body,
    files: files.slice(0, FILES_IN_JSON),
    fileCount: files.length,
  };
}
