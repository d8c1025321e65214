import { LRUCache } from 'lru-cache';

const MAX_DELAY_SECONDS = 30;

/** When each host may next be asked. */
export class HostTurns {
  private readonly next = new LRUCache<string, number>({ max: 1000 });

  constructor(private readonly now: () => number = Date.now) {}

  /** Books the host's next turn, and returns the milliseconds to wait for it. A crawl delay is in seconds. */
  take(host: string, requestsPerSecond: number, crawlDelay = 0): number {
    const now = this.now();
    const turn = Math.max(now, this.next.get(host) ?? 0);
    this.next.set(
      host,
      turn + 1000 * Math.max(1 / requestsPerSecond, Math.min(crawlDelay, MAX_DELAY_SECONDS)),
    );
    return turn - now;
  }

  /** Keeps everyone from the host for as long as its `Retry-After` says. False if that is too long to wait. */
  postpone(host: string, retryAfter = '1'): boolean {
    const now = this.now();
    const wait = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - now;
    if (!(wait <= MAX_DELAY_SECONDS * 1000)) return false;
    this.next.set(host, Math.max(this.next.get(host) ?? 0, now + wait));
    return true;
  }
}
