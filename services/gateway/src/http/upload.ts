import { PortolanError } from '@portolan/core';
import type { FastifyRequest } from 'fastify';
import { finished } from 'node:stream/promises';

/** Hands the body of a `raw: 'stream'` route to `read`. */
export async function readUpload<Result>(
  { raw: upload }: FastifyRequest,
  read: (bytes: AsyncIterable<Uint8Array>) => Promise<Result>,
): Promise<Result> {
  const parts: AsyncIterator<Uint8Array> = upload.iterator({ destroyOnReturn: false });
  try {
    // A reader that could end the iterator would destroy the request, and its connection would stall unread.
    return await read({ [Symbol.asyncIterator]: () => ({ next: () => parts.next() }) });
  } finally {
    // A client that is still sending would see a broken connection instead of the reason.
    upload.removeAllListeners('readable');
    await finished(upload.resume()).catch(() => undefined);
  }
}

/** The whole body of such a route. Unlike one that the server parses, it is read only once its sender is known. */
export async function bufferUpload(request: FastifyRequest, maxBytes: number): Promise<Buffer> {
  if (Number(request.headers['content-length']) > maxBytes) throw bodyTooLarge(maxBytes);
  return readUpload(request, async (bytes) => {
    const parts: Uint8Array[] = [];
    let size = 0;
    for await (const part of bytes) {
      size += part.length;
      if (size > maxBytes) throw bodyTooLarge(maxBytes);
      parts.push(part);
    }
    return Buffer.concat(parts);
  });
}

export function bodyTooLarge(maxBytes: number): PortolanError {
  return new PortolanError(
    'too_large',
    `The request body is over this route's limit of ${maxBytes / 2 ** 20} MiB.`,
  );
}
