import { describe, expect, it } from '@jest/globals';
import { LocalRegistry, tarOf, type LocalSite } from '@portolan/testing';
import { gzipSync } from 'node:zlib';
import { Header } from 'tar';
import type { Portolan } from '../support/index.js';
import { deflatedZeros, gzipBomb, MIB, zipBomb } from './bombs.js';

const TOO_LARGE = 'PORTOLAN_MAX_PACKAGE_BYTES';
const TOO_MANY = 'more than 100000 files';

const PUBLISHERS = {
  npm: ['npm', (registry, name) => registry.npm(name, '1.0.0', {})],
  sdist: ['pypi', (registry, name) => registry.pypi(name, '1.0.0', {}, 'sdist')],
  wheel: ['pypi', (registry, name) => registry.pypi(name, '1.0.0', {})],
  go: ['go', (registry, name) => registry.go(`example.com/${name}`, 'v1.0.0', {})],
  crate: ['crate', (registry, name) => registry.crate(name, '1.0.0', {})],
  hex: ['hex', (registry, name) => registry.hex(name, '1.0.0', {})],
} satisfies Record<string, [string, (registry: LocalRegistry, name: string) => void]>;

function tarHeader(size: number): Buffer {
  const block = Buffer.alloc(512);
  new Header({ path: 'package/a.txt', type: 'File', mode: 0o644, size }).encode(block);
  return block;
}

const tarBomb = () => gzipBomb(tarHeader(4096 * MIB), Buffer.alloc(MIB), 4096);
const zipOfZeros = (size: number, count?: number) => zipBomb(deflatedZeros(4000), size, count);

export function archiveLimits(portolan: () => Portolan, registries: () => LocalSite): void {
  let published = 0;
  const publish = (format: keyof typeof PUBLISHERS, archive: Buffer) => {
    const name = `pack${++published}`;
    const [ecosystem, put] = PUBLISHERS[format];
    put(new LocalRegistry(registries(), { tgz: () => archive, zip: () => archive }), name);
    return {
      name,
      location: format === 'go' ? `go:example.com/${name}@v1.0.0` : `${ecosystem}:${name}@1.0.0`,
    };
  };

  describe('a package', () => {
    it.each<[keyof typeof PUBLISHERS, string, () => Buffer, string]>([
      ['npm', 'unpacks to 4 GiB', tarBomb, TOO_LARGE],
      ['sdist', 'unpacks to 4 GiB', tarBomb, TOO_LARGE],
      ['crate', 'unpacks to 4 GiB', tarBomb, TOO_LARGE],
      ['hex', 'unpacks to 4 GiB', tarBomb, TOO_LARGE],
      ['npm', 'is gzipped twice', () => gzipSync(tarBomb()), 'damaged'],
      ['wheel', 'has one entry of 4 GB', () => zipOfZeros(4000 * MIB), TOO_LARGE],
      ['go', 'repeats one entry', () => zipBomb(deflatedZeros(1), MIB, 5000), TOO_LARGE],
      ['go', 'has too many entries', () => zipBomb(deflatedZeros(0), 0, 100_001), TOO_MANY],
      ['npm', 'has too many entries', () => gzipBomb('', Buffer.alloc(512_000, tarHeader(0)), 101), TOO_MANY],
    ])('is refused if its %s archive %s', async (format, _how, archive, cause) => {
      const { status, body } = await portolan().request('POST', '/api/v1/sources', {
        ...publish(format, archive()),
        wait: true,
      });
      expect([status, body.error.message]).toEqual([422, expect.stringContaining(cause)]);
    });

    it('is unpacked no further than its zip declares', async () => {
      const { name, location } = publish('wheel', zipOfZeros(100, 2));
      expect((await portolan().addSource(name, location)).skipped).toEqual([
        { path: 'f/0.txt', reason: 'binary' },
        { path: 'f/1.txt', reason: 'binary' },
      ]);
    });

    it('is indexed without its one huge file', async () => {
      const rest = tarOf({ 'package/index.js': 'export function kept() {}\n' }).toString('latin1');
      const { name, location } = publish(
        'npm',
        gzipBomb(tarHeader(50 * MIB), 'word'.repeat(MIB / 4), 50, rest),
      );
      expect(await portolan().addSource(name, location)).toMatchObject({
        symbols: 1,
        skipped: [{ path: 'a.txt', reason: expect.stringContaining('too large') }],
      });
    });
  });
}
