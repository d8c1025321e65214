import { setTimeout as sleep } from 'node:timers/promises';
import { PortolanError, type OriginRequest } from '@portolan/core';
import { decodeText } from '@portolan/files';
import robotsModule from 'robots-parser';
import {
  authorization,
  HttpClient,
  TooLarge,
  USER_AGENT,
  type GetOptions,
  type HttpAnswer,
} from '../http/http-client.js';
import { HostTurns } from './host-turns.js';

interface Robots {
  isDisallowed(url: string, agent: string): boolean | undefined;
  getCrawlDelay(agent: string): number | undefined;
  getSitemaps(): string[];
}

// Its typings describe an ES module, though it is a CommonJS function.
const parseRobots = robotsModule as unknown as (url: string, text: string) => Robots;

const DEFAULT_REQUESTS_PER_SECOND = 10;
const MAX_ROBOTS_BYTES = 2 ** 20;

/** Shared, so that several sources on one host keep to one rate. */
const sharedTurns = new HostTurns();

export class Disallowed extends PortolanError {}

/** Requests to a site, within its robots.txt and the rate limit. */
export class PoliteClient {
  private readonly http: HttpClient;
  private readonly robots = new Map<string, Promise<Robots>>();

  constructor(
    private readonly request: OriginRequest,
    private readonly turns = sharedTurns,
  ) {
    const { source, credential, settings, signal } = request;
    const headers = {
      ...(credential?.token && authorization(credential.username, credential.token)),
      ...credential?.headers,
    };
    const secrets = { origin: new URL(source.location).origin, headers };
    this.http = new HttpClient({ allowHosts: settings?.allowHosts ?? [], secrets, signal });
  }

  /** Asks once more after a dropped connection, or when the site says to come back soon. */
  async get(url: URL, options: GetOptions): Promise<HttpAnswer> {
    const before = async (next: URL) => {
      await options.before?.(next);
      const robots = await this.robotsOf(next);
      if (robots.isDisallowed(next.href, USER_AGENT))
        throw new Disallowed('source_failed', 'disallowed by robots.txt');
      await this.takeTurn(next, robots.getCrawlDelay(USER_AGENT));
    };
    const attempt = () => this.http.get(url, { ...options, before });
    const answer = await attempt().catch((error: unknown) => {
      if (error instanceof PortolanError && error.code === 'unavailable') return attempt();
      throw error;
    });
    if (answer.status !== 429 && answer.status !== 503) return answer;
    return this.turns.postpone(answer.url.host, answer.headers['retry-after']) ? attempt() : answer;
  }

  async sitemapsOf(url: URL): Promise<string[]> {
    return (await this.robotsOf(url)).getSitemaps();
  }

  private robotsOf({ origin }: URL): Promise<Robots> {
    const robots = this.robots.get(origin) ?? this.loadRobots(new URL('/robots.txt', origin));
    this.robots.set(origin, robots);
    return robots;
  }

  private async loadRobots(url: URL): Promise<Robots> {
    const { status, body } = await this.http
      .get(url, {
        maxBytes: MAX_ROBOTS_BYTES,
        before: (next) => this.takeTurn(next),
      })
      .catch((error: unknown) => {
        if (!(error instanceof TooLarge)) throw error;
        throw new PortolanError('source_failed', `${url.href} is ${error.message}, so the site is not read.`);
      });
    // RFC 9309: a missing file allows everything, and an unreachable one nothing.
    if (status >= 500)
      throw new PortolanError('unavailable', `${url.href} answered ${status}, so the site is not read.`);
    return parseRobots(url.href, decodeText(body) ?? '');
  }

  private async takeTurn({ host }: URL, crawlDelay = 0): Promise<void> {
    const { source, signal } = this.request;
    const rate = source.options.requestsPerSecond ?? DEFAULT_REQUESTS_PER_SECOND;
    const wait = this.turns.take(host, rate, crawlDelay);
    if (wait > 0) await sleep(wait, undefined, { signal });
  }
}
