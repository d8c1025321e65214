import type { SourceOptions } from '@portolan/core';

export const DEFAULT_MAX_PAGES = 2000;
const MIN_LIMIT = 100_000;
const ADDRESSES_PER_PAGE = 5;
/** A longer address counts more than once. */
const ADDRESS_CHARS = 200;

/** The distinct URLs that a sync has met, each held once however many pages link to it, up to a limit. */
export class Addresses {
  readonly limit: number;
  /** Some address was turned away. */
  overflowed = false;
  private readonly held = new Map<string, string>();
  private used = 0;

  constructor({ maxPages = DEFAULT_MAX_PAGES }: SourceOptions) {
    this.limit = Math.max(MIN_LIMIT, maxPages * ADDRESSES_PER_PAGE);
  }

  /** The shared copy, or undefined if there is no room for it. */
  hold(href: string): string | undefined {
    const known = this.held.get(href);
    if (known !== undefined) return known;
    this.overflowed ||= this.used >= this.limit;
    if (this.overflowed) return undefined;
    this.used += Math.ceil(href.length / ADDRESS_CHARS);
    this.held.set(href, href);
    return href;
  }
}
