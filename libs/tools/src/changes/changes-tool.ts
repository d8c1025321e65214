import { z } from 'zod';
import { affectedSections } from '../doc-upkeep/index.js';
import { defineTool } from '../framework/tool.js';
import { Edges } from '../relations/index.js';
import { compareSnapshots } from './compare.js';
import { consequencesOf } from './consequences.js';
import { renderChanges, type ChangesResult } from './render.js';
import { twoRefs } from './two-refs.js';

const REF = z.string().trim().min(1).max(1000);

export const changesTool = defineTool({
  name: 'changes',
  description:
    'Changed symbols, breaking API changes, what they affect, tests to run and docs to update, from ref base (such as main or HEAD~1) to head.',
  details: [
    '`head` is the ref of `source` by default, and `HEAD~1` counts back from that ref. `base` may be a range, `main..feature`. A ref that is not indexed yet is indexed first.',
    'The two trees are compared as they are; `main...feature` starts from their merge base instead, as a pull request does.',
    '`depth` limits how far dependants are followed, and is 3 by default. `format: markdown` suits a pull-request comment.',
    'On the command line, `--fail-on breaking` exits with 1 when there is a breaking change, and `--fail-on docs` when a section needs updating.',
  ].join(' '),
  arguments: {
    base: REF,
    head: REF.optional(),
    depth: z.number().int().min(1).max(20).optional(),
    format: z.enum(['text', 'markdown']).optional(),
  },
  positional: ['base', 'head'],
  example: { base: 'main', head: 'feature' },
  ownsFrame: ({ format }: ChangesResult) => format === 'markdown',
  async run({ base, head, depth = 3, format = 'text' }, context): Promise<ChangesResult> {
    const refs = await twoRefs(context, base, head);
    const comparison = await compareSnapshots(context.reader, refs.base, refs.head, (keys) =>
      new Edges(context).keysInUse(refs.base, keys),
    );
    const consequences = await consequencesOf(context, comparison, depth);
    for (const { snapshot } of [
      { snapshot: refs.head },
      { snapshot: refs.base },
      ...consequences.impact,
      ...consequences.tests,
    ])
      context.cite(snapshot);
    for (const warning of comparison.warnings) context.warn(warning);
    if (consequences.stopped)
      context.warn('The walk stopped at its limit, so more is affected than is listed. Lower depth.');
    return { ...comparison, ...consequences, docs: await affectedSections(context, comparison), format };
  },
  render: renderChanges,
});
