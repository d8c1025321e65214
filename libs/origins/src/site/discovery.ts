import type { OriginRequest } from '@portolan/core';
import type { Fetched, PageFetcher, Visit } from './page-fetcher.js';
import type { PoliteClient } from './polite-client.js';
import { sitemapPages } from './sitemaps.js';
import { folderUrl, isLlmsFile, isWithin } from './urls.js';

/** How a site's pages are found. */
export interface Plan {
  method: 'llms.txt' | 'sitemap' | 'crawl';
  scope: URL;
  /** The start page, whether or not it could be read. */
  start: Visit;
  /** Pages that were fetched on the way and belong in the index. */
  fetched: Fetched[];
  seeds: string[];
  /** Of lists that could not be read whole. */
  warnings: string[];
}

/** Settles the scope, then takes llms.txt, else the sitemap, else the start page's links. */
export async function planVisit(
  client: PoliteClient,
  fetcher: PageFetcher,
  request: OriginRequest,
): Promise<Plan> {
  const { location, options } = request.source;
  const given = new URL(location);
  // Fails here, with its own cause, if the host is refused or down.
  await client.sitemapsOf(given);
  const isSitemap = /sitemap[^/]*\.xml(\.gz)?$/i.test(given.pathname);
  const start = await fetcher.visit(isSitemap ? folderUrl(given) : given, () => true);
  const scope = isSitemap ? folderUrl(given) : scopeOf(given, start);
  const warnings: string[] = [];
  const base = { scope, start, fetched: 'page' in start ? [start] : [], seeds: [], warnings };
  const wanted = options.discovery ?? (isSitemap ? 'sitemap' : 'auto');

  if (wanted === 'auto') {
    const listed = await fromLlmsFiles(fetcher, scope, start, warnings);
    if (listed) return { ...base, method: 'llms.txt', ...listed };
  }
  if (wanted === 'crawl') return { ...base, method: 'crawl' };
  const listed = await sitemapPages(client, fetcher.addresses, scope, isSitemap ? given : undefined);
  warnings.push(...listed.warnings);
  // Without its sitemap, a site would seem to have lost the pages that nothing links to.
  const known = listed.refused ? (request.knownPages?.pages ?? []).map(({ url }) => url) : [];
  const seeds = [...listed.hrefs, ...known.filter((href) => isWithin(scope, new URL(href)))];
  // A site's own sitemap often names only the front page of its documentation.
  return { ...base, method: listed.hrefs.length > 1 ? 'sitemap' : 'crawl', seeds };
}

/** The given URL's folder, unless it redirects out of that. `/docs` is a folder if there is anything under it. */
function scopeOf(given: URL, start: Visit): URL {
  const asFolder = (url: URL) => new URL(url.pathname.replace(/\/?$/, '/'), url);
  const isFile = (url: URL) => /\.[a-z][a-z\d]{1,4}$/i.test(url.pathname);
  if (!('page' in start)) return isFile(given) ? folderUrl(given) : asFolder(given);
  const { url, page } = start;
  if (url.pathname !== given.pathname && !isFile(given) && isWithin(asFolder(given), url))
    return asFolder(given);
  const folder = asFolder(url).href;
  const hasChildren = page.links.some((link) => link.startsWith(folder) && link !== folder);
  const isTopLevel = folderUrl(url).pathname === '/' && !isFile(url) && url.href === given.href;
  return hasChildren || isTopLevel ? asFolder(url) : folderUrl(url);
}

async function fromLlmsFiles(
  fetcher: PageFetcher,
  scope: URL,
  start: Visit,
  warnings: string[],
): Promise<Pick<Plan, 'fetched' | 'seeds'> | undefined> {
  const read = async (url: URL): Promise<Fetched[]> => {
    const visit = url.href === start.url.href ? start : await fetcher.visit(url, isLlmsFile);
    if ('page' in visit) return [visit];
    if (visit.isTooLarge) warnings.push(`${url.pathname} was not read (${visit.reason}).`);
    return [];
  };
  const named = isLlmsFile(start.url) ? [start.url.href] : [];
  const fetched: Fetched[] = [];
  for (const link of new Set([...named, `${scope.href}llms.txt`, `${scope.href}llms-full.txt`]))
    fetched.push(...(await read(new URL(link))));
  if (fetched.length > 0) return { fetched, seeds: [] };
  if (scope.pathname === '/') return undefined;
  // The whole site's list counts only for what it says of the scope.
  const seeds = (await read(new URL('/llms.txt', scope)))
    .flatMap(({ page }) => page.links)
    .filter((href) => isWithin(scope, new URL(href)));
  return seeds.length > 1 ? { fetched: [], seeds } : undefined;
}
