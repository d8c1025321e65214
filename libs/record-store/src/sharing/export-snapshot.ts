import { batchesOf, compareText, required, VERSION, type Snapshot } from '@portolan/core';
import { isAbsolute } from 'node:path';
import type { Readable } from 'node:stream';
import { MAX_FIRST_LINE_BYTES } from '../gzipped-lines.js';
import { pageUrls } from '../libraries/page-urls.js';
import type { RecordStore } from '../record-store.js';
import { encodeSnapshot, MAX_URL_LENGTH, type SharedFile } from './snapshot-file.js';

const FILES_PER_READ = 50;
/** They stand in the header, which no reader takes past its limit. */
const MAX_URLS_BYTES = 0.6 * MAX_FIRST_LINE_BYTES;

/** Only text goes in. Facts, edges and vectors are made again by whoever imports it, and so need no trust. */
export async function exportSnapshot(records: RecordStore, snapshot: Snapshot): Promise<Readable> {
  const { source, ref, commit, fileIds, warnings } = snapshot;
  const rows = (await records.files.within(source.id, fileIds)).sort((a, b) => compareText(a.path, b.path));
  async function* files(): AsyncGenerator<SharedFile> {
    for (const batch of batchesOf(rows, FILES_PER_READ)) {
      const texts = await records.contents.texts(batch.filter(({ skipReason }) => skipReason === null));
      for (const { path, skipReason } of batch)
        yield skipReason === null
          ? { path, text: required(texts.shift(), 'text') }
          : { path, skipped: skipReason };
    }
  }
  const { root, selector, maxFileBytes } = source.options;
  // A path tells of this machine, and a query string may hold a key.
  const origin = isAbsolute(source.location)
    ? `a local ${source.kind === 'git' ? 'repository' : 'folder'}`
    : source.location.replace(/\?.*/s, '');
  const urls = await pageUrls(records, snapshot);
  const pairs = urls ? rows.flatMap(({ path }) => sharedUrl(path, urls.get(path), source.location)) : [];
  const kept = fittingUrls(pairs);
  const lost = pairs.length - kept.length;
  const notices = [
    ...(lost > 0 ? [`The export had no room for the URLs of ${lost} pages.`] : []),
    ...warnings,
  ]
    .slice(0, 100)
    .map((warning) => warning.slice(0, 2000).toWellFormed());
  const header = {
    release: VERSION,
    name: source.name,
    origin,
    ref,
    commit,
    options: { root, selector, maxFileBytes },
    warnings: notices,
    urls: urls && kept,
    files: rows.length,
  };
  return encodeSnapshot(header, files());
}

/** The first of these pairs of path and URL, as many as a header has room for. */
export function fittingUrls(pairs: readonly [string, string][]): [string, string][] {
  let bytes = 0;
  return pairs.filter((pair) => (bytes += Buffer.byteLength(JSON.stringify(pair)) + 1) <= MAX_URLS_BYTES);
}

/** Without the parameters of the site's own address, which may hold a key. */
function sharedUrl(path: string, address: string | undefined, location: string): [string, string][] {
  const url = URL.parse(address ?? '');
  if (!url || url.href.length > MAX_URL_LENGTH) return [];
  url.username = url.password = '';
  for (const name of URL.parse(location)?.searchParams.keys() ?? []) url.searchParams.delete(name);
  return [[path, url.href]];
}
