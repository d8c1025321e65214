import { describe, expect, it } from '@jest/globals';
import { required } from '@portolan/core';
import { parseDocument } from '@portolan/documents';
import { codeBlocks } from './code-blocks.js';
import { hasTags, isDocumentation, labeller } from './labels.js';

const outlineOf = async (language: string, text: string) =>
  required(await parseDocument(language, text), 'outline');

describe('labels', () => {
  it.each([
    ['CHANGELOG.md', 'changelog'],
    ['docs/guide/getting-started.md', 'tutorial'],
    ['docs/tutorial/03_views.md', 'tutorial'],
    ['docs/API/client.md', 'reference'],
    ['docs/guides/api-keys.md', 'guide'],
    ['docs/migrate-from-v1.md', 'migration'],
    ['docs/watching-changes-in-files.md', 'other'],
    ['docs/tutorial/blog.md', 'tutorial'],
    ['blog/launch.md', 'blog'],
    ['README.md', 'overview'],
    ['examples/chat/README.md', 'example'],
  ])('puts %s under %s', async (path, category) => {
    expect(labeller([], '')(path, await outlineOf('markdown', '# Page\n')).category).toBe(category);
  });

  it('takes an API description for a reference, and other data for no document', async () => {
    const api = await outlineOf('yaml', 'openapi: 3.0.0\npaths:\n  /a:\n    get: {}\n');
    expect([isDocumentation(api), labeller([], '')('guide/a.yaml', api).category]).toEqual([
      true,
      'reference',
    ]);
    expect(isDocumentation(await outlineOf('yaml', 'replicas: 1\n'))).toBe(false);
  });

  it('lets a later rule override an earlier one, and front matter both', async () => {
    const label = labeller(
      [
        { files: ['docs'], category: 'Guides', tags: ['Team: Web'], purpose: 'All' },
        { files: ['docs/ops/**'], category: 'runbook', purpose: 'On call' },
      ],
      'site/',
    );
    const plain = await outlineOf('markdown', '# Page\n');
    expect(label('site/docs/faq.md', plain)).toEqual({
      category: 'guide',
      tags: ['team:web'],
      purpose: 'All',
    });
    expect(label('site/docs/ops/a.md', plain)).toMatchObject({ category: 'runbook', purpose: 'On call' });
    const own = await outlineOf('markdown', '---\ntags:\n  category: API reference\n  os: mac\n---\n');
    expect(label('site/docs/ops/a.md', own)).toMatchObject({
      category: 'reference',
      tags: ['os:mac', 'team:web'],
    });
  });

  it.each([
    ['os:mac os:linux', true],
    ['os:mac os:linux team:web', false],
    ['os:bsd', false],
    ['new os:mac', true],
    ['new old', false],
  ])('asked for %s, finds os:mac and new: %s', (wanted, found) => {
    expect(hasTags(['os:mac', 'new'], wanted.split(' '))).toBe(found);
  });
});

describe('code blocks', () => {
  it.each([
    [
      'markdown',
      '````md\n```py\n````\n\n```\nplain\n```\n=== "A"\n\n    ```{.PY title="a"}\n    x\n    ```\n~~~bash\nls',
      ['md 1-3', 'python 10-12', 'shell 13-14'],
    ],
    ['rst', '.. code-block:: js\n\n   a()\n\n   b()\n\nText\n', ['javascript 1-5']],
    ['html', '<h1>A</h1>\n<pre><code class="language-rs">a()</code></pre>', ['rust 1-2']],
  ])('are found in %s', async (language, text, expected) => {
    const blocks = codeBlocks(text, await outlineOf(language, text));
    expect(blocks.map((block) => `${block.language} ${block.startLine}-${block.endLine}`)).toEqual(expected);
  });
});
