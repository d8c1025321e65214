// Far quicker than Unicode classes; `splitWord` sorts out whatever is not a letter.
const WORD = /[\w\u00aa-\uffff]+/g;
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u30fc\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const UNSPACED_RUN = new RegExp(`([${UNSPACED}]+)`, 'u');
const IDENTIFIER = /[\p{L}\p{N}\p{M}_]+/gu;
const ASCII_PART = /[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g;
const PART = /\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{Lt}\p{M}]+|\p{N}+/gu;
const PLURAL_ACRONYM = /(?<=[A-Z]{2})s$/;
const ACCENTS = /[\u0300-\u036f]/g;
/** Longer runs are hashes or encoded data. */
const MAX_IDENTIFIER = 100;

/** An identifier in lower-case parts, or a run of a script that is written without spaces. */
export type Token = { parts: string[]; run?: undefined } | { run: string; parts?: undefined };

export function wordsIn(text: string): string[] {
  return text.match(WORD) ?? [];
}

/** `parseHTTPResponse` and `parse_http_response` both give parse, http, response. */
export function splitWord(word: string): Token[] {
  if (/^\w+$/.test(word)) return identifier(word, ASCII_PART);
  return word
    .normalize('NFKC')
    .split(UNSPACED_RUN)
    .flatMap((piece, index): Token[] => {
      if (index % 2 === 1) return [{ run: piece }];
      const names = piece.normalize('NFD').replace(ACCENTS, '').match(IDENTIFIER) ?? [];
      return names.flatMap((name) => identifier(name, PART));
    });
}

/** The text as plain lower-case words. */
export function partsIn(text: string): string[] {
  return wordsIn(text)
    .flatMap(splitWord)
    .flatMap((token) => token.parts ?? [token.run]);
}

function identifier(name: string, part: RegExp): Token[] {
  const parts = name.length > MAX_IDENTIFIER ? null : name.match(part);
  return parts ? [{ parts: parts.map((each) => each.replace(PLURAL_ACRONYM, '').toLowerCase()) }] : [];
}
