import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { decodeLegacy, type Decoded } from './legacy-encodings.js';

/** The text of a file with LF line ends and no byte-order mark, or undefined if it is binary. */
export function decodeText(bytes: Uint8Array): string | undefined {
  return decodeFile(bytes)?.text;
}

/** As `decodeText`, and whether its code page is in doubt. */
export function decodeFile(bytes: Uint8Array): Decoded | undefined {
  const decoded = decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength));
  if (decoded === undefined || looksBinary(decoded.text)) return undefined;
  let text = decoded.text.startsWith('\uFEFF') ? decoded.text.slice(1) : decoded.text;
  if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n');
  // Postgres cannot store NUL, and a stray one is no reason to lose a source file.
  return { ...decoded, text: text.includes('\0') ? text.replaceAll('\0', '\uFFFD') : text };
}

const SAMPLE = 8000;

const BYTE_ORDER_MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

function decode(bytes: Buffer): Decoded | undefined {
  const start = bytes.toString('hex', 0, 4);
  const unicode = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? unmarkedUtf16(bytes);
  if (unicode) return { text: iconv.decode(bytes, unicode).toWellFormed() };
  if (isUtf8(bytes)) return { text: bytes.toString('utf8') };
  return bytes.includes(0) ? undefined : decodeLegacy(bytes);
}

/** Spaces, line ends and ASCII put their zero bytes on one side of each pair, whatever the script. */
function unmarkedUtf16(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const sample = bytes.subarray(0, SAMPLE);
  if (bytes.length % 2 === 1 || !sample.includes(0)) return undefined;
  const encoding = asciiUnits(sample, 0) >= asciiUnits(sample, 1) ? 'utf-16le' : 'utf-16be';
  const ascii = asciiUnits(sample, encoding === 'utf-16le' ? 0 : 1);
  const units = sample.length / 2;
  if (ascii > units / 2) return encoding;
  if (ascii < units / 100 || isUtf8(bytes)) return undefined;
  return /[\p{Cs}\p{Co}\p{Cn}\0]/u.test(iconv.decode(sample, encoding).slice(0, -1)) ? undefined : encoding;
}

function asciiUnits(sample: Buffer, lowByte: 0 | 1): number {
  let count = 0;
  for (let at = 0; at < sample.length; at += 2) {
    const low = sample[at + lowByte] ?? 0;
    if (sample[at + 1 - lowByte] === 0 && low >= 9 && low < 127) count++;
  }
  return count;
}

function looksBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE);
  // Tabs, line ends, form feeds and the escapes of terminal colours are text.
  // eslint-disable-next-line no-control-regex
  const controls = sample.match(/[\0-\x08\x0e-\x1a\x1c-\x1f]/g)?.length ?? 0;
  return controls > sample.length * (sample.includes('\0') && controls > 2 ? 0.01 : 0.1);
}
