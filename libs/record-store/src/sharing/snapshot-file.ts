import { PortolanError } from '@portolan/core';
import { createHash, hash } from 'node:crypto';
import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { z } from 'zod';
import { gunzippedLines, isCutShort, LineTooLong, parseLine } from '../gzipped-lines.js';

const FORMAT = 'portolan-snapshot';
const FORMAT_VERSION = 1;

export const MAX_URL_LENGTH = 8192;
export const SNAPSHOT_LIMITS = { files: 500_000, lineBytes: 128 * 2 ** 20, totalBytes: 2 * 2 ** 30 };

const text = (max: number) =>
  z
    .string()
    .max(max)
    .refine((value) => value.isWellFormed() && !value.includes('\0'));
const label = (max: number) => text(max).regex(/^\P{Cc}+$/u);
const PATH = text(4096).refine((path) => path.split('/').every((part) => !/^\.{0,2}$/.test(part)));

const HEADER = z.object({
  release: label(100),
  name: label(200),
  /** Where the source came from, for people to read. It is never contacted. */
  origin: label(4096),
  ref: label(1000),
  commit: label(200),
  options: z.object({
    root: PATH.optional(),
    selector: label(500).optional(),
    maxFileBytes: z
      .int()
      .min(1)
      .max(64 * 2 ** 20)
      .optional(),
  }),
  warnings: z.array(text(2000)).max(100),
  /** Of a site's pages. They stand here because every reader of version 1 passes over unknown keys of the header. */
  urls: z.array(z.tuple([PATH, label(MAX_URL_LENGTH).regex(/^https?:\/\/\S+$/)])).optional(),
  files: z.int().min(0),
});
const STAMP = z.object({ format: z.literal(FORMAT), version: z.int().min(1) });
const FILE = z.union([
  z.strictObject({ path: PATH, sha256: z.string(), text: text(Infinity) }),
  z.strictObject({ path: PATH, skipped: text(2000) }),
]);
const END = z.strictObject({ sha256: z.string() });

export type SnapshotHeader = z.output<typeof HEADER>;
export type SharedFile = { path: string; text: string } | { path: string; skipped: string };

/** Gzipped JSON lines: the header, one line for each file, and the SHA-256 of all that. */
export function encodeSnapshot(
  header: SnapshotHeader,
  files: AsyncIterable<SharedFile> | Iterable<SharedFile>,
): Readable {
  async function* lines(): AsyncGenerator<string> {
    const checksum = createHash('sha256');
    const counted = (value: object): string => {
      const line = `${JSON.stringify(value)}\n`;
      checksum.update(line);
      return line;
    };
    yield counted({ format: FORMAT, version: FORMAT_VERSION, ...header });
    for await (const file of files)
      yield counted('text' in file ? { ...file, sha256: hash('sha256', file.text) } : file);
    yield `${JSON.stringify({ sha256: checksum.digest('hex') })}\n`;
  }
  return pipeline(Readable.from(lines(), { objectMode: false }), createGzip(), () => undefined);
}

/** Yields the header, then the files. Nothing may be used until it has ended without an error. */
export async function* decodeSnapshot(
  bytes: AsyncIterable<Uint8Array>,
  limits = SNAPSHOT_LIMITS,
): AsyncGenerator<SnapshotHeader | SharedFile> {
  const checksum = createHash('sha256');
  const paths = new Set<string>();
  let header: SnapshotHeader | undefined;
  let [number, total, hasEnded] = [0, 0, false];
  try {
    for await (const lines of gunzippedLines(bytes, limits.lineBytes)) {
      for (const line of lines) {
        number++;
        total += line.length;
        if (hasEnded) throw damaged('it goes on after its end');
        if (total > limits.totalBytes) throw tooLarge(`it unpacks to over ${limits.totalBytes} bytes.`);
        const value = parseLine(line);
        if (!header) {
          header = checkedHeader(value);
          if (header.files > limits.files) throw tooLarge(`it has over ${limits.files} files.`);
          yield header;
        } else if (paths.size < header.files) yield checkedFile(value, number, paths);
        else if (END.safeParse(value).data?.sha256 === checksum.copy().digest('hex')) hasEnded = true;
        else throw damaged('its checksum does not match');
        checksum.update(line);
      }
    }
  } catch (error) {
    if (error instanceof PortolanError) throw error;
    if (isCutShort(error)) throw damaged(header ? 'it is cut short' : 'it is empty or cut short');
    if (!header) throw notAnExport();
    throw error instanceof LineTooLong ? tooLarge(error.message) : damaged('part of it cannot be read');
  }
  if (!hasEnded) throw header ? damaged('it is cut short') : notAnExport();
}

function checkedHeader(value: unknown): SnapshotHeader {
  const { data: stamp } = STAMP.safeParse(value);
  if (!stamp) throw notAnExport();
  if (stamp.version > FORMAT_VERSION)
    throw new PortolanError(
      'conflict',
      `The export has format version ${stamp.version}, and this release reads up to ${FORMAT_VERSION}. Upgrade, then import it.`,
    );
  const { data, error } = HEADER.safeParse(value);
  if (!data) throw damaged(`its header has no valid ${String(error.issues[0]?.path[0])}`);
  return data;
}

function checkedFile(value: unknown, line: number, paths: Set<string>): SharedFile {
  const { data: file } = FILE.safeParse(value);
  if (!file) throw damaged(`line ${line} is not a file with a plain relative path`);
  const shown = JSON.stringify(file.path.slice(0, 200));
  if (paths.has(file.path)) throw damaged(`it has ${shown} twice`);
  paths.add(file.path);
  if (!('text' in file)) return file;
  if (hash('sha256', file.text) !== file.sha256) throw damaged(`${shown} does not match its hash`);
  return { path: file.path, text: file.text };
}

const damaged = (how: string) =>
  new PortolanError('bad_request', `The export is damaged: ${how}. Nothing was imported.`);
const tooLarge = (how: string) =>
  new PortolanError('too_large', `The export is too large: ${how} Nothing was imported.`);
const notAnExport = () =>
  new PortolanError('bad_request', 'This is not a Portolan export. Make one with: portolan export <source>');
