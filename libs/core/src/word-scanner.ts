const SLOTS = 1 << 17;
/** All are forgotten at this many, which keeps the table sparse. */
const MAX_WORDS = 50_000;
/** A longer search ends as a miss, so that words made to collide cannot slow a scan. */
const MAX_PROBES = 32;
const FIRST_OTHER_LETTER = 0xaa;
const IN_ASCII_WORD = Uint8Array.from({ length: FIRST_OTHER_LETTER }, (_, code) =>
  Number(/\w/.test(String.fromCharCode(code))),
);

/**
 * Remembers a function of a word, which is a run of `[\w\u00aa-\uffff]`. Code repeats its words so often that
 * this sets the speed of indexing, so a known word is found where it stands, without being made a string.
 */
export class WordScanner<Value> {
  /** A word's place in the lists, plus one. */
  private readonly slots = new Int32Array(SLOTS);
  private readonly hashes = new Int32Array(SLOTS);
  private words: string[] = [];
  private values: Value[] = [];

  constructor(private readonly compute: (word: string) => Value) {}

  /** The value of each word of the text, in order. */
  scan(text: string): Value[] {
    const found: Value[] = [];
    let start = 0;
    let hash = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= FIRST_OTHER_LETTER || IN_ASCII_WORD[code] === 1) {
        hash = Math.imul(hash ^ code, 0x01000193);
        continue;
      }
      if (at > start) found.push(this.valueOf(text, start, at, hash));
      start = at + 1;
      hash = 0;
    }
    if (text.length > start) found.push(this.valueOf(text, start, text.length, hash));
    return found;
  }

  private valueOf(text: string, start: number, end: number, hash: number): Value {
    let slot = Math.imul(hash, 0x9e3779b1) >>> 15;
    for (let probes = 0, place; (place = this.slots[slot] ?? 0) > 0 && probes < MAX_PROBES; probes++) {
      if (this.hashes[slot] === hash && standsAt(this.words[place - 1] ?? '', text, start, end))
        return this.values[place - 1] as Value;
      slot = (slot + 1) & (SLOTS - 1);
    }
    if (this.words.length >= MAX_WORDS) {
      this.slots.fill(0);
      [this.words, this.values] = [[], []];
      return this.valueOf(text, start, end, hash);
    }
    const slice = text.slice(start, end);
    // A copy, because a long slice would keep its whole file in memory.
    const word = slice.length > 12 ? structuredClone(slice) : slice;
    const value = this.compute(word);
    this.values.push(value);
    this.slots[slot] = this.words.push(word);
    this.hashes[slot] = hash;
    return value;
  }
}

function standsAt(word: string, text: string, start: number, end: number): boolean {
  if (word.length !== end - start) return false;
  for (let at = 0; at < word.length; at++)
    if (word.charCodeAt(at) !== text.charCodeAt(start + at)) return false;
  return true;
}
