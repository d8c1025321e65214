import { isExternalKey, PortolanError } from '@portolan/core';
import { z } from 'zod';
import { defineTool } from '../framework/tool.js';
import { resolveFileTarget } from '../targets/index.js';
import { isCode } from '../targets/file-roles.js';
import { Edges } from './edges.js';
import { DEFAULT_DEPTHS, findRelations, type RelationKind } from './find-relations.js';
import { renderRelations, type RelationsResult } from './render.js';
import { subjectOf } from './subject.js';

export const relationsTool = defineTool({
  name: 'relations',
  description:
    'Resolved call graph of a symbol or file, across sources. impact: what a change can break. path: the calls from target to `to`.',
  details: [
    '`callers` includes calls through a method that the target overrides, and counts unresolved calls of the same name.',
    '`references` adds uses as a type or value. `imports` and `importers` work on files. `impact` groups dependants by depth and file, with fan-in and fan-out.',
    '`tests` says whether a test calls the target or only matches its name. `depth` is 1 by default; 3 for `impact` and `tests`, 6 for `implementations` and 12 for `path`.',
    'An HTTP request counts as a call of the handler whose route it fits.',
    'An edge is `exact` unless it is marked `inferred` or `guess`.',
  ].join(' '),
  arguments: {
    target: z.string().min(1).max(4096),
    kind: z.enum(Object.keys(DEFAULT_DEPTHS) as RelationKind[]),
    to: z.string().min(1).max(4096).optional(),
    depth: z.number().int().min(1).max(20).optional(),
    offset: z.number().int().min(0).max(100_000).optional(),
  },
  positional: ['target', 'kind', 'to'],
  example: { target: 'src/cart.ts#Cart.total', kind: 'callers' },
  async run(
    { target, kind, to, depth = DEFAULT_DEPTHS[kind], offset = 0 },
    context,
  ): Promise<RelationsResult> {
    if ((kind === 'path') !== (to !== undefined)) {
      throw new PortolanError(
        'bad_request',
        kind === 'path'
          ? 'path needs to: the symbol where the flow should end.'
          : 'to is only for kind path.',
      );
    }
    const resolved = await resolveFileTarget(target, context);
    if (resolved.kind === 'symbol' && resolved.namesakes.length > 0)
      context.warn(`The name also fits ${resolved.namesakes.slice(0, 3).join(', ')}.`);
    if (!(await context.reader.links(resolved.snapshot, [resolved.file])).size) {
      context.warn(
        `${isCode(resolved.file) ? resolved.file.language : 'This kind of file'} has no call graph; use search with mode text.`,
      );
    }
    if (resolved.outline.problems.length > 0)
      context.warn(`${resolved.file.path}: ${resolved.outline.problems[0] ?? ''}`);

    const query = {
      kind,
      depth,
      subject: await subjectOf(context.reader, resolved),
      to:
        to === undefined ? undefined : await subjectOf(context.reader, await resolveFileTarget(to, context)),
    };
    const edges = new Edges(context);
    const found = await findRelations(edges, context, query);
    const items = [
      ...found.items.filter((item) => !isExternalKey(item.id)),
      ...found.items.filter((item) => isExternalKey(item.id)),
    ];
    for (const { snapshot } of items) context.cite(snapshot);
    if (edges.stopped && kind !== 'path')
      context.warn(
        'The walk stopped at its limit, so there are more. Lower depth, or pick a narrower target.',
      );
    return { ...query, ...found, items, offset, stopped: edges.stopped };
  },
  render: renderRelations,
});
