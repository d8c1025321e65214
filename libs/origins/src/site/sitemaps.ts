import { gunzipSync } from 'node:zlib';
import { PortolanError } from '@portolan/core';
import { decodeText } from '@portolan/files';
import { Parser } from 'htmlparser2';
import { TooLarge } from '../http/http-client.js';
import { isGzip } from '../package/archive.js';
import type { Addresses } from './addresses.js';
import type { PoliteClient } from './polite-client.js';
import { isWithin, pageUrl } from './urls.js';

const MAX_SITEMAPS = 50;
/** The protocol's own limit. */
const MAX_SITEMAP_BYTES = 50 * 2 ** 20;
const MAX_DEPTH = 100;
const CHUNK_CHARS = 2 ** 16;

interface Listed {
  link: string;
  /** The element that holds it: `url` for a page, or `sitemap`. */
  owner: string | undefined;
}

/** The scope's pages that the site's sitemaps list, and whether a sitemap refused to be read. */
export async function sitemapPages(
  client: PoliteClient,
  addresses: Addresses,
  scope: URL,
  named?: URL,
): Promise<{ hrefs: string[]; refused: boolean; warnings: string[] }> {
  const declared = await client.sitemapsOf(scope);
  const [queue, hrefs, warnings] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const enqueue = (link: string) => {
    const url = pageUrl(link, scope);
    if (url?.origin !== scope.origin || queue.has(url.href)) return;
    if (queue.size < MAX_SITEMAPS) queue.add(url.href);
    else warnings.add(`Pages may be missing: only the first ${MAX_SITEMAPS} sitemaps were read.`);
  };
  (named ? [named.href] : ['sitemap.xml', ...declared, '/sitemap.xml']).forEach(enqueue);
  let refused = false;
  for (const sitemap of queue) {
    if (addresses.overflowed) break;
    try {
      const { status, body } = await client.get(new URL(sitemap), { maxBytes: MAX_SITEMAP_BYTES });
      refused ||= status !== 200 && status !== 404 && status !== 410;
      const text =
        decodeText(isGzip(body) ? gunzipSync(body, { maxOutputLength: MAX_SITEMAP_BYTES }) : body) ?? '';
      for (const { link, owner } of locationsIn(text)) {
        if (owner === 'sitemap') enqueue(link);
        const url = owner === 'url' && pageUrl(link, scope);
        if (!url || !isWithin(scope, url)) continue;
        const href = addresses.hold(url.href);
        if (href === undefined) break;
        hrefs.add(href);
      }
    } catch (error) {
      refused ||= error instanceof PortolanError && error.code === 'unavailable';
      if (error instanceof TooLarge || (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE')
        warnings.add(`${new URL(sitemap).pathname} was not read: it is over ${MAX_SITEMAP_BYTES} bytes.`);
    }
  }
  return { hrefs: [...hrefs], refused, warnings: [...warnings] };
}

/** Builds no tree, which for a large sitemap would take gigabytes. */
function* locationsIn(text: string): Generator<Listed> {
  if (/^\s*https?:/.test(text)) {
    for (const [link] of text.matchAll(/\S+/g)) yield { link, owner: 'url' };
    return;
  }
  const [open, found]: [string[], Listed[]] = [[], []];
  let link = '';
  const parser = new Parser(
    {
      onopentagname(name) {
        open.push(name);
        link = '';
      },
      ontext(part) {
        if (open.at(-1) === 'loc' && link.length < CHUNK_CHARS) link += part;
      },
      onclosetag() {
        if (open.pop() === 'loc') found.push({ link, owner: open.at(-1) });
      },
    },
    { xmlMode: true },
  );
  for (let start = 0; start < text.length && open.length <= MAX_DEPTH; start += CHUNK_CHARS) {
    parser.write(text.slice(start, start + CHUNK_CHARS));
    yield* found.splice(0);
  }
}
