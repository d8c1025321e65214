import { expect, it } from '@jest/globals';
import * as fc from 'fast-check';
import { contentOf, decodePage } from './page-content.js';
import { pathOf } from './urls.js';

const LIST = new URL('https://docs.example.com/guide/llms.txt');
const linksIn = (text: string) => contentOf(text, 'markdown', LIST).links;

const entry = fc.record({
  page: fc.stringMatching(/^[a-z]{1,6}(\/[a-zé]{1,4})?\.md$/),
  from: fc.constantFrom('', './', '../', '/', 'https://docs.example.com/'),
  after: fc.constantFrom('', '#part', '?utm_source=list', ' "A title"'),
  title: fc.constantFrom('Page', 'Use `a[0]`', '文書 (new)', '**Bold**'),
  bullet: fc.constantFrom('- ', '* ', '1. ', '- Group\n  - ', '\n## Optional\n\n- '),
  note: fc.constantFrom('', ': what it says', '\n\n```\n[Sample](sample.md)\n```\n'),
  byReference: fc.boolean(),
});
const entries = fc.array(entry, { minLength: 1, maxLength: 8 });
type Entry = typeof entry extends fc.Arbitrary<infer Value> ? Value : never;

function listOf(listed: Entry[], gap = ''): string {
  const target = ({ from, page, after }: Entry) => from + page + after;
  const lines = listed.map(
    (each, at) =>
      `${each.bullet}[${each.title}]${each.byReference ? `[r${at}]` : `(${target(each)})`}${each.note}\n`,
  );
  const definitions = listed.map((each, at) => `[r${at}]: ${target(each)}\n`);
  return `# Guide\n\n> A summary.\n\n${lines.join(gap)}\n${gap}${definitions.join('')}`;
}

const pagesOf = (listed: Entry[]) => [
  ...new Set(listed.map(({ from, page }) => new URL(from + page, LIST).href)),
];

it('finds exactly the listed pages, in any encoding and line end', async () => {
  const encoding = fc.constantFrom<BufferEncoding>('utf8', 'utf16le');
  const property = fc.property(
    entries,
    encoding,
    fc.constantFrom('\n', '\r\n', '\r'),
    (listed, savedAs, end) => {
      const bytes = Buffer.from(`\uFEFF${listOf(listed).replaceAll('\n', end)}`, savedAs);
      expect(linksIn(decodePage(bytes, 'text/plain') ?? '')).toEqual(pagesOf(listed));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

it('finds the same pages in a list so long that it is read in pieces', async () => {
  const gap = `\n${'Prose '.repeat(25_000)}\n\n`;
  const property = fc.property(entries, (listed) => {
    expect(linksIn(listOf(listed, gap))).toEqual(pagesOf(listed));
  });
  await fc.assert(property, { seed: 2, numRuns: 8 });
});

it('gives any text only web addresses without credentials, each filed under a plain relative path', async () => {
  const unit = fc.constantFrom(
    ...['[a](', ')', '<a href="', '">', '\n', ' ', '/', '..', '%2e', '%2f', '%00', '%', '\\', '#', '?', 'é'],
    ...['javascript:', 'file:', '//', 'https://', 'user:secret@', 'example.com'],
  );
  const property = fc.property(fc.string({ unit, maxLength: 12 }), (text) => {
    for (const url of linksIn(`[a](${text}) <a href="${text}">`).map((link) => new URL(link))) {
      expect([url.protocol, url.username + url.password + url.hash]).toEqual([
        expect.stringMatching(/^https?:$/),
        '',
      ]);
      expect(pathOf(url)).not.toMatch(/(^|\/)\.{0,2}(\/|$)|\p{Cc}/u);
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 1000 });
});
