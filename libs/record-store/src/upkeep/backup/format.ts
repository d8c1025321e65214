import { PortolanError } from '@portolan/core';
import { createHash } from 'node:crypto';
import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { gunzippedLines, isCutShort, LineTooLong, parseLine } from '../../gzipped-lines.js';
import type { Cell, Row } from './catalog.js';

const FORMAT = 'portolan-backup';
const FORMAT_VERSION = 1;

export interface Header {
  release: string;
  createdAt: string;
  /** The schema that the rows have. */
  migrations: string[];
  /** Opens only under the key that sealed the backup's secrets. */
  keyCheck: string;
}

/** The header comes first, then each table followed by its rows. */
export type Entry = { header: Header } | { table: string; lastId: number } | { rows: Row[] };

type Json = string | number | null | { base64: string };
type Line =
  | ({ format: string; version: number } & Header)
  | { table: string; lastId: number }
  | { columns: string[] }
  | Json[]
  | { sha256: string };

/** Gzipped JSON lines. The last holds the SHA-256 of all before it. */
export function encodeBackup(entries: AsyncIterable<Entry>): Readable {
  async function* chunks(): AsyncGenerator<string> {
    const checksum = createHash('sha256');
    let hasColumns = false;
    for await (const entry of entries) {
      const lines: Line[] = [];
      if ('header' in entry) lines.push({ format: FORMAT, version: FORMAT_VERSION, ...entry.header });
      else if ('table' in entry) lines.push(entry);
      else {
        if (!hasColumns) lines.push({ columns: Object.keys(entry.rows[0] ?? {}) });
        lines.push(...entry.rows.map((row) => Object.values(row).map(toJson)));
      }
      hasColumns = 'rows' in entry;
      for (const text of joinedInChunks(lines)) {
        checksum.update(text);
        yield text;
      }
    }
    yield `${JSON.stringify({ sha256: checksum.digest('hex') })}\n`;
  }
  // Most bytes are compressed already; the lowest level takes back what base64 adds.
  return pipeline(Readable.from(chunks(), { objectMode: false }), createGzip({ level: 1 }), () => undefined);
}

/** Throws unless the file is whole, which is known only after its last entry. */
export async function* decodeBackup(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Entry> {
  const checksum = createHash('sha256');
  let stage: 'header' | 'body' | 'end' = 'header';
  let columns: string[] = [];
  try {
    for await (const lines of gunzippedLines(bytes)) {
      let rows: Row[] = [];
      for (const text of lines) {
        const line = parseLine(text) as Line;
        if (stage === 'end') throw damaged('it goes on after its end');
        if (stage === 'header') {
          yield { header: checkedHeader(line) };
          stage = 'body';
        } else if (Array.isArray(line)) {
          rows.push(Object.fromEntries(columns.map((column, at) => [column, fromJson(line[at] ?? null)])));
        } else {
          if (rows.length > 0) yield { rows };
          rows = [];
          if ('columns' in line) columns = line.columns;
          else if ('table' in line) yield line;
          else if ('sha256' in line && line.sha256 === checksum.digest('hex')) stage = 'end';
          else throw damaged('its checksum does not match');
        }
        if (stage === 'body') checksum.update(text);
      }
      if (rows.length > 0) yield { rows };
    }
  } catch (error) {
    if (error instanceof PortolanError) throw error;
    const isCut = isCutShort(error);
    if (stage === 'header') throw isCut ? damaged('it is empty or cut short') : notABackup();
    if (error instanceof LineTooLong)
      throw new PortolanError('too_large', `The backup is too large: ${error.message} Nothing was restored.`);
    throw damaged(isCut ? 'it is cut short' : 'part of it cannot be read');
  }
  if (stage !== 'end') throw stage === 'header' ? notABackup() : damaged('it is cut short');
}

export function damaged(how: string): PortolanError {
  return new PortolanError('bad_request', `The backup is damaged: ${how}. Nothing was restored.`);
}

export function tooNew(release: string): PortolanError {
  return new PortolanError(
    'conflict',
    `The backup was written by a newer release of Portolan (${release}). Upgrade, then restore it.`,
  );
}

function notABackup(): PortolanError {
  return new PortolanError(
    'bad_request',
    'This is not a Portolan backup. Make one with: portolan backup <file>',
  );
}

function checkedHeader(line: Line): Header {
  if (!('format' in line) || line.format !== FORMAT) throw notABackup();
  if (line.version > FORMAT_VERSION) throw tooNew(line.release);
  if (!Array.isArray(line.migrations)) throw damaged('its header is incomplete');
  return line;
}

/** Few writes for small rows, and no string over the engine's limit for large ones. */
function* joinedInChunks(lines: Line[]): Generator<string> {
  let chunk = '';
  for (const line of lines) {
    chunk += `${JSON.stringify(line)}\n`;
    if (chunk.length < 2 ** 20) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk !== '') yield chunk;
}

function toJson(cell: Cell): Json {
  return typeof cell === 'object' && cell !== null ? { base64: Buffer.from(cell).toString('base64') } : cell;
}

function fromJson(json: Json): Cell {
  return typeof json === 'object' && json !== null ? Buffer.from(json.base64, 'base64') : json;
}
