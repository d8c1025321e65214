import { PortolanError } from '@portolan/core';
import { z } from 'zod';
import { namedSource } from '../changes/two-refs.js';
import { docs } from '../doc-upkeep/index.js';
import type { Page } from '../framework/page.js';
import { defineTool } from '../framework/tool.js';
import { architecture } from './architecture.js';
import { deadCode } from './dead-code.js';
import { duplicates } from './duplicates.js';
import { scopeFor, type Report } from './report.js';
import { routes } from './routes.js';
import { slices } from './slices.js';

const REPORTS = { dead_code: deadCode, duplicates, routes, architecture, slices, docs } satisfies Record<
  string,
  Report
>;

export const analyzeTool = defineTool({
  name: 'analyze',
  description: 'Reports on a whole source, or on the folder in path.',
  details: [
    '`dead_code` lists what no entry point, export, override or handler reaches, and says where a name might still be used.',
    '`duplicates` groups copied functions. `routes` lists HTTP routes, client calls that match none, and drift against OpenAPI files; `format: openapi` exports them.',
    '`architecture` gives coupling and cohesion per folder (`depth` levels down), cycles, the style and a Mermaid diagram. `slices` finds groups of files that belong together.',
    '`docs` lists broken links, names of symbols that are gone, and failed audit rules; on the command line it then exits with 1.',
    'Tests, examples, vendored and generated code are left out unless `path` names them.',
  ].join(' '),
  arguments: {
    report: z.enum(Object.keys(REPORTS) as (keyof typeof REPORTS)[]),
    path: z.string().max(4096).optional(),
    depth: z.number().int().min(1).max(20).optional(),
    format: z.enum(['text', 'openapi']).optional(),
  },
  positional: ['report', 'path'],
  example: { report: 'dead_code' },
  optIn: true,
  async run({ report, path = '', depth, format = 'text' }, context): Promise<(page: Page) => object> {
    if (format === 'openapi' && report !== 'routes')
      throw new PortolanError('bad_request', 'format openapi is only for report routes.');
    const snapshot = await context.sources.snapshot(await namedSource(context));
    context.cite(snapshot);
    const scope = scopeFor(snapshot, path.replaceAll('\\', '/').replace(/^(?:\.?\/)+|^\.$|\/+$/g, ''));
    if (path !== '' && !(await context.reader.manifest(snapshot)).files.keys().some(scope.isWanted))
      throw new PortolanError(
        'not_found',
        `${snapshot.source.name} has no file or folder ${JSON.stringify(path)}.`,
      );
    return REPORTS[report]({ snapshot, ...scope, depth, format }, context);
  },
  render: (write, page) => write(page),
});
