import { describe, expect, it } from '@jest/globals';
import { htmlPage } from '@portolan/testing';
import { brotliCompressSync, constants } from 'node:zlib';
import type { Portolan } from '../support/index.js';
import { gzipBomb, MIB } from './bombs.js';
import { forEver, withSite, type Streamed } from './endless-site.js';

const FAST = { kind: 'site', requestsPerSecond: 1000 };
const numbered = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index));
const spaces = () => gzipBomb('', ' '.repeat(MIB), 4096);

export function crawlLimits(portolan: () => Portolan): void {
  let crawled = 0;
  const crawl = (answer: Parameters<typeof withSite>[0], options: object = {}) =>
    withSite(answer, (url) => portolan().addSource(`site${++crawled}`, `${url}/`, { ...FAST, ...options }));

  describe('a site', () => {
    it('with endless pages ends at maxPages', async () => {
      const { files, warnings } = await crawl(
        (path) => (path.includes('.') ? undefined : htmlPage(path, 'Text.', ['a/', 'b/'])),
        { maxPages: 30 },
      );
      expect([files, warnings]).toEqual([30, ['Pages are missing: the sync stopped at maxPages (30).']]);
    });

    it('whose pages each link to thousands more is read up to its limit of addresses', async () => {
      const base = (page: string) => `<base href="/${page}/${'x'.repeat(1900)}/">`;
      const links = numbered(4000, (index) => `<a href=${index}.png>.</a>`).join('');
      const pages = Object.fromEntries(
        numbered(3, String).map((page) => [`/${page}`, `<html>${base(page)}${page}${links}`]),
      );
      pages['/'] = htmlPage('Home', 'Text.', Object.keys(pages));
      const { files, warnings } = await crawl((path) => pages[path]);
      expect([files, warnings]).toEqual([4, [expect.stringContaining('limit of 100000 addresses')]]);
    });

    it('keeps its other pages when a body is endless, a bomb, or swells when parsed', async () => {
      const brotli = brotliCompressSync(Buffer.alloc(64 * MIB), {
        params: { [constants.BROTLI_PARAM_QUALITY]: 2 },
      });
      const pages: Record<string, string | Streamed> = {
        '/': htmlPage('Home', 'Text.', ['endless', 'gzip', 'brotli', 'nested', 'links', 'crowded']),
        '/endless': { body: forEver('word '.repeat(10_000)) },
        '/gzip': { headers: { 'content-encoding': 'gzip' }, body: [spaces()] },
        '/brotli': { headers: { 'content-encoding': 'br' }, body: [brotli] },
        '/links': `<html><base href="/${'x'.repeat(1900)}/">${numbered(20_000, (n) => `<a href=${n}></a>`).join('')}`,
        '/crowded': `<html>${'<p>a'.repeat(500_000)}`,
        '/nested': `<html>${'<b>\n'.repeat(500_000)}`,
      };
      const { files, skipped = [] } = await crawl((path) => pages[path]);
      expect([files, Object.fromEntries(skipped.map(({ path, reason }) => [path, reason]))]).toEqual([
        1,
        {
          brotli: expect.stringContaining('maxFileBytes'),
          crowded: expect.stringContaining('elements'),
          endless: expect.stringContaining('maxFileBytes'),
          gzip: expect.stringContaining('maxFileBytes'),
          links: expect.stringContaining('its links add up'),
          nested: expect.stringContaining('nested'),
        },
      ]);
    });

    it('with a million pages in its sitemap gives the first', async () => {
      const { files, warnings } = await crawl(
        (path) =>
          path === '/sitemap.xml'
            ? `<urlset>${numbered(1_000_000, (index) => `<url><loc>/${index}</loc></url>`).join('')}</urlset>`
            : path.includes('.')
              ? undefined
              : htmlPage(path, 'Text.'),
        { maxPages: 5 },
      );
      expect([files, warnings]).toEqual([5, [expect.stringContaining('maxPages (5)')]]);
    });

    it('says which of its lists are too large to read', async () => {
      const pages: Record<string, string | Streamed> = {
        '/': htmlPage('Home', 'Text.'),
        '/llms.txt': { body: forEver('- [Page](page.md)\n'.repeat(1000)) },
        '/llms-full.txt': 'word '.repeat(MIB),
        '/sitemap.xml': { body: [spaces()] },
      };
      const { files, warnings } = await crawl((path) => pages[path]);
      expect([files, warnings]).toEqual([
        1,
        [
          expect.stringMatching(/\/llms\.txt .*maxFileBytes/),
          expect.stringMatching(/\/llms-full\.txt .*maxFileBytes/),
          expect.stringMatching(/\/sitemap\.xml .*52428800 bytes/),
        ],
      ]);
    });

    it('with an llms.txt of 100,000 links gives the first', async () => {
      const list = numbered(100_000, (index) => `- [a](${index}.md)\n`).join('');
      const { warnings } = await withSite(
        (path) => (path === '/llms.txt' ? list : path.endsWith('.md') ? `# ${path}` : undefined),
        (url) =>
          portolan().ok<{ warnings: string[] }>('POST', '/api/v1/dry-run', {
            location: `${url}/`,
            ...FAST,
            maxPages: 5,
          }),
      );
      expect(warnings).toEqual([expect.stringContaining('maxPages (5)')]);
    });

    it('is not read if its robots.txt is endless', async () => {
      await expect(crawl(() => ({ body: forEver('Disallow: /a\n'.repeat(1000)) }))).rejects.toThrow(
        /robots\.txt .*1048576 bytes/,
      );
    });
  });
}
