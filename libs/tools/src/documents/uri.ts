import { PortolanError } from '@portolan/core';

export interface DocumentAddress {
  /** `name` or `name@ref`. */
  source: string;
  path: string;
  section?: string | undefined;
}

export const DOCUMENT_URI_TEMPLATE = 'portolan://{source}/{+path}{#section}';

export function documentUri({ source, path }: DocumentAddress): string {
  return `portolan://${encodeURIComponent(source)}/${path.split('/').map(encodeURIComponent).join('/')}`;
}

/** Not by `URL`, which takes the name in `name@ref` for a user's. */
export function parseDocumentUri(uri: string): DocumentAddress {
  const [, source, path, section] = /^portolan:\/\/([^/#]+)\/([^#]+)(?:#(.*))?$/is.exec(uri) ?? [];
  if (source === undefined || path === undefined)
    throw new PortolanError(
      'bad_request',
      'A resource is portolan://<source>/<path>, with #<section> if wanted.',
    );
  return { source: decoded(source), path: decoded(path), section: section ? decoded(section) : undefined };
}

/** A lone `%` stands for itself, as when someone types a heading. */
function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
