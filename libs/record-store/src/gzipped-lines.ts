import { LARGER_HEAP, shareOfHeap } from '@portolan/core';
import { constants } from 'node:buffer';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';

const [NEWLINE, QUOTE, BACKSLASH] = [10, 34, 92];
const STARTS_VALUE = new Set(Buffer.from(',[{'));
/** Far above any real header, so that a wrong file is not read whole in search of a line end. */
export const MAX_FIRST_LINE_BYTES = 1_000_000;
/** A line is held as text and again as values, at up to two bytes a character. */
const LINE_SHARE_OF_HEAP = 1 / 5;
/** A real line is long only for its strings. */
const MAX_VALUES = 100_000;

export class LineTooLong extends Error {
  constructor(limit: number, isSetByHeap: boolean) {
    super(`one of its lines has over ${limit} bytes.${isSetByHeap ? ` ${LARGER_HEAP}` : ''}`);
  }
}

/** Splits on bytes: `readline` also breaks at U+2028, which JSON leaves unescaped. Lines keep their ends. */
export async function* gunzippedLines(
  bytes: AsyncIterable<Uint8Array>,
  maxLineBytes = constants.MAX_STRING_LENGTH,
): AsyncGenerator<Buffer[]> {
  const allowed = Math.min(maxLineBytes, shareOfHeap(LINE_SHARE_OF_HEAP));
  const chunks: AsyncIterable<Buffer> = pipeline(Readable.from(bytes), createGunzip(), () => undefined);
  let partial: Buffer[] = [];
  let [partialBytes, limit] = [0, MAX_FIRST_LINE_BYTES];
  for await (const chunk of chunks) {
    const lines: Buffer[] = [];
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      lines.push(Buffer.concat([...partial, chunk.subarray(start, end + 1)]));
      [partial, partialBytes, limit] = [[], 0, allowed];
      start = end + 1;
    }
    partial.push(chunk.subarray(start));
    partialBytes += chunk.length - start;
    if (partialBytes > limit) throw new LineTooLong(limit, allowed < maxLineBytes);
    yield lines;
  }
  if (partialBytes > 0) yield [Buffer.concat(partial)];
}

/** Refuses a line of very many values, each of which would take twenty times its bytes. */
export function parseLine(line: Buffer): unknown {
  let [values, inString] = [0, false];
  for (let at = 0; line.length > MAX_VALUES && at < line.length; at++) {
    const byte = line[at] ?? 0;
    if (byte === QUOTE) inString = !inString;
    else if (byte === BACKSLASH) at++;
    else if (!inString && STARTS_VALUE.has(byte) && ++values > MAX_VALUES)
      throw new SyntaxError('The line has too many values');
  }
  return JSON.parse(line.toString());
}

export const isCutShort = (error: unknown): boolean => (error as { code?: string }).code === 'Z_BUF_ERROR';
