import { constants, deflateRawSync, gzipSync } from 'node:zlib';

export const MIB = 2 ** 20;

/** Gzip members may follow each other, so gigabytes cost no more to make than one part. */
export function gzipBomb(head: string | Buffer, part: string | Buffer, times: number, tail = ''): Buffer {
  const members = new Array<Buffer>(times).fill(gzipSync(part));
  return Buffer.concat([gzipSync(head), ...members, gzipSync(tail)]);
}

/** Deflated zeros. A full flush makes each block stand alone. */
export function deflatedZeros(mebibytes: number): Buffer {
  const block = deflateRawSync(Buffer.alloc(MIB), { finishFlush: constants.Z_FULL_FLUSH });
  return Buffer.concat([...new Array<Buffer>(mebibytes).fill(block), deflateRawSync('')]);
}

/** A zip whose `count` entries all point at the same deflated data, and declare `size` bytes, true or not. */
export function zipBomb(deflated: Buffer, size: number, count = 1): Buffer {
  const local = record(30, 0x04034b50, { 8: 8, 18: deflated.length, 22: size });
  const directory = Buffer.concat(
    Array.from({ length: count }, (_, index) => {
      const name = Buffer.from(`f/${index}.txt`);
      const fields = { 10: 8, 20: deflated.length, 24: size, 28: name.length };
      return Buffer.concat([record(46, 0x02014b50, fields), name]);
    }),
  );
  const start = local.length + deflated.length;
  // Only Zip64 counts past 65,535.
  return Buffer.concat([
    local,
    deflated,
    directory,
    record(56, 0x06064b50, { 4: 44, 24: count, 32: count, 40: directory.length, 48: start }),
    record(20, 0x07064b50, { 8: start + directory.length, 16: 1 }),
    record(22, 0x06054b50, { 8: 0xffffffff, 12: 0xffffffff, 16: 0xffffffff }),
  ]);
}

function record(length: number, signature: number, fieldsByOffset: Record<number, number>): Buffer {
  const bytes = Buffer.alloc(length);
  bytes.writeUInt32LE(signature);
  for (const [offset, value] of Object.entries(fieldsByOffset)) bytes.writeUInt32LE(value, Number(offset));
  return bytes;
}
