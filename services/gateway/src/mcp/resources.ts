import {
  ProtocolError,
  ProtocolErrorCode,
  ResourceNotFoundError,
  type McpServer,
} from '@modelcontextprotocol/server';
import { PortolanError } from '@portolan/core';
import { DOCUMENT_URI_TEMPLATE, labelLine, parseDocumentUri, type DocumentPage } from '@portolan/tools';

/** Calls a tool as the request's caller, and gives its JSON answer. */
type Ask = (tool: string, args: object) => Promise<object>;

interface ReadItem {
  path?: string;
  text?: string;
  next?: string;
  error?: string;
}

/** The most that `read` allows: a resource is attached whole, by a person's choice. */
const BUDGET = 200_000;

/** Documents as resources. They go through the tools, so access, uncommitted work and the audit log apply alike. */
export function registerResources({ server }: McpServer, ask: Ask, defaultSource: string | undefined): void {
  server.registerCapabilities({ resources: { listChanged: false } });
  server.setRequestHandler('resources/templates/list', () => ({
    resourceTemplates: [
      {
        uriTemplate: DOCUMENT_URI_TEMPLATE,
        name: 'document',
        description: 'A document of a source (name or name@ref), or one section of it',
      },
    ],
  }));
  server.setRequestHandler('resources/list', ({ params }) =>
    withProtocolErrors(undefined, async () => {
      const page = (await ask('documents', { source: defaultSource, after: params?.cursor })) as DocumentPage;
      return {
        resources: page.documents.map((document) => ({
          uri: document.uri,
          name: `${document.source}/${document.path}`,
          title: document.title,
          description: labelLine(document),
          mimeType: mimeTypeOf(document.path),
        })),
        nextCursor: page.next,
      };
    }),
  );
  server.setRequestHandler('resources/read', ({ params: { uri } }) =>
    withProtocolErrors(uri, async () => {
      const { source, path, section } = parseDocumentUri(uri);
      const targets = [section === undefined ? path : `${path}#${section}`];
      const { items } = (await ask('read', { source, targets, view: 'full', budget: BUDGET })) as {
        items: ReadItem[];
      };
      const { text, next, error, path: found } = items[0] ?? {};
      // `read` also takes names and the ends of paths, but an address means one thing.
      if (text === undefined || found?.normalize() !== path.normalize())
        throw new PortolanError('not_found', error ?? `${source} has no file ${JSON.stringify(path)}.`);
      const rest =
        next === undefined ? '' : `\n[cut: the read tool gives the rest, from ${JSON.stringify(next)}]`;
      return { contents: [{ uri, mimeType: mimeTypeOf(path), text: text + rest }] };
    }),
  );
}

/** An HTML page is read as text with Markdown's marks. */
const mimeTypeOf = (path: string): string =>
  /\.(?:mdx?|markdown|x?html?)$/i.test(path) ? 'text/markdown' : 'text/plain';

async function withProtocolErrors<Result>(
  uri: string | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof PortolanError)) throw error;
    if (error.code === 'not_found' && uri !== undefined) throw new ResourceNotFoundError(uri, error.message);
    const isCallers = error.code === 'bad_request' || error.code === 'not_found';
    throw new ProtocolError(
      isCallers ? ProtocolErrorCode.InvalidParams : ProtocolErrorCode.InternalError,
      error.message,
    );
  }
}
