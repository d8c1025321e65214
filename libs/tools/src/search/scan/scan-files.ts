import { batchesOf, required } from '@portolan/core';
import type { LineRange } from '@portolan/core';
import { setImmediate as giveWay } from 'node:timers/promises';
import type { ToolContext } from '../../framework/context.js';
import { clip, hitId, symbolAt, type Found, type Hit } from '../hit.js';
import { filesInOrder, touchesListing, type Scope, type ScopedFile } from '../scope.js';
import { lineEnd, type Matcher, type Span } from './matchers.js';
import { trigramFilter, trigramFilters } from './trigram-filter.js';

const TIME_LIMIT_MS = 5000;
const GIVE_WAY_MS = 8;
const FILES_PER_READ = 64;

export interface ScanLimits {
  count: number;
  perFile?: number;
  milliseconds?: number;
}

/** One hit for each matching line, read from the record store, so it needs no index to be up. */
export async function scanFiles(
  context: ToolContext,
  scope: Scope,
  matcher: Matcher,
  limits: ScanLimits,
): Promise<Found> {
  const { count, perFile = Infinity, milliseconds = TIME_LIMIT_MS } = limits;
  const deadline = performance.now() + milliseconds;
  let lastPause = performance.now();
  const hits: Hit[] = [];
  const files = (await filesInOrder(context, scope)).filter(({ file }) => {
    const filter = trigramFilters.get(file.contentHash);
    return !filter || matcher.mayMatch(filter);
  });

  let searched = 0;
  for (const batch of batchesOf(files, FILES_PER_READ)) {
    const texts = await context.reader.texts(batch.map(({ file }) => file));
    for (const [at, scoped] of batch.entries()) {
      const text = required(texts[at], 'file text');
      if (!trigramFilters.has(scoped.file.contentHash))
        trigramFilters.set(scoped.file.contentHash, trigramFilter(text));
      const wanted = Math.min(count + 1, hits.length + perFile);
      for (const lines of matchingLines(text, matcher)) {
        if (lines.length > 0)
          hits.push(...(await describe(context, scope, scoped, lines, wanted - hits.length)));
        if (hits.length > count) return { hits: hits.slice(0, count), more: true };
        if (hits.length === wanted) break;
        const now = performance.now();
        if (now >= deadline) {
          const stopped = `stopped after ${milliseconds / 1000} s with ${files.length - searched} files left; narrow it with path or a longer literal`;
          return { hits, more: false, stopped };
        }
        if (now - lastPause > GIVE_WAY_MS) lastPause = await giveWay().then(() => performance.now());
      }
      searched++;
    }
  }
  return { hits, more: false };
}

interface MatchedLines extends LineRange {
  line: string;
  column: number;
}

/** Yields at least once for each file, so that the caller can watch the time. */
function* matchingLines(text: string, matcher: Matcher): Generator<MatchedLines[]> {
  yield [];
  let [number, start, end, lastReported] = [1, 0, lineEnd(text, 0), 0];
  const locate = (span: Span): MatchedLines[] => {
    // A leading \s* takes in the blank lines above what was meant.
    const matched = text.slice(...span);
    const from = span[0] + Math.max(0, matched.search(/\S/));
    while (from > end) [number, start, end] = [number + 1, end + 1, lineEnd(text, end + 1)];
    if (number === lastReported || start === text.length) return [];
    lastReported = number;
    const endLine = number + matched.trim().split('\n').length - 1;
    return [{ startLine: number, endLine, line: text.slice(start, end), column: from - start }];
  };
  for (const spans of matcher.matches(text)) yield spans.flatMap(locate);
}

async function describe(
  context: ToolContext,
  scope: Scope,
  scoped: ScopedFile,
  matches: MatchedLines[],
  limit: number,
): Promise<Hit[]> {
  const outline = required((await context.reader.outlines([scoped.file]))[0], 'outline');
  const hits: Hit[] = [];
  for (const { line, column, ...lines } of matches) {
    const symbol = symbolAt(outline, lines.startLine, scope.kind);
    if ((scope.kind && !symbol) || !touchesListing(scope, scoped.file, lines)) continue;
    const id = hitId(scoped.file.path, symbol, lines);
    if (hits.push({ ...scoped, ...lines, id, symbol, preview: clip(line, column) }) === limit) break;
  }
  return hits;
}
