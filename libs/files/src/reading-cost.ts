// A text's cost is about the bits that it takes to write it in a language: the likelier, the cheaper.

const COST = { ascii: 4, sign: 8, foreign: 17, invalid: 40, misplaced: 8 };
const SIGNS = '’‘“”„«»–—…•·°€£§©®™±×µ²³½¿¡ºª№\u00a0';
const LETTER = /\p{L}/u;
const ASCII_LETTER = /[a-z]/i;

/**
 * @param alphabet The language's small letters beyond ASCII, the commonest first.
 * @param isLatin Whether they stand among ASCII letters, or make words of their own.
 */
export function alphabetCost(text: string, alphabet: string, isLatin: boolean): number {
  let total = 0;
  for (let at = 0; at < text.length; at++) {
    const [before, character, after] = [text.charAt(at - 1), text.charAt(at), text.charAt(at + 1)];
    const rank = character < '\x80' ? -1 : alphabet.indexOf(character.toLowerCase().charAt(0));
    if (rank < 0) {
      total += otherCost(character, LETTER.test(before) && LETTER.test(after));
      continue;
    }
    total += isLatin ? 4 + rank / 3 : 3 + rank / 6;
    if (/\p{Lu}/u.test(character)) total += /\p{Ll}/u.test(before) ? COST.misplaced : 2;
    else if (/^\p{Lu}{2}/u.test(text.charAt(at - 2) + before)) total += COST.misplaced;
    const touchesAscii = ASCII_LETTER.test(before + after);
    // A Latin letter may be a word on its own, but is seldom among accented ones alone.
    if (touchesAscii !== isLatin && !(isLatin && !LETTER.test(before + after)))
      total += isLatin ? 4 : COST.misplaced;
  }
  return total;
}

function otherCost(character: string, isInWord: boolean): number {
  if (character < '\x80') return COST.ascii;
  if (character === '\uFFFD' || character < '\xa0') return COST.invalid;
  if (!SIGNS.includes(character)) return COST.foreign;
  return COST.sign + (isInWord && !'’–—\u00a0'.includes(character) ? COST.misplaced : 0);
}

export type EastAsian = 'chinese' | 'japanese' | 'korean';

/** Endings, particles and the syllables of everyday technical words. */
const COMMON_HANGUL = new Set(
  '이다는의에을를하가지로기고서사한니수리시정자도어일인스트대있습없합용보으해제적아전상성부그나동라장구주소문경만화모원여비치계재내과연미위개요선공명설파프터드크면름값글식입출력않할된음록행업간반법오류택검색확인추삭변실종료목표기본호번데',
);
const CJK_SIGN = /[\u3000-\u303f\uff01-\uff5e“”‘’…—·×°±→]/;
/** Made on first use: it takes 20 ms, and most processes never meet a legacy encoding. */
let words: Intl.Segmenter | undefined;

/** @param isEveryday Whether a character is in the block where its standard keeps those of daily use. */
export function eastAsianCost(
  text: string,
  language: EastAsian,
  isEveryday: (character: string) => boolean,
): number {
  let total = 0;
  words ??= new Intl.Segmenter('zh', { granularity: 'word' });
  // ICU's dictionary finds words in real Chinese and Japanese, and almost none in misread bytes.
  for (const { segment, index } of words.segment(text))
    for (let at = index; at < index + segment.length; at++) {
      const character = text.charAt(at);
      if (character < '\x80' || character === '\uFFFD') total += otherCost(character, false);
      else if (CJK_SIGN.test(character)) total += COST.sign;
      else {
        total += scriptCost(character, language, isEveryday(character), segment.length > 1);
        if (ASCII_LETTER.test(text.charAt(at - 1) + text.charAt(at + 1))) total += 4;
      }
    }
  return total;
}

function scriptCost(character: string, language: EastAsian, isEveryday: boolean, isInWord: boolean): number {
  if (/[\u3041-\u30ff]/.test(character)) return language === 'japanese' ? 6 : 20;
  if (/[\uff66-\uff9f]/.test(character)) return 11;
  if (/[\uac00-\ud7a3]/.test(character)) return COMMON_HANGUL.has(character) ? 7 : isEveryday ? 13 : 22;
  if (!/[\u4e00-\u9fff]/.test(character)) return /\p{Co}/u.test(character) ? COST.invalid : 18;
  if (language === 'korean') return 20;
  return (isEveryday ? 13 : 19) - (isInWord ? 6.5 : 0);
}
