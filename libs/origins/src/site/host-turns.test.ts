import { afterAll, describe, expect, it } from '@jest/globals';
import { LocalSite, redirectTo, removeScratch } from '@portolan/testing';
import { DEFAULT_SETTINGS } from '../settings.js';
import { requestFor } from '../test/requests.js';
import { HostTurns } from './host-turns.js';
import { PoliteClient } from './polite-client.js';

afterAll(removeScratch);

describe('the rate limit', () => {
  it('spaces the requests to each host apart, and saves no turns up', () => {
    let now = 5000;
    const turns = new HostTurns(() => now);
    expect(['a', 'a', 'b', 'a'].map((host) => turns.take(host, 4))).toEqual([0, 250, 0, 500]);
    now += 600;
    expect(turns.take('a', 4)).toBe(150);
    now += 60_000;
    expect([turns.take('a', 4), turns.take('a', 4)]).toEqual([0, 250]);
  });

  it.each([
    [0.1, 250],
    [2, 2000],
    [3600, 30_000],
  ])('makes a crawl delay of %d s a gap of %d ms', (delay, gap) => {
    const turns = new HostTurns(() => 0);
    expect([turns.take('a', 4, delay), turns.take('a', 4, delay)]).toEqual([0, gap]);
  });

  it.each([
    [undefined, true, 1000],
    ['7', true, 7000],
    [new Date(9000).toUTCString(), true, 9000],
    ['31', false, 0],
    ['soon', false, 0],
  ])('answers Retry-After: %s', (header, waits, wait) => {
    const turns = new HostTurns(() => 0);
    expect([turns.postpone('a', header), turns.take('a', 4)]).toEqual([waits, wait]);
  });

  it('counts robots.txt and each redirect, for all the sources on a host', async () => {
    const site = await LocalSite.start({
      '/robots.txt': 'User-agent: *\nCrawl-delay: 0.02\n',
      '/old': redirectTo('/new'),
      '/new': 'Here.',
    });
    try {
      const turns = new HostTurns(() => 0);
      const settings = { ...DEFAULT_SETTINGS, allowHosts: ['127.0.0.1'] };
      for (const path of ['/old', '/new']) {
        const request = requestFor('site', site.url, { settings, options: { requestsPerSecond: 1000 } });
        await new PoliteClient(request, turns).get(new URL(path, site.url), { maxBytes: 100 });
      }
      // Two of robots.txt at the source's rate, and three pages at the site's delay.
      expect(turns.take(new URL(site.url).host, 1)).toBe(2 * 1 + 3 * 20);
    } finally {
      site.stop();
    }
  });
});
