import iconv from 'iconv-lite';
import { guessEncoding, MIXED, WESTERN, type EncodingGuess } from './guess-encoding.js';

export interface Decoded {
  text: string;
  /** Present when the bytes could as well be another text. */
  guess?: Required<EncodingGuess>;
}

/** Decodes bytes that are not UTF-8: by the file's own declaration, else by what reads as a real script. */
export function decodeLegacy(bytes: Buffer): Decoded {
  const declared = declaredEncoding(bytes);
  if (declared) return { text: iconv.decode(bytes, declared) };
  const raw = bytes.toString('latin1');
  const pieces = raw.match(UTF8_OR_STRAY) ?? [];
  const strays = pieces.filter((piece) => piece.length === 1).length;
  const sequences = pieces.length - strays;
  const mayBeMixed = sequences >= 2 * strays;
  if (raw.startsWith('\xef\xbb\xbf') || (mayBeMixed && sequences >= NO_ACCIDENT))
    return { text: decodeMixed(raw) };
  const { encoding, rival } = guessEncoding(raw, mayBeMixed ? decodeMixed : undefined);
  const text = encoding === MIXED ? decodeMixed(raw) : iconv.decode(bytes, encoding);
  return { text, ...(rival !== undefined && { guess: { encoding, rival } }) };
}

/** A few Chinese or Korean characters can happen to be UTF-8 as well, but not this many. */
const NO_ACCIDENT = 20;

const UTF8_OR_STRAY =
  /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;

/** UTF-8 into which an old editor has put a few Western bytes. */
function decodeMixed(raw: string): string {
  return raw.replace(UTF8_OR_STRAY, (piece, sequence?: string) => {
    const bytes = Buffer.from(piece, 'latin1');
    return sequence ? bytes.toString('utf8') : iconv.decode(bytes, WESTERN);
  });
}

function declaredEncoding(bytes: Buffer): string | undefined {
  const head = bytes.toString('latin1', 0, 1024);
  const name = DECLARATIONS.map((pattern) => pattern.exec(head)?.[1])
    .find(Boolean)
    ?.toLowerCase();
  // A file saved again in a code page often keeps its old claim to be Unicode.
  if (!name || /^(?:utf|ucs|(?:us-)?ascii|base64|hex|binary)/.test(name)) return undefined;
  if (/^(?:iso[-_]?8859[-_]1|latin[-_]?1)$/.test(name)) return WESTERN;
  return iconv.encodingExists(name) ? name : undefined;
}

const DECLARATIONS = [
  /^<\?xml[^>]{0,100}encoding=["']([\w-]{1,30})/,
  /^(?:.{0,200}\n)?(?:#|\/\/|\/\*|;|\.\.).{0,80}coding[:=] ?([\w-]{1,30})/,
  /<meta[^>]{0,100}charset=["']?([\w-]{1,30})/i,
  /^@charset "([\w-]{1,30})/,
];
