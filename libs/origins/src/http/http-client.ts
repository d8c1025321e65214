import http, { type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { pipeline, type Readable } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { messageOf, PortolanError, VERSION } from '@portolan/core';
import { guardedLookup } from './address-guard.js';

export const USER_AGENT = `Portolan/${VERSION}`;
const MAX_REDIRECTS = 10;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const SILENCE_MS = 30_000;
const REQUEST_MS = 10 * 60_000;

export class TooLarge extends PortolanError {}

export interface HttpOptions {
  allowHosts: readonly string[];
  /** Headers that only this origin ever sees. */
  secrets?: { origin: string; headers: Record<string, string> };
  signal: AbortSignal;
}

export interface GetOptions {
  maxBytes: number;
  /** The option that sets `maxBytes`, for the refusal to name. */
  limitName?: string;
  headers?: (url: URL) => Record<string, string>;
  /** Runs before each request, those of redirects included. It may wait, or throw. */
  before?: (url: URL) => Promise<void> | void;
}

export interface HttpAnswer {
  /** After redirects. */
  url: URL;
  status: number;
  headers: IncomingHttpHeaders;
  /** Empty unless the status is 200. */
  body: Buffer;
}

/** GET requests behind the address guard. Each client has its own sockets, checked against its own list. */
export class HttpClient {
  private readonly plain = new http.Agent({ keepAlive: true, timeout: 2000 });
  private readonly secure = new https.Agent({ keepAlive: true, timeout: 2000 });

  constructor(private readonly options: HttpOptions) {}

  async get(start: URL, options: GetOptions): Promise<HttpAnswer> {
    let url = start;
    for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
      if (!isWebUrl(url)) throw new PortolanError('source_failed', `${url.protocol} URLs are not fetched.`);
      await options.before?.(url);
      const answer = await this.request(url, options).catch((error: unknown) => {
        this.options.signal.throwIfAborted();
        if (error instanceof PortolanError) throw error;
        throw new PortolanError('unavailable', `${url.host} could not be read: ${messageOf(error)}`);
      });
      const next = REDIRECTS.has(answer.status) && URL.parse(answer.headers.location ?? 'http://', url.href);
      if (!next) return answer;
      url = next;
      url.hash = url.username = url.password = '';
    }
    throw new PortolanError('source_failed', `${start.host}${start.pathname} redirects without end.`);
  }

  private async request(url: URL, { headers, ...limit }: GetOptions): Promise<HttpAnswer> {
    const { allowHosts, secrets, signal } = this.options;
    const isSecure = url.protocol === 'https:';
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const request = (isSecure ? https : http).get(url, {
        agent: isSecure ? this.secure : this.plain,
        lookup: guardedLookup(url, allowHosts),
        signal: AbortSignal.any([signal, AbortSignal.timeout(REQUEST_MS)]),
        timeout: SILENCE_MS,
        headers: {
          'user-agent': USER_AGENT,
          'accept-encoding': 'gzip, br',
          ...headers?.(url),
          ...(secrets && isSameOrigin(secrets.origin, url) && secrets.headers),
        },
      });
      request.on('response', resolve).on('error', reject);
      request.on('timeout', () => request.destroy(new Error(`no answer for ${SILENCE_MS / 1000} s`)));
    });
    const status = response.statusCode ?? 0;
    if (status !== 200) response.destroy();
    const body = status === 200 ? await readAtMost(decompressed(response), limit) : Buffer.alloc(0);
    return { url, status, headers: response.headers, body };
  }
}

export function isWebUrl(url: URL): boolean {
  return url.protocol === 'http:' || url.protocol === 'https:';
}

/** The header for a token, or for a user and password. */
export function authorization(username: string | undefined, token: string): Record<string, string> {
  const basic = Buffer.from(`${username ?? ''}:${token}`).toString('base64');
  return { authorization: username ? `Basic ${basic}` : `Bearer ${token}` };
}

async function readAtMost(
  stream: Readable,
  { maxBytes, limitName = 'the limit' }: GetOptions,
): Promise<Buffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const part of stream as AsyncIterable<Buffer>) {
    size += part.length;
    if (size > maxBytes)
      throw new TooLarge('source_failed', `too large: over ${limitName} of ${maxBytes} bytes`);
    parts.push(part);
  }
  return Buffer.concat(parts);
}

/** An upgrade to https stays with the same host. */
function isSameOrigin(origin: string, url: URL): boolean {
  return url.origin === origin || (url.port === '' && url.origin === origin.replace(/^http:/, 'https:'));
}

function decompressed(response: IncomingMessage): Readable {
  const encoding = response.headers['content-encoding']?.toLowerCase() ?? '';
  if (!/^(br|(x-)?gzip|deflate)$/.test(encoding)) return response;
  // A failure reaches whoever reads the last stream.
  return pipeline(response, encoding === 'br' ? createBrotliDecompress() : createUnzip(), () => undefined);
}
