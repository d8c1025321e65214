import { listenOnLoopback } from '@portolan/testing';
import { createServer } from 'node:http';
import { pipeline, Readable } from 'node:stream';

export interface Streamed {
  headers?: Record<string, string>;
  body: Iterable<string | Buffer>;
}

/** Serves what `answer` makes of each path while `use` runs. Neither the pages nor a body need ever end. */
export async function withSite<Result>(
  answer: (path: string, url: string) => string | Streamed | undefined,
  use: (url: string) => Promise<Result>,
): Promise<Result> {
  const server = createServer((request, response) => {
    const found = answer(request.url ?? '', url);
    const { headers, body } = typeof found === 'object' ? found : { headers: {}, body: [found ?? ''] };
    response.writeHead(found === undefined ? 404 : 200, headers);
    pipeline(Readable.from(body, { highWaterMark: 1 }), response, () => undefined);
  });
  const url = `http://127.0.0.1:${await listenOnLoopback(server)}`;
  try {
    return await use(url);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

export function* forEver(part: string): Generator<string> {
  for (;;) yield part;
}
