import iconv from 'iconv-lite';
import { alphabetCost, eastAsianCost, type EastAsian } from './reading-cost.js';

export const WESTERN = 'windows-1252';

export const MIXED = 'utf-8';

export interface EncodingGuess {
  encoding: string;
  /** Another encoding that gives another text, and is nearly as likely. */
  rival?: string;
}

/** A reading is beyond doubt if it is this many bits cheaper than any other. */
const SURE_MARGIN = 8;
const SAMPLE_LENGTH = 1000;

/**
 * The code page in which bytes, given as a Latin-1 string, read most like a language. Detectors that
 * count byte pairs need more text than a comment or two gives.
 * @param asMixed Offers one more reading, `MIXED`, which may be in any language.
 */
export function guessEncoding(raw: string, asMixed?: (sample: string) => string): EncodingGuess {
  const sample = sampleOf(raw);
  const readings = CODE_PAGES.map(({ encoding, rarity, cost }) => {
    const text = iconv.decode(sample, encoding);
    return { encoding, text, cost: rarity + cost(text) };
  });
  const mixed = asMixed?.(sample.toString('latin1'));
  if (mixed !== undefined)
    readings.push({
      encoding: MIXED,
      text: mixed,
      cost: Math.min(...CODE_PAGES.map(({ cost }) => cost(mixed))),
    });
  const [best] = readings.sort((a, b) => a.cost - b.cost);
  if (!best) return { encoding: WESTERN };
  if (ALPHABETIC.test(best.text) && isPlainlyWestern(sample.toString('latin1')))
    return { encoding: WESTERN, rival: best.encoding };
  const rival = readings.find(({ text, cost }) => text !== best.text && cost < best.cost + SURE_MARGIN);
  return { encoding: best.encoding, ...(rival && { rival: rival.encoding }) };
}

const ALPHABETIC = /[\u0370-\u06ff]/;

/** A row of accented letters would otherwise pass for a word in another alphabet. */
function isPlainlyWestern(sample: string): boolean {
  if (/^[\0-\x7fäöüßæøå]*$/i.test(sample)) return true;
  return /^[\0-\x7fà-ïñ-öù-üß]*$/i.test(sample) && /[a-z][à-ü]|[à-ü][a-z]/i.test(sample);
}

/** Source is mostly ASCII, of which only the bytes beside others are evidence. A cut never splits a character. */
function sampleOf(raw: string): Buffer {
  let sample = '';
  for (const [run] of raw.matchAll(/[\0-\x7f]?(?:[\x80-\xff]+[\0-\x7f]{0,3}){1,200}/g)) {
    sample += `${run.slice(0, 4 * SAMPLE_LENGTH)}\n`;
    if (sample.length > SAMPLE_LENGTH) break;
  }
  return Buffer.from(sample, 'latin1');
}

interface CodePage {
  encoding: string;
  /** In bits: how seldom files have it. */
  rarity: number;
  cost: (text: string) => number;
}

const latin = (encoding: string, rarity: number, alphabets: string): CodePage => ({
  encoding,
  rarity,
  cost: (text) => Math.min(...alphabets.split(' ').map((alphabet) => alphabetCost(text, alphabet, true))),
});

const alphabetic = (encoding: string, rarity: number, alphabet: string): CodePage => ({
  encoding,
  rarity,
  cost: (text) => alphabetCost(text, alphabet, false),
});

/** Each standard keeps its everyday characters in one block. */
const doubleByte = (encoding: string, rarity: number, language: EastAsian, everyday: RegExp): CodePage => ({
  encoding,
  rarity,
  cost: (text) =>
    eastAsianCost(text, language, (character) =>
      everyday.test(iconv.encode(character, encoding).toString('latin1')),
    ),
});

const CENTRAL = 'łęąóżśćńź íáěéřžýčšůúňťďó áíčýžéšúľťňôäóďĺŕ áéőöóüíúű čšžćđ ăîşţâ';
const CYRILLIC = 'оеаинтсрвлкмдпуяыьгзбчйхжшюіцщэфъёїєјўљњћџђґ';

const CODE_PAGES: CodePage[] = [
  latin(WESTERN, 0, 'éèàêçôîùâûëïœ äüöß áóíéñúü ãçéáíóõêúâôà àèòùéì åäöé åøæé áðíþóéúýæö éëïèöü àéóèíçòúïü'),
  doubleByte('gb18030', 3, 'chinese', /^[\xb0-\xd7][\xa1-\xfe]/),
  doubleByte('shift_jis', 4, 'japanese', /^[\x88-\x98]/),
  alphabetic('windows-1251', 4, CYRILLIC),
  latin('windows-1250', 5, CENTRAL),
  doubleByte('euc-kr', 3, 'korean', /^[\xb0-\xc8][\xa1-\xfe]/),
  doubleByte('big5', 5, 'chinese', /^[\xa4-\xc6]/),
  latin('windows-1254', 5, 'ıişüçğöâî'),
  doubleByte('euc-jp', 6, 'japanese', /^[\xb0-\xcf]/),
  latin('iso-8859-2', 7, CENTRAL),
  alphabetic('koi8-r', 8, CYRILLIC),
  alphabetic('windows-1253', 8, 'αοτιενρσκηπμυλςίόάέδγήωχύθφώβξζψϊϋΐ'),
  alphabetic('windows-1255', 8, 'יוהלמרתאבשנעדקםחפכסגטצןזךףץ'),
  alphabetic('windows-1256', 8, 'اليمونرتبةعدسفهكقأحجشطصىخإضذزثغءئظآؤپچگکژ'),
];
