import { gzipSync } from 'node:zlib';
import { afterEach, expect, it } from '@jest/globals';
import type { OriginRequest, SourceOptions } from '@portolan/core';
import { htmlPage, LocalSite, redirectTo, removeScratch } from '@portolan/testing';
import { identifyLocation } from '../location.js';
import { DEFAULT_SETTINGS } from '../settings.js';
import { open, readAll, requestFor } from '../test/requests.js';

const sites: LocalSite[] = [];
afterEach(() => {
  for (const site of sites.splice(0)) site.stop();
  removeScratch();
});

async function serve(pages: LocalSite['pages']): Promise<LocalSite> {
  const site = await LocalSite.start(pages);
  sites.push(site);
  return site;
}

function siteRequest(url: string, options: SourceOptions = {}, allowHosts = ['127.0.0.1']): OriginRequest {
  const settings = { ...DEFAULT_SETTINGS, allowHosts };
  return requestFor('site', url, { options: { requestsPerSecond: 1000, ...options }, settings });
}

const pathsAt = async (url: string, options?: SourceOptions) =>
  Object.keys((await readAll(siteRequest(url, options))).files);
const page = (title: string, ...links: string[]) => htmlPage(title, `About ${title}.`, links);
const asked = (site: LocalSite) => site.requests.map(({ path }) => path);

it('resolves the relative, root-relative and nested links of an llms.txt under a sub-path', async () => {
  const site = await serve({
    '/docs/llms.txt':
      '# Lib\n- [A](a.md)\n  - [B](/shared/b.md)\n- [More](api/llms.txt)\n- [Far](http://localhost:1/x.md)',
    '/docs/llms-full.txt': '# Lib in full\n[Not followed](unlisted.md)',
    '/docs/a.md': '# A',
    '/shared/b.md': '# B',
    '/docs/api/llms.txt': '# API\n- [C](../c)',
    '/docs/c': page('C', 'unlisted.md'),
    '/docs/unlisted.md': '# Unlisted',
  });
  const { files, skipped } = await readAll(siteRequest(`${site.url}/docs/`));
  expect(Object.keys(files)).toEqual([
    'docs/a.md',
    'docs/api/llms.txt',
    'docs/c.html',
    'docs/llms-full.txt',
    'docs/llms.txt',
    'shared/b.md',
  ]);
  expect(skipped).toEqual({ 'localhost/x.md': 'excluded: on another host' });
});

it('takes the sitemap when llms.txt is only the home page again', async () => {
  const site = await serve({
    '/docs/': page('Home', 'linked'),
    '/docs/llms.txt': page('Home'),
    '/docs/a': page('A'),
    '/docs/b?x=1&y=2': page('B'),
  });
  const list = (tag: string, paths: string[]) =>
    `<set>${paths.map((path) => `<${tag}><loc> ${site.url}${path} </loc></${tag}>`).join('')}</set>`;
  site.pages['/robots.txt'] = `Sitemap: ${site.url}/index.xml`;
  site.pages['/index.xml'] = list('sitemap', ['/part.xml.gz']);
  site.pages['/part.xml.gz'] = gzipSync(list('url', ['/docs/a', '/docs/b?x=1&amp;y=2', '/blog/c']));
  expect(await pathsAt(`${site.url}/docs/`)).toEqual([
    'docs/a.html',
    expect.stringMatching(/^docs\/b~\w{8}\.html$/),
    'docs/index.html',
  ]);
  expect(asked(site)).not.toContain('/blog/c');
});

it.each([
  ['a redirect', redirectTo('/v2/start')],
  ['a refresh tag', '<html><head><meta http-equiv="Refresh" content="0; URL=/v2/start"></head></html>'],
])('follows %s of the start page into a sibling scope', async (_, forward) => {
  const site = await serve({
    '/v1/': forward,
    '/v2/start': page('Start', 'next#top', '/v1/old', '/blog/'),
    '/v2/next': page('Next'),
  });
  expect(await pathsAt(`${site.url}/v1/`)).toEqual(['v2/next.html', 'v2/start.html']);
});

it('keeps one of a page under three locales, and pages that only one has', async () => {
  const site = await serve({
    '/': page('Home', '/fr/guide', '/pt-BR/guide', '/en/guide', '/fr/seul', '/cs/guide', '/copy'),
    '/en/guide': page('Guide'),
    '/fr/guide': page('Guide en français'),
    '/pt-BR/guide': page('Guia'),
    '/fr/seul': page('Seul'),
    '/cs/guide': page('C# guide'),
    '/copy': page('Guide', '/'),
  });
  expect(await pathsAt(site.url)).toEqual(['cs/guide.html', 'en/guide.html', 'fr/seul.html', 'index.html']);
});

it("leaves out a book's print version, but not a page about printing", async () => {
  const site = await serve({
    '/': page('Home', '/print.html', '/api/print.html'),
    '/print.html':
      '<html><head><meta name="robots" content="noindex"></head><body><h1>All of it</h1></body></html>',
    '/api/print.html': page('Printing'),
  });
  expect(await pathsAt(site.url)).toEqual(['api/print.html', 'index.html']);
});

it('obeys robots.txt, also after a redirect, and the globs', async () => {
  const site = await serve({
    '/robots.txt': '\uFEFFuser-agent: portolan\r\nDISALLOW: /docs/private\r\n',
    '/docs/': page('Home', 'private/a', 'moved', 'old/a', 'hub', 'logo.png'),
    '/docs/moved': redirectTo('/docs/private/b'),
    '/docs/hub': page('Hub', 'api/a'),
    '/docs/api/a': page('A'),
  });
  const { files, skipped } = await readAll(
    siteRequest(`${site.url}/docs`.concat('/'), {
      include: ['api/**', 'private/**'],
      exclude: ['docs/old/**'],
    }),
  );
  expect(Object.keys(files)).toEqual(['docs/api/a.html']);
  expect(skipped).toMatchObject({
    'docs/private/a': 'disallowed by robots.txt',
    'docs/old/a': 'excluded: matches an exclude glob',
  });
  expect(asked(site).filter((path) => /private|old|png/.test(path))).toEqual([]);
});

it.each([
  [{ maxPages: 2 }, 'maxPages (2)'],
  [{ maxBytes: 300 }, 'maxBytes (300)'],
])('stops at %j and says so', async (options, cap) => {
  const site = await serve({
    '/': page('Home', 'a', 'b', 'c'),
    '/a': page('A'),
    '/b': page('B'),
    '/c': page('C'),
  });
  const { pages, warnings } = await open(siteRequest(site.url, options));
  expect(pages).toHaveLength(2);
  expect(warnings).toEqual([`Pages are missing: the sync stopped at ${cap}.`]);
});

it('reads other encodings and compressed answers, within the size limit', async () => {
  const site = await serve({
    '/': page('Home', 'latin', 'wide', 'bomb'),
    '/latin': {
      headers: { 'content-type': 'text/html; charset=ISO-8859-1' },
      body: Buffer.from(page('Café'), 'latin1'),
    },
    '/wide': {
      headers: { 'content-type': 'TEXT/HTML', 'content-encoding': 'gzip' },
      body: gzipSync(Buffer.from(`\uFEFF${page('Ünï')}`, 'utf16le')),
    },
    '/bomb': { headers: { 'content-encoding': 'gzip' }, body: gzipSync('x'.repeat(100_000)) },
  });
  const { files, skipped } = await readAll(siteRequest(site.url, { maxFileBytes: 5000 }));
  expect(files).toMatchObject({ 'latin.html': page('Café'), 'wide.html': page('Ünï') });
  expect(skipped.bomb).toMatch(/^too large/);
});

it('asks conditionally, keeps pages that refuse, and drops those that are gone', async () => {
  const dated = { headers: { 'last-modified': 'Mon, 01 Jan 2024 00:00:00 GMT' }, body: page('Dated') };
  const site = await serve({
    '/': page('Home', 'a', 'dated', 'gone', 'walled'),
    '/a': page('A', 'b'),
    '/b': page('B'),
    '/dated': dated,
    '/gone': page('Gone'),
    '/walled': page('Walled'),
  });
  const { pages = [] } = await open(siteRequest(site.url));
  const knownPages = {
    pages: pages.map((it) => ({ ...it, bytes: 1 })),
    text: (path: string) => Promise.resolve(`stored ${path}`),
  };
  Object.assign(site.pages, { '/a': 403, '/gone': 404, '/walled': redirectTo('/login') });
  site.requests.length = 0;
  const again = { ...siteRequest(site.url), knownPages };
  expect((await open(again)).warnings).toEqual([
    '2 pages could not be refreshed, so the old text stays: a.html (answered 403), walled.html (redirects to a sign-in page)',
  ]);
  expect(
    site.requests
      .filter(({ status }) => status === 304)
      .map(({ path }) => path)
      .sort(),
  ).toEqual(['/', '/b', '/dated']);
  expect(Object.values((await readAll(again)).files)).toEqual(
    ['a', 'b', 'dated', 'index', 'walled'].map((name) => `stored ${name}.html`),
  );

  for (const path of ['/', '/b', '/dated']) site.pages[path] = 500;
  await expect(open(again)).rejects.toThrow(/No page of .* could be indexed: answered 500/);
});

it('sends headers to their own origin only', async () => {
  const other = await serve({ '/docs/': page('Elsewhere') });
  const site = await serve({ '/': redirectTo(`${other.url}/docs/`) });
  await open({ ...siteRequest(site.url), credential: { token: 'swordfish', headers: { 'x-key': 'tuna' } } });
  expect(site.requests.at(-1)?.headers).toMatchObject({ authorization: 'Bearer swordfish', 'x-key': 'tuna' });
  expect(asked(other)).toContain('/docs/');
  expect(JSON.stringify(other.requests)).not.toMatch(/swordfish|tuna/);
});

it.each(['127.0.0.1', 'localhost', '2130706433', '[::ffff:127.0.0.1]'])(
  'sends nothing to %s unless it is listed',
  async (host) => {
    const site = await serve({ '/': page('Home') });
    await expect(open(siteRequest(site.url.replace('127.0.0.1', host), {}, []))).rejects.toThrow(
      /loopback.*PORTOLAN_ALLOW_HOSTS/,
    );
    expect(site.requests).toEqual([]);
  },
);

it('checks the address of every redirect', async () => {
  const unlisted = await serve({ '/': page('Internal') });
  const site = await serve({ '/': redirectTo(unlisted.url) });
  await expect(open(siteRequest(site.url, {}, [new URL(site.url).host]))).rejects.toThrow(/loopback/);
  expect(unlisted.requests).toEqual([]);
});

it('tells a site from a git repository', async () => {
  const site = await serve({
    '/team/app/info/refs?service=git-upload-pack': {
      headers: { 'content-type': 'application/x-git-upload-pack-advertisement' },
    },
    '/private/info/refs?service=git-upload-pack': 401,
  });
  const kindOf = async (path: string, kind?: 'git' | 'site') =>
    (
      await identifyLocation(site.url + path, {
        kind,
        hasToken: false,
        hasHeaders: false,
        allowHosts: ['127.0.0.1'],
      })
    ).kind;
  for (const path of ['/team/app', '/private', '/x.git']) expect(await kindOf(path)).toBe('git');
  for (const path of ['', '/docs', '/docs/', '/llms.txt']) expect(await kindOf(path)).toBe('site');
  expect([await kindOf('/private', 'site'), await kindOf('/docs/', 'git')]).toEqual(['site', 'git']);
});
