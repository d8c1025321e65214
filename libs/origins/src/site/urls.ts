import { hash } from 'node:crypto';
import type { SourceOptions } from '@portolan/core';
import { languageOf, skipReasonFor } from '@portolan/files';
import { globFilter } from '../glob-filter.js';
import { isWebUrl } from '../http/http-client.js';

const EXTENSIONS: [RegExp, string][] = [
  [/html/, 'html'],
  [/markdown/, 'md'],
  [/json/, 'json'],
  [/yaml/, 'yaml'],
];

/** Languages that documentation is often translated into. Codes such as `cs` and `pl` also name other things. */
const LOCALE =
  /(?<=^|\/)((?:ar|bg|bn|ca|da|de|el|en|es|fa|fi|fr|he|hi|hu|it|ja|ko|nb|nl|pt|ro|ru|sk|sv|th|tr|uk|vi|zh)(?:[-_][a-z]{2,4})?|(?:cs|id|pl|no)[-_](?:cz|id|pl|no))\//i;

/** A link as the page that it leads to: no fragment, credential or tracking parameter. */
export function pageUrl(link: string, base: URL): URL | undefined {
  const url = URL.parse(link.trim(), base.href);
  if (!url || !isWebUrl(url) || url.href.length > 2000) return undefined;
  url.hash = url.username = url.password = '';
  for (const key of [...url.searchParams.keys()])
    if (/^(utm_\w+|highlight|fbclid|gclid)$/.test(key)) url.searchParams.delete(key);
  return url;
}

/** Where a page is filed: its URL's path, ending so that its format is known. */
export function pathOf(url: URL, contentType = ''): string {
  const parts = url.pathname.split('/').slice(1).map(readable);
  const name = parts.pop() || 'index';
  const query = url.search ? `~${hash('sha1', url.search).slice(0, 8)}` : '';
  const path = [...parts.filter(Boolean), name.replace(/(\.[a-z]+)?$/i, `${query}$1`)].join('/');
  const extension = EXTENSIONS.find(([type]) => type.test(contentType))?.[1];
  const language = languageOf(path);
  const fits = extension === undefined || language === languageOf(`page.${extension}`) || language === 'mdx';
  return fits ? path : `${path}.${extension}`;
}

export function folderUrl(url: URL): URL {
  return new URL('./', url);
}

export function isWithin(scope: URL, url: URL): boolean {
  return url.origin === scope.origin && `${url.pathname}/`.startsWith(scope.pathname);
}

export function isLlmsFile(url: URL): boolean {
  return /\/llms[\w-]*\.txt$/i.test(url.pathname);
}

/** Holds the pages themselves, not a list of them. */
export function isLlmsFullFile(url: URL): boolean {
  return /\/llms[\w-]*full[\w-]*\.txt$/i.test(url.pathname);
}

/** Images, scripts, styles and downloads, which are not worth a request. */
export function isAsset(url: URL): boolean {
  const path = pathOf(url);
  return /\.(css|svg|map|rss|atom|epub|inv)$/i.test(path) || skipReasonFor(path, 0, {}) === 'binary';
}

/** A page's language folder, and a key that its translations share. */
export function localeOf(url: URL): { locale: string | undefined; key: string } {
  const path = url.pathname.replace(/index\.html?$/, '').replace(/\/?$/, '/');
  return { locale: LOCALE.exec(path)?.[1]?.toLowerCase(), key: path.replace(LOCALE, '') + url.search };
}

/** Globs may be written from the site's root or from the scope, and with or without the filed ending. */
export function urlFilter(options: SourceOptions, scope: URL) {
  const [excludes, includes] = [
    globFilter({ exclude: options.exclude }),
    globFilter({ include: options.include }),
  ];
  const prefix = pathOf(scope).replace(/index$/, '');
  const spellings = (url: URL) =>
    [pathOf(url), pathOf(url, 'html')].flatMap((path) =>
      path.startsWith(prefix) ? [path, path.slice(prefix.length)] : path,
    );
  return {
    excluded: (url: URL) => spellings(url).map(excludes).find(Boolean),
    notIncluded: (url: URL) => (spellings(url).every(includes) ? includes(pathOf(url)) : undefined),
  };
}

function readable(part: string): string {
  try {
    const text = decodeURIComponent(part).normalize('NFC');
    return /[/\\#\p{Cc}]/u.test(text) ? part : text;
  } catch {
    return part;
  }
}
