import { describe, expect, it } from '@jest/globals';
import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { decodeFile, decodeText, prepareFile } from './index.js';

const withComment = (comment: string) => `# ${comment}\ndef total(items):\n    return sum(items)\n`;

describe('decoding', () => {
  const clean = withComment('Größe → 😀');
  it.each(
    ['utf-8', 'utf-16le', 'utf-16be'].flatMap((encoding) =>
      [true, false].map((addBOM) => [encoding, addBOM] as const),
    ),
  )('gives the clean text and hash for %s (mark: %s) with any line end', (encoding, addBOM) => {
    const expected = prepareFile('a.py', Buffer.from(clean), {});
    expect(expected).toMatchObject({ text: clean });
    for (const lineEnd of ['\n', '\r\n', '\r'])
      expect(
        prepareFile('A.PY', iconv.encode(clean.replaceAll('\n', lineEnd), encoding, { addBOM }), {}),
      ).toEqual(expected);
  });

  it.each([
    ['windows-1252', 'café'],
    ['windows-1252', 'café àéîõü áéíóú'],
    ['windows-1251', 'Тест'],
    ['windows-1252', 'Größe – “naïve” €5, ação, ¿qué?'],
    ['windows-1252', 'the user’s total… it’s “fine”'],
    ['windows-1252', 'ÄÖÜ äöü ß'],
    ['windows-1252', '“a” and “b”, d’été, ÉTÉ, 5°C ±1'],
    ['windows-1252', 'Søren købte brød og smør'],
    ['windows-1252', '«été» ——— ©®™'],
    [
      'windows-1250',
      'Zwraca sumę wszystkich elementów, które zostały przekazane do tej funkcji jako wartość',
    ],
    ['shift_jis', '合計を計算する'],
    ['shift_jis', '合計金額'],
    ['shift_jis', 'テスト'],
    ['shift_jis', '表示'],
    ['euc-jp', '合計を計算する'],
    ['gbk', '计算所有项目的总和'],
    ['gbk', '用户登录'],
    ['gbk', '未知模式：'],
    ['gbk', '尺寸：'],
    ['gbk', '安装'],
    ['big5', '啟用事件音效'],
    ['euc-kr', '사용자'],
    ['windows-1250', 'Počet řádků'],
    ['windows-1254', 'Kullanıcı adı değişti'],
    ['windows-1253', 'Επιστρέφει το άθροισμα'],
    ['windows-1255', 'מחזיר את הסכום'],
    ['windows-1256', 'يعيد مجموع العناصر'],
    ['big5', '計算所有項目的總和'],
    ['euc-kr', '모든 항목의 합계를 계산합니다'],
    ['windows-1251', 'Возвращает сумму всех элементов'],
    ['koi8-r', 'Возвращает сумму всех элементов'],
    ['utf-32', 'Größe'],
  ])('detects %s in %s', (encoding, comment) => {
    expect(decodeText(iconv.encode(withComment(comment), encoding))).toBe(withComment(comment));
  });

  it.each([
    ['iso-8859-2', '# -*- coding: iso-8859-2 -*-\nname = "č"\n'],
    ['windows-1251', '<?xml version="1.0" encoding="windows-1251"?>\n<a>я</a>\n'],
    ['iso-8859-15', '<meta charset="ISO-8859-15"><p>5 €</p>\n'],
    ['utf-8', '# coding: latin-1\nname = "é"\n'],
    ['windows-1252', '# coding: utf-8\nname = "é"\n'],
    ['utf-16le', '# 标题\n\n这是一个很长的中文段落，其中几乎没有任何拉丁字母。\n'],
  ])('reads %s from %j', (encoding, text) => {
    expect(decodeText(iconv.encode(text, encoding))).toBe(text);
  });

  it('says when the code page is in doubt, and only then', () => {
    const guessOf = (text: string, encoding: string) => decodeFile(iconv.encode(text, encoding))?.guess;
    expect(guessOf('# 和\n', 'gbk')).toEqual({ encoding: expect.any(String), rival: expect.any(String) });
    expect(guessOf('# coding: gbk\n# 和\n', 'gbk')).toBeUndefined();
    expect(guessOf('# 计算所有项目的总和\n', 'gbk')).toBeUndefined();
    expect(guessOf('# Größe\n', 'windows-1252')).toBeUndefined();
  });

  it('keeps source with a stray NUL or a damaged byte', () => {
    expect(decodeText(Buffer.from('const separator = "\0";\n'))).toBe('const separator = "\uFFFD";\n');
    expect(decodeText(Buffer.concat([Buffer.from('日本語のコメント'), Buffer.of(0xe9)]))).toBe(
      '日本語のコメントé',
    );
  });

  it('gives storable text or nothing for any bytes', async () => {
    await fc.assert(
      fc.property(fc.uint8Array({ maxLength: 60 }), (bytes) => {
        const text = decodeText(bytes) ?? '';
        expect(text.isWellFormed() && !text.includes('\0') && !text.includes('\r')).toBe(true);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
