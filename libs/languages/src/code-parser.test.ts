import { describe, expect, it } from '@jest/globals';
import { SiteKind, sitesOf } from '@portolan/core';
import { GRAMMAR_FILES } from './grammar-files.js';
import { checkCoverage, checkSymbols } from './test/check-symbols.js';
import { parser } from './test/parser.js';

describe('CodeParser', () => {
  it.each(Object.keys(GRAMMAR_FILES))('loads the %s grammar', async (language) => {
    const { outline } = await parser.parse(
      language,
      ['python', 'ruby', 'elixir'].includes(language) ? '# a\n' : '// a\n',
    );
    expect(outline).toMatchObject({
      language,
      lineCount: 1,
      problems: [],
      chunks: [{ startLine: 1, endLine: 1 }],
    });
  });

  it('names a language that it cannot parse', async () => {
    await expect(parser.parse('cobol', '')).rejects.toThrow('No parser for "cobol"');
  });

  it.each([32_768, 300_000])('finds every symbol of a file of %i characters', async (size) => {
    const line = (at: number): string =>
      `function f${String(at).padStart(6, '0')}() { return 10; }`.padEnd(63) + '\n';
    const count = Math.floor(size / 64);
    const text = Array.from({ length: count }, (_, at) => line(at))
      .join('')
      .padEnd(size);
    const { outline } = await parser.parse('typescript', text);
    expect(outline.symbols).toHaveLength(count);
    expect(outline.symbols.at(-1)?.nameLine).toBe(count);
    checkCoverage(text, outline);
  });

  it.each([
    ['javascript', `const a = ${'['.repeat(5000)}${']'.repeat(5000)};\nfunction after() {}\n`],
    ['typescript', `const a = ${'f(() => '.repeat(3000)}1${')'.repeat(3000)};\nfunction after() {}\n`],
    ['typescript', `const a = ${'{ a: '.repeat(3000)}1${'}'.repeat(3000)};\nfunction after() {}\n`],
    ['typescript', `const a = b${'.c()'.repeat(5000)};\nfunction after() {}\n`],
    ['python', `a = ${'('.repeat(5000)}1${')'.repeat(5000)}\ndef after(): pass\n`],
  ])('reads on after %s nested thousands deep, and says so', async (language, text) => {
    const { outline } = await parser.parse(language, text);
    expect(outline.symbols.map(({ name }) => name)).toEqual(['a', 'after']);
    expect(outline.problems).toEqual(['Code at line 1 is nested too deeply to read']);
  });

  it.each(['javascript', 'python'])('reads a %s sum of thousands of terms in full', async (language) => {
    const { outline, code } = await parser.parse(language, `f()${' + f()'.repeat(4999)}\n`);
    expect(outline.problems).toEqual([]);
    expect(code && sitesOf(code)).toHaveLength(5000);
  });

  it('outlines a bundle on one line', async () => {
    const text = Array.from({ length: 3000 }, (_, at) => `function f${at}(a){return f${at + 1}(a)}`).join('');
    const { outline } = await parser.parse('javascript', text);
    expect(outline.symbols).toHaveLength(3000);
    expect(outline.chunks).toEqual([{ startLine: 1, endLine: 1, symbol: 0 }]);
  });

  it('keeps names and lines exact after wide characters', () =>
    checkSymbols(
      'typescript',
      `
      // in → out 🚀🚀
      export function größe(名: string) {}
      function next() {}
      `,
      [
        {
          name: 'größe',
          startLine: 1,
          nameLine: 2,
          endLine: 2,
          doc: 'in → out 🚀🚀',
          signature: 'export function größe(名: string)',
        },
        { name: 'next', startLine: 3, signature: 'function next()' },
      ],
    ));

  it.each([
    ['typescript', 'app.get(`/users/${id}`, "Not a route at all");'],
    ['python', '@app.get(f"/users/{id}", "Not a route at all")\ndef user(): ...'],
  ])('keeps the %s arguments that look like routes', async (language, text) => {
    const { code } = await parser.parse(language, text);
    const [, call = 0] = (code && sitesOf(code).find(([kind]) => kind <= SiteKind.Decorator)) ?? [];
    const [, , ...operands] = code?.expressions[call] ?? [];
    expect(operands.map((id) => code?.expressions[Number(id)])).toEqual([
      ['text', '/users/{}'],
      ['text', '{}'],
    ]);
  });

  it('gives what it found in broken source, with the line of the error', async () => {
    const { outline } = await parser.parse('python', 'def good(): pass\n\nx = = 1\n\ndef later(): pass\n');
    expect(outline.symbols.map(({ name }) => name)).toEqual(expect.arrayContaining(['good', 'later']));
    expect(outline.problems).toEqual(['Syntax error at line 3']);
  });
});
