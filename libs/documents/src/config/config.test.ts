import { expect, it } from '@jest/globals';
import { messageOf } from '@portolan/core';
import { z } from 'zod';
import { conform } from './conform.js';
import { readConfig } from './read-config.js';

const SCHEMA = z.object({
  items: z.array(
    z.object({
      ref: z.string(),
      maxPages: z.int().optional(),
      on: z.boolean().optional(),
      globs: z.array(z.string()).optional(),
    }),
  ),
});

async function read(text: string): Promise<unknown> {
  const config = await readConfig('a.yaml', text);
  const result = conform(config.value, SCHEMA);
  return 'data' in result
    ? result.data
    : result.problems.map(({ path, message }) => config.errorAt(path, message).message);
}

it('keeps text as typed, and forgives the spelling of keys, flags and lists of one', async () => {
  const item = { ref: '1.10', maxPages: 1000, on: true, globs: ['007'] };
  const text =
    'ITEMS:\n  - &a {Ref: 1.10, max_pages: 1_000, on: Yes, globs: 007}\n  - <<: *a\n  - ref: x\n    globs:';
  expect(await read(text)).toEqual({ items: [item, item, { ref: 'x' }] });
});

it.each([
  ['items:\n  - ref: a\n  - on: no', 'a.yaml:3: ref is required'],
  ['items:\n  - ref: a\n    Max-Pages: many', 'a.yaml:3: maxPages: Invalid input'],
  ['items:\n  - ref: a\n    reff: b', 'a.yaml:3: Unknown key "reff"'],
  ['items:\n  ref: a\n  REF: b', 'ref is given twice'],
  ['items:\n\t- ref: a', 'a.yaml:2: Tabs'],
  ['items:\n  - ref:\u00a0a\n    on: no', 'Line 2 has a no-break space'],
  ['items:\n  - globs: *.md', 'a.yaml:2: No anchor has this name'],
  ['items: &a\n  - *a', 'a.yaml:2: An alias stands within'],
  ['items:\n  - {ref: ${A}}', 'put ${...} in quotes'],
])('names the fault in %j', async (text, message) => {
  expect(String(await read(text).catch(messageOf))).toContain(message);
});
