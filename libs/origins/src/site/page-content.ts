import { hash } from 'node:crypto';
import { decodeText } from '@portolan/files';
import { findAll, findOne, textContent } from 'domutils';
import iconv from 'iconv-lite';
import { TooLarge } from '../http/http-client.js';
import { htmlTree, markdownTrees, type Nodes } from './page-trees.js';
import { isLlmsFullFile, pageUrl } from './urls.js';

/** A short relative link may stand for a long address. */
const MAX_LINK_CHARS = 8 * 2 ** 20;

export interface PageContent {
  links: string[];
  /** Equal for pages that say the same. */
  fingerprint: string;
  /** Where a page that only forwards its reader leads. */
  forwardsTo?: URL;
}

/** The text of a body. A declared legacy encoding is believed unless the bytes are plainly Unicode. */
export function decodePage(body: Buffer, contentType: string): string | undefined {
  const declared = /charset=["']?([\w-]+)/i.exec(
    `${contentType} ${/<meta[^>]+charset[^>]*>/i.exec(body.toString('latin1', 0, 2000))?.[0] ?? ''}`,
  )?.[1];
  const isLegacy =
    declared && !/^(utf|us-ascii)/i.test(declared) && !body.includes(0) && body.toString().includes('\uFFFD');
  if (!isLegacy || !iconv.encodingExists(declared)) return decodeText(body);
  return decodeText(
    Buffer.from(iconv.decode(body, /^(iso-8859-1|latin1)$/i.test(declared) ? 'windows-1252' : declared)),
  );
}

export function contentOf(text: string, language: string, url: URL): PageContent {
  if (!['html', 'markdown', 'mdx'].includes(language) || isLlmsFullFile(url))
    return { links: [], fingerprint: hash('sha1', text) };
  const trees = language === 'html' ? [htmlTree(text)].values() : markdownTrees(text);
  const children = trees.next().value as Nodes;
  const named = (...names: string[]) => findAll(({ name }) => names.includes(name), children);
  const base = pageUrl(named('base')[0]?.attribs.href ?? '', url) ?? url;
  const written = [...linksIn(children), ...trees.flatMap(linksIn)];
  const refresh = named('meta').find(({ attribs }) => attribs['http-equiv']?.toLowerCase() === 'refresh');
  const target = /^\s*[0-5]\s*[;,]\s*(?:url\s*=\s*)?['"]?([^'"]+)/i.exec(refresh?.attribs.content ?? '')?.[1];
  const main =
    findOne(({ name, attribs }) => name === 'main' || attribs.role === 'main', children) ?? named('body')[0];
  const said =
    language === 'html'
      ? textContent(main ?? children)
          .replace(/\s+/g, ' ')
          .trim()
      : '';
  return {
    links: resolved(written, base),
    fingerprint: hash('sha1', said || text),
    ...(target && { forwardsTo: pageUrl(target, base) }),
  };
}

function linksIn(nodes: Nodes): string[] {
  const anchors = findAll(({ name }) => name === 'a' || name === 'frame', nodes);
  return anchors.map(({ attribs }) => attribs.href ?? attribs.src ?? '');
}

function resolved(written: readonly string[], base: URL): string[] {
  const links = new Set<string>();
  let chars = 0;
  for (const link of written) {
    const href = pageUrl(link, base)?.href;
    if (href === undefined || links.has(href)) continue;
    links.add(href);
    chars += href.length;
    if (chars > MAX_LINK_CHARS)
      throw new TooLarge('source_failed', `too large: its links add up to over ${MAX_LINK_CHARS} characters`);
  }
  return [...links];
}
