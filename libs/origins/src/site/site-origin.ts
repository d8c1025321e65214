import { hash } from 'node:crypto';
import {
  compareText,
  PortolanError,
  required,
  unpackText,
  type Origin,
  type OriginEntry,
} from '@portolan/core';
import { RefusedAddress } from '../http/address-guard.js';
import type { Addresses } from './addresses.js';
import { Crawl } from './crawl.js';
import { planVisit, type Plan } from './discovery.js';
import { PageFetcher } from './page-fetcher.js';
import { PoliteClient } from './polite-client.js';

const NAMED_PAGES = 5;

export const siteOrigin: Origin = {
  async open(request) {
    const { source, ref, knownPages, signal } = request;
    if (ref !== 'HEAD' && ref !== source.defaultRef)
      throw new PortolanError(
        'source_failed',
        `${source.location} is a site, so it has no ref ${JSON.stringify(ref)}.`,
      );
    const client = new PoliteClient(request);
    const fetcher = new PageFetcher(client, request);
    const plan = await planVisit(client, fetcher, request).catch((error: unknown) => {
      if (!(error instanceof RefusedAddress)) throw error;
      throw new PortolanError(
        'source_failed',
        `${error.message} If this is a git repository, give kind "git".`,
      );
    });
    const crawl = new Crawl(fetcher, plan, source.options);
    await crawl.run();
    signal.throwIfAborted();
    const fetched = [...crawl.pages.values()].sort((a, b) => compareText(a.page.path, b.page.path));
    // An outage must fail the run, not pass for a site that has not changed or has lost its pages.
    if (fetched.every(({ refusal }) => refusal !== undefined))
      throw nothingRead(source.location, plan, crawl);

    const entries = entriesOf(crawl);
    return {
      commit: hash('sha1', JSON.stringify(entries)),
      warnings: [...plan.warnings, ...warningsOf(crawl, fetcher.addresses)],
      pages: fetched.map(({ page }) => page),
      foundBy: plan.method,
      list: () => Promise.resolve(entries),
      async *read(wanted) {
        for (const entry of wanted) {
          const packed = crawl.pages.get(entry.path)?.packedText;
          const text = packed
            ? unpackText(packed)
            : await required(knownPages, 'known pages').text(entry.path);
          yield { entry, bytes: Buffer.from(text) };
        }
      },
    };
  },
};

function entriesOf({ pages, skipped }: Crawl): OriginEntry[] {
  return [
    ...Array.from(pages, ([path, { page }]) => ({ path, version: page.contentHash, bytes: page.bytes })),
    ...[...skipped]
      .filter(([path]) => !pages.has(path) && !pages.has(`${path}.html`))
      .map(([path, skipReason]) => ({ path, version: 'skipped', bytes: 0, skipReason })),
  ].sort((a, b) => compareText(a.path, b.path));
}

function warningsOf({ pages, refused, stoppedAt }: Crawl, addresses: Addresses): string[] {
  const cap = stoppedAt ?? (addresses.overflowed ? `its limit of ${addresses.limit} addresses` : undefined);
  const kept = [...pages].flatMap(([path, { refusal }]) =>
    refusal === undefined ? [] : `${path} (${refusal})`,
  );
  const about = (names: string[], what: string) => {
    const more = names.length > NAMED_PAGES ? ', …' : '';
    const count = `${names.length} ${names.length === 1 ? 'page' : 'pages'}`;
    return names.length === 0
      ? []
      : [`${count} ${what}: ${names.toSorted().slice(0, NAMED_PAGES).join(', ')}${more}`];
  };
  return [
    ...about(kept, 'could not be refreshed, so the old text stays'),
    ...about(refused, 'could not be read'),
    ...(cap === undefined ? [] : [`Pages are missing: the sync stopped at ${cap}.`]),
  ];
}

function nothingRead(location: string, { start }: Plan, { skipped, stoppedAt }: Crawl): PortolanError {
  const cause =
    ('page' in start ? start.refusal : start.reason) ??
    (stoppedAt === undefined ? skipped.values().next().value : `stopped at ${stoppedAt}`);
  return new PortolanError(
    'source_failed',
    `No page of ${location} could be indexed: ${cause ?? 'it has none'}`,
  );
}
