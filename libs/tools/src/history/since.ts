import { PortolanError } from '@portolan/core';

export type Since = number | string | { ref: string };

const DAY_MS = 24 * 60 * 60 * 1000;
const UNITS: [name: RegExp, milliseconds: number][] = [
  [/^(h|hours?)$/, DAY_MS / 24],
  [/^(d|days?)$/, DAY_MS],
  [/^(w|weeks?)$/, 7 * DAY_MS],
  [/^(m|mo|months?)$/, 30 * DAY_MS],
  [/^(y|years?)$/, 365 * DAY_MS],
];

/** A time in epoch milliseconds, the start of a commit id, or a tag or branch. Dates without a zone are UTC. */
export function parseSince(typed: string, now = Date.now()): Since {
  const text = typed.trim().toLowerCase();
  if (/^[0-9a-f]{7,64}$/.test(text)) return text;
  const time = timeIn(text, now);
  if (time !== undefined) return time;
  if (/^(?!-|\d{4}-\d\d-\d\d)\S+$/.test(text)) return { ref: typed.trim() };
  throw unknownSince(typed);
}

export function unknownSince(typed: string): PortolanError {
  return new PortolanError(
    'bad_request',
    `since must be a date (2025-03-01), a span (30d, 2 weeks), a commit id, or a tag or branch of source, not ${JSON.stringify(typed.slice(0, 40))}.`,
  );
}

export function timeIn(text: string, now = Date.now()): number | undefined {
  if (text === 'today' || text === 'yesterday') return now - (now % DAY_MS) - (text === 'today' ? 0 : DAY_MS);
  const [, count = '1', unit = ''] =
    /^(?:(?:last|past) )?(\d{1,4})?[ .]?([a-z]+)(?:[ .]ago)?$/.exec(text) ?? [];
  const span = UNITS.find(([name]) => name.test(unit));
  if (span) return now - Number(count) * span[1];

  const [, day, clock, zone = 'z'] =
    /^(\d{4}(?:-\d\d){0,2})(?:[t ](\d\d:\d\d(?::[\d.]+)?) ?(z|[+-]\d\d:?\d\d)?)?$/.exec(text) ?? [];
  // `Date` would roll 30 February over into March.
  if (!day || Number.isNaN(Date.parse(day)) || !new Date(day).toISOString().startsWith(day)) return undefined;
  const time = Date.parse(clock ? `${day}T${clock}${zone}`.toUpperCase() : day);
  return Number.isNaN(time) ? undefined : time;
}
