import { expect, it } from '@jest/globals';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { gunzippedLines, LineTooLong, parseLine } from '../gzipped-lines.js';
import { fittingUrls } from './export-snapshot.js';

async function readAsHeader(urls: [string, string][]): Promise<unknown[]> {
  const file = Readable.from([gzipSync(`${JSON.stringify({ urls })}\n`)]);
  return (await Array.fromAsync(gunzippedLines(file))).flat().map(parseLine);
}

it("keeps as many of a site's URLs as an import can read", async () => {
  const pairs = Array.from({ length: 100_000 }, (_, page): [string, string] => [
    `${page}.html`,
    `http://a/${page}`,
  ]);
  await expect(readAsHeader(pairs)).rejects.toThrow(LineTooLong);
  const kept = fittingUrls(pairs);
  expect(kept.length).toBeGreaterThan(10_000);
  expect(await readAsHeader(kept)).toEqual([{ urls: pairs.slice(0, kept.length) }]);
  expect(fittingUrls(pairs.slice(0, 2000))).toHaveLength(2000);
});
