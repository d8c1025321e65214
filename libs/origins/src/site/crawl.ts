import type { SourceOptions } from '@portolan/core';
import { DEFAULT_MAX_PAGES } from './addresses.js';
import type { Plan } from './discovery.js';
import type { Fetched, PageFetcher, Visit } from './page-fetcher.js';
import { isAsset, isLlmsFile, isLlmsFullFile, isWithin, localeOf, pathOf, urlFilter } from './urls.js';

const DEFAULT_MAX_BYTES = 200 * 2 ** 20;
const CONCURRENT_REQUESTS = 4;
/** Duplicates and broken links are no pages, but must not go on for ever either. */
const REQUESTS_PER_PAGE = 3;

/** One pass over a site. Answers are taken in the order of their requests, so every pass picks the same pages. */
export class Crawl {
  readonly pages = new Map<string, Fetched>();
  /** Reasons by path. */
  readonly skipped = new Map<string, string>();
  /** Pages that could not be read, and of which there is no old text. */
  readonly refused: string[] = [];
  /** The cap that ended it early. */
  stoppedAt: string | undefined;

  private readonly seen = new Set<string>();
  private readonly queue: string[] = [];
  /** Translations and URLs with a query: most likely repeats, so they go last. */
  private readonly lateQueue: string[] = [];
  private readonly pathsByFingerprint = new Map<string, string>();
  private readonly originals = new Map<string, { path: string; locale: string | undefined }>();
  private readonly filter: ReturnType<typeof urlFilter>;
  private readonly locale: string;
  private bytes = 0;

  constructor(
    private readonly fetcher: PageFetcher,
    private readonly plan: Plan,
    private readonly options: SourceOptions,
  ) {
    this.filter = urlFilter(options, plan.scope);
    this.locale = localeOf(plan.start.url).locale ?? 'en';
  }

  async run(): Promise<void> {
    const { fetched, seeds } = this.plan;
    for (const { url, page } of fetched) this.seen.add(url.href).add(page.foundAt);
    for (const visit of fetched) this.take(visit);
    for (const href of seeds) this.enqueue(href);
    let requestsLeft = this.maxPages * REQUESTS_PER_PAGE;
    while (this.stoppedAt === undefined && this.queue.length + this.lateQueue.length > 0) {
      const room = Math.min(CONCURRENT_REQUESTS, this.maxPages - this.pages.size, requestsLeft);
      const batch = (this.queue.length > 0 ? this.queue : this.lateQueue)
        .splice(0, Math.max(1, room))
        .map((href) => new URL(href))
        .filter((url) => !this.skipsTranslation(url));
      if (room <= 0 && batch.length > 0) this.stoppedAt = `maxPages (${this.maxPages})`;
      else for (const visit of await Promise.all(batch.map((url) => this.visit(url)))) this.take(visit);
      requestsLeft -= batch.length;
    }
  }

  private get maxPages(): number {
    return this.options.maxPages ?? DEFAULT_MAX_PAGES;
  }

  private visit(url: URL): Promise<Visit> {
    const { method, scope } = this.plan;
    const isReachable = (next: URL) =>
      method === 'llms.txt' ? next.origin === url.origin : isWithin(scope, next);
    return this.fetcher.visit(url, (next) => isReachable(next) && !this.filter.excluded(next));
  }

  private enqueue(href: string): void {
    if (this.seen.has(href)) return;
    this.seen.add(href);
    const url = new URL(href);
    if (isAsset(url)) return;
    // A page that is not included may still lead to some that are.
    const leadsOn = this.plan.method === 'crawl' || isLlmsFile(url);
    const reason = this.filter.excluded(url) ?? (leadsOn ? undefined : this.filter.notIncluded(url));
    const { locale = this.locale } = localeOf(url);
    if (reason) this.skipped.set(pathOf(url), reason);
    else (url.search || !locale.startsWith(this.locale) ? this.lateQueue : this.queue).push(href);
  }

  private take(visit: Visit): void {
    if (!('page' in visit)) {
      this.skipped.set(pathOf(visit.url), visit.reason);
      if (visit.refused) this.refused.push(`${pathOf(visit.url)} (${visit.reason})`);
      return;
    }
    const { url, page } = visit;
    this.seen.add(url.href);
    this.follow(visit);
    if (this.pages.has(page.path) || this.skipsTranslation(url, page.path)) return;
    const original = this.pathsByFingerprint.get(page.fingerprint);
    const reason =
      this.filter.excluded(url) ??
      this.filter.notIncluded(url) ??
      (original && `duplicate: the same as ${original}`);
    const { maxBytes = DEFAULT_MAX_BYTES } = this.options;
    if (reason) this.skipped.set(page.path, reason);
    else if (this.pages.size >= this.maxPages) this.stoppedAt = `maxPages (${this.maxPages})`;
    else if ((this.bytes += page.bytes) > maxBytes) this.stoppedAt = `maxBytes (${maxBytes})`;
    else {
      const { key, locale } = localeOf(url);
      this.pages.set(page.path, visit);
      this.pathsByFingerprint.set(page.fingerprint, page.path);
      this.originals.set(key, { path: page.path, locale });
    }
  }

  private follow({ url, page }: Fetched): void {
    const { method, scope } = this.plan;
    const isList = isLlmsFile(url) && !isLlmsFullFile(url);
    if (method !== 'crawl' && !isList) return;
    for (const href of page.links.filter((each) => !this.seen.has(each))) {
      const link = new URL(href);
      if (isList ? link.origin === url.origin : isWithin(scope, link)) this.enqueue(href);
      else if (isList) this.skipped.set(`${link.hostname}/${pathOf(link)}`, 'excluded: on another host');
    }
  }

  private skipsTranslation(url: URL, path = pathOf(url)): boolean {
    const { key, locale } = localeOf(url);
    const original = this.originals.get(key);
    if (!original || original.locale === locale) return false;
    this.skipped.set(path, `duplicate: ${original.path} in another language`);
    return true;
  }
}
