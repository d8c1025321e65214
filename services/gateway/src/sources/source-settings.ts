import { PortolanError, type Source, type SourceCredential, type SourceOptions } from '@portolan/core';
import { pathMatcher } from '@portolan/files';
import {
  checkRef,
  exactVersion,
  identifyLocation,
  normalizeRoot,
  parsePackage,
  refMatcher,
  type ParsedLocation,
} from '@portolan/origins';
import { posix } from 'node:path';
import { SOURCE_OPTIONS, type NewSourceBody, type SourceChangesBody } from './source.schemas.js';

/** What a new source would be stored as. It contacts an origin only to tell a site from a git repository. */
export async function settingsOf(body: Omit<NewSourceBody, 'name'>, allowHosts: readonly string[]) {
  const parsed = await identify(body.location, body, allowHosts);
  const { kind, location } = parsed;
  const defaultRef = refOf(parsed, body.ref ?? parsed.ref ?? 'HEAD');
  const settings = { kind, location, defaultRef, options: optionsOf(body, parsed.root) };
  const credential = withHeaders(credentialOf(body, parsed.credential), body.headers, kind) ?? undefined;
  return { settings, credential };
}

export function identify(
  location: string,
  { kind, token, headers = {} }: SourceChangesBody,
  allowHosts: readonly string[],
): Promise<ParsedLocation> {
  const hasHeaders = Object.keys(headers).length > 0;
  return identifyLocation(location, { kind, allowHosts, hasToken: Boolean(token), hasHeaders });
}

export function refOf({ kind, location }: Pick<Source, 'kind' | 'location'>, ref: string): string {
  if (kind === 'package') return exactVersion(parsePackage(location), ref);
  checkRef(ref);
  return ref;
}

export function withHeaders(
  credential: SourceCredential | null | undefined,
  headers: Record<string, string> | undefined,
  kind: Source['kind'],
): SourceCredential | null {
  const named = Object.entries(headers ?? {}).map(([name, value]) => [name.toLowerCase(), value] as const);
  if (named.length > 0 && kind !== 'site')
    throw new PortolanError('bad_request', `headers are for sites, and this is a ${kind} source.`);
  if (named.length === 0 && credential?.token === undefined) return null;
  return { ...credential, headers: named.length > 0 ? Object.fromEntries(named) : undefined };
}

export function optionsOf(body: SourceOptions, locationRoot: string | undefined): SourceOptions {
  const { root, ...rest } = SOURCE_OPTIONS.parse(body);
  // Throws for a pattern that cannot work.
  refMatcher(rest.refs);
  for (const { files } of rest.labels ?? []) pathMatcher(files);
  const joined = normalizeRoot(posix.join(locationRoot ?? '', normalizeRoot(root)));
  return { ...(joined && { root: joined }), ...rest };
}

/** Null removes the stored credential. */
export function credentialOf(
  body: SourceChangesBody,
  fromUrl: SourceCredential | undefined,
): SourceCredential | null | undefined {
  if (body.token === '') return null;
  return body.token === undefined
    ? fromUrl
    : { ...fromUrl, username: body.username ?? fromUrl?.username, token: body.token };
}
