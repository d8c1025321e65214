import {
  messageOf,
  packText,
  PortolanError,
  type KnownPage,
  type OriginRequest,
  type SitePage,
} from '@portolan/core';
import { DEFAULT_MAX_FILE_BYTES, languageOf, prepareFile } from '@portolan/files';
import { TooLarge, type HttpAnswer } from '../http/http-client.js';
import { Addresses } from './addresses.js';
import { contentOf, decodePage } from './page-content.js';
import { Disallowed, type PoliteClient } from './polite-client.js';
import { isLlmsFile, pathOf } from './urls.js';

const MAX_FORWARDS = 3;
const TEXT_TYPES = /^$|^text\/(?!css|javascript)|html|json|yaml|octet-stream/;
const SIGN_IN = /\/(log_?-?in|sign_?-?in|sso|authorize)(\/|\.\w+)?$/i;

export interface Fetched {
  url: URL;
  page: SitePage & { bytes: number };
  /** Compressed and off the heap, as all pages are held together. Absent when the index already has it. */
  packedText?: Uint8Array;
  /** Why the page could not be refreshed, so that its old text stands. */
  refusal?: string;
}

export interface Missed {
  url: URL;
  reason: string;
  /** The site may well still have it. */
  refused?: boolean;
  isTooLarge?: boolean;
}

export type Visit = Fetched | Missed;

class OutOfScope extends Error {}

/** Fetches single pages, with conditional requests for those that the index holds. */
export class PageFetcher {
  readonly addresses: Addresses;
  private readonly byUrl: Map<string, KnownPage>;

  constructor(
    private readonly client: PoliteClient,
    private readonly request: OriginRequest,
  ) {
    this.addresses = new Addresses(request.source.options);
    const known = request.knownPages?.pages ?? [];
    this.byUrl = new Map(known.flatMap((page) => [[page.foundAt, page] as const, [page.url, page] as const]));
  }

  /** `mayFollow` decides on each redirect. */
  async visit(url: URL, mayFollow: (url: URL) => boolean): Promise<Visit> {
    const visit = await this.fetch(url, mayFollow, 0).catch((error: unknown): Missed => {
      this.request.signal.throwIfAborted();
      const isTooLarge = error instanceof TooLarge;
      const isFinal = isTooLarge || error instanceof Disallowed || error instanceof OutOfScope;
      return { url, reason: messageOf(error), refused: !isFinal, isTooLarge };
    });
    if ('page' in visit) return { ...visit, page: this.held({ ...visit.page, foundAt: url.href }) };
    const known = visit.refused ? this.byUrl.get(url.href) : undefined;
    return known ? { url: new URL(known.url), page: this.held(known), refusal: visit.reason } : visit;
  }

  private held(page: KnownPage): KnownPage {
    const links = page.links.flatMap((link) => this.addresses.hold(link) ?? []);
    // Without validators the next sync reads the page again, and so finds the links that had no room.
    const validators = links.length < page.links.length && { etag: undefined, lastModified: undefined };
    return { ...page, links, ...validators };
  }

  private async fetch(url: URL, mayFollow: (url: URL) => boolean, forwards: number): Promise<Visit> {
    const { maxFileBytes = DEFAULT_MAX_FILE_BYTES } = this.request.source.options;
    const checkRedirect = (next: URL) => {
      if (SIGN_IN.test(next.pathname) && !SIGN_IN.test(url.pathname))
        throw new PortolanError('source_failed', 'redirects to a sign-in page');
      if (!mayFollow(next)) throw new OutOfScope(`redirects out of scope, to ${next.origin}${next.pathname}`);
    };
    const answer = await this.client.get(url, {
      maxBytes: maxFileBytes,
      limitName: 'the maxFileBytes',
      headers: (next) => this.headersFor(next),
      before: (next) => {
        if (next !== url) checkRedirect(next);
      },
    });
    const known = this.byUrl.get(answer.url.href);
    if (answer.status === 304 && known) return { url: answer.url, page: known };
    if (answer.status !== 200)
      return {
        url,
        reason: `answered ${answer.status}`,
        refused: answer.status !== 404 && answer.status !== 410,
      };
    const visit = this.read(answer);
    if (!(visit instanceof URL)) return visit;
    if (forwards >= MAX_FORWARDS) return { url, reason: 'redirects without end' };
    checkRedirect(visit);
    return this.fetch(visit, mayFollow, forwards + 1);
  }

  /** A page, or where it forwards to. */
  private read({ url, headers, body }: HttpAnswer): Visit | URL {
    const declared = headers['content-type']?.toLowerCase() ?? '';
    const decoded = TEXT_TYPES.test(declared) ? decodePage(body, declared) : undefined;
    if (decoded === undefined) return { url, reason: `not a document: ${declared || 'binary'}` };
    const isHtml = /^\s*<(!doctype html|html|head|body)\b/i.test(decoded);
    // Many sites answer every unknown path with their home page.
    if (isLlmsFile(url) && (isHtml || (declared.includes('html') && /^\s*</.test(decoded))))
      return { url, reason: 'not a document: HTML in place of text' };
    // mdBook's is the whole book once more, and asks not to be indexed.
    if (url.pathname.endsWith('/print.html') && /<meta name="robots" content="noindex/i.test(decoded))
      return { url, reason: 'duplicate: a print version of other pages' };
    const isText = isLlmsFile(url) || /\.(mdx?|rst)$/i.test(url.pathname);
    const path = pathOf(url, isHtml ? 'html' : isText ? '' : declared);
    const prepared = prepareFile(path, Buffer.from(decoded), { maxFileBytes: Infinity });
    if ('skipReason' in prepared) return { url, reason: prepared.skipReason };
    const { links, fingerprint, forwardsTo } = contentOf(decoded, languageOf(path), url);
    if (forwardsTo && forwardsTo.href !== url.href) return forwardsTo;
    const page = {
      path,
      url: url.href,
      foundAt: url.href,
      contentHash: prepared.contentHash,
      bytes: Buffer.byteLength(prepared.text),
      fingerprint,
      links: links.filter((link) => link.startsWith(`${url.origin}/`) || isLlmsFile(url)),
      etag: headers.etag,
      lastModified: headers['last-modified'],
    };
    return { url, page, packedText: packText(decoded) };
  }

  private headersFor(url: URL): Record<string, string> {
    const known = this.byUrl.get(url.href);
    const { etag, lastModified } = known?.url === url.href ? known : {};
    return {
      accept: 'text/html, text/markdown, */*;q=0.5',
      ...(etag ? { 'if-none-match': etag } : lastModified && { 'if-modified-since': lastModified }),
    };
  }
}
