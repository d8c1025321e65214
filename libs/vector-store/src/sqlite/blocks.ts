import { inRanges, type IdRanges } from '@portolan/core';
import { quantise } from '@portolan/models';
import type { Nearest } from '../nearest.js';
import { createKernel, LANES } from './dot-product-kernel.js';

const PAGE_BYTES = 65_536;
const INT16_MAX = 32_767;

const paddedWidth = (dimension: number) => Math.ceil(dimension / LANES) * LANES;

/** One file's vectors as they are stored and scanned: a padded int8 row for each, then a float32 scale for each. */
export function toBlock(vectors: readonly Float32Array[], dimension: number): Buffer {
  const width = paddedWidth(dimension);
  const block = new ArrayBuffer(vectors.length * (width + 4));
  const codes = new Int8Array(block);
  const scales = new Float32Array(block, vectors.length * width);
  vectors.forEach((vector, row) => (scales[row] = quantise(vector, codes, row * width)));
  return Buffer.from(block);
}

/**
 * Blocks in a kernel's memory, which starts with the query. Their rows lie one after another, so that one call
 * scores a run of files. Every row is scored, so no neighbour is missed.
 */
export class BlockScanner {
  private readonly kernel = createKernel();
  private views = viewsOf(this.kernel.memory.buffer);
  private readonly width: number;
  private readonly fileIds: number[] = [];
  /** Of each block, and of the next to come. */
  private readonly firstRows = [0];
  private scales = new Float32Array(0);

  constructor(readonly dimension: number) {
    this.width = paddedWidth(dimension);
    this.reserve(this.addressOf(0));
  }

  get blockCount(): number {
    return this.fileIds.length;
  }

  get bytes(): number {
    return this.addressOf(this.rowCount);
  }

  setQuery(vector: Float32Array): void {
    const factor = INT16_MAX / Math.sqrt(vector.reduce((squares, value) => squares + value * value, 0));
    new Int16Array(this.kernel.memory.buffer, 0, this.width).set(
      vector.map((value) => Math.round(value * factor)),
    );
  }

  add(fileId: number, block: Uint8Array): void {
    const [first, count] = [this.rowCount, block.length / (this.width + 4)];
    // The block's scales land behind its rows, where they are aligned, and are moved from there.
    this.reserve(this.addressOf(first) + block.length);
    this.views.bytes.set(block, this.addressOf(first));
    if (this.scales.length < first + count) {
      const known = this.scales;
      (this.scales = new Float32Array(2 * (first + count))).set(known);
    }
    const scalesAt = this.addressOf(first + count) >> 2;
    for (let row = 0; row < count; row++) this.scales[first + row] = this.views.floats[scalesAt + row] ?? 0;
    this.fileIds.push(fileId);
    this.firstRows.push(first + count);
  }

  clear(): void {
    this.fileIds.length = 0;
    this.firstRows.length = 1;
  }

  scan(visible: IdRanges, nearest: Nearest): void {
    const { fileIds } = this;
    let start = 0;
    for (let block = 0; block <= fileIds.length; block++) {
      if (block < fileIds.length && inRanges(visible, fileIds[block] ?? 0)) continue;
      if (block > start) this.scanRun(start, block, nearest);
      start = block + 1;
    }
  }

  private get rowCount(): number {
    return this.firstRows.at(-1) ?? 0;
  }

  private addressOf(row: number): number {
    return (2 + row) * this.width;
  }

  private scanRun(startBlock: number, endBlock: number, nearest: Nearest): void {
    const { firstRows, scales, bytes: results } = this;
    const first = firstRows[startBlock] ?? 0;
    const end = firstRows[endBlock] ?? 0;
    this.reserve(results + 4 * (end - first));
    this.kernel.dotProducts(this.addressOf(first), this.width, end - first, results);
    const products = this.views.integers.subarray(results >> 2);
    let [block, floor] = [startBlock, nearest.floor];
    for (let row = first; row < end; row++) {
      const score = ((products[row - first] ?? 0) * (scales[row] ?? 0)) / INT16_MAX;
      if (score < floor) continue;
      while ((firstRows[block + 1] ?? end) <= row) block++;
      nearest.add({ fileId: this.fileIds[block] ?? 0, chunk: row - (firstRows[block] ?? 0), score });
      floor = nearest.floor;
    }
  }

  private reserve(size: number): void {
    const missing = size - this.views.bytes.length;
    if (missing <= 0) return;
    // Growing is slow, and pages that are never touched cost nothing.
    this.kernel.memory.grow(Math.ceil(Math.max(missing, this.views.bytes.length) / PAGE_BYTES));
    this.views = viewsOf(this.kernel.memory.buffer);
  }
}

function viewsOf(buffer: ArrayBuffer) {
  return {
    bytes: new Uint8Array(buffer),
    integers: new Int32Array(buffer),
    floats: new Float32Array(buffer),
  };
}
