import { hash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { zipSync } from 'fflate';
import { Header } from 'tar';
import type { LocalSite } from './local-site.js';
import type { FileTree } from './scratch.js';

/** The five registries' protocols, each under its ecosystem's name on one local site. */
export class LocalRegistry {
  private readonly records = new Map<string, unknown[]>();

  constructor(
    private readonly site: LocalSite,
    /** Replaceable, to publish a faulty archive with the right checksum. */
    private readonly pack = { tgz: (files: FileTree): Buffer => gzipSync(tarOf(files)), zip: zipOf },
  ) {}

  npm(name: string, version: string, files: FileTree): void {
    const path = `/npm/files/${name}-${version}.tgz`;
    const manifest = { 'package.json': JSON.stringify({ name, version }) };
    const body = this.put(path, this.pack.tgz(under('package/', { ...manifest, ...files })));
    const dist = { tarball: this.site.url + path, integrity: `sha512-${hash('sha512', body, 'base64')}` };
    const versions = Object.fromEntries(this.add(`npm:${name}`, [version, { name, version, dist }] as const));
    this.put(
      `/npm/${name.replace('/', '%2f')}`,
      JSON.stringify({ name, versions, 'dist-tags': { latest: version } }),
    );
  }

  pypi(name: string, version: string, files: FileTree, format: 'wheel' | 'sdist' = 'wheel'): void {
    const stem = `${name.replaceAll('-', '_')}-${version}`;
    const metadata = `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\n`;
    const filename = format === 'wheel' ? `${stem}-py3-none-any.whl` : `${stem}.tar.gz`;
    const distInfo = { METADATA: metadata, WHEEL: 'Wheel-Version: 1.0\nTag: py3-none-any\n', RECORD: '' };
    const body = this.put(
      `/pypi/files/${filename}`,
      format === 'wheel'
        ? this.pack.zip({ ...files, ...under(`${stem}.dist-info/`, distInfo) })
        : this.pack.tgz(under(`${stem}/`, { ...files, 'PKG-INFO': metadata })),
    );
    const link = `<a href="../files/${filename}#sha256=${hash('sha256', body)}">${filename}</a>`;
    this.put(
      `/pypi/${name}/`,
      `<!doctype html><html><body>${this.add(`pypi:${name}`, link).join('')}</body></html>`,
    );
  }

  go(name: string, version: string, files: FileTree): void {
    const escaped = name.replace(/[A-Z]/g, (letter) => `!${letter.toLowerCase()}`);
    const placed = under(`${name}@${version}/`, files);
    const lines = Object.keys(placed)
      .sort()
      .map((path) => `${hash('sha256', placed[path] ?? '')}  ${path}\n`);
    this.put(`/go/${escaped}/@v/${version}.zip`, this.pack.zip(placed));
    this.put(
      `/sums/lookup/${escaped}@${version}`,
      `1\n${name} ${version} h1:${hash('sha256', lines.join(''), 'base64')}\n`,
    );
  }

  /** Takes names of four letters or more. */
  crate(name: string, version: string, files: FileTree): void {
    const manifest = { 'Cargo.toml': `[package]\nname = "${name}"\nversion = "${version}"\n` };
    const archive = this.pack.tgz(under(`${name}-${version}/`, { ...manifest, ...files }));
    const cksum = hash('sha256', this.put(`/crate/files/${name}/${version}/download`, archive));
    this.put('/crate/config.json', JSON.stringify({ dl: `${this.site.url}/crate/files` }));
    const lines = this.add(`crate:${name}`, JSON.stringify({ name, vers: version, cksum }));
    this.put(`/crate/${name.slice(0, 2)}/${name.slice(2, 4)}/${name}`, lines.join('\n'));
  }

  hex(name: string, version: string, files: FileTree): void {
    const parts = {
      VERSION: '3',
      'metadata.config': `{<<"name">>,<<"${name}">>}.\n`,
      'contents.tar.gz': this.pack.tgz(files),
    };
    const inner = hash(
      'sha256',
      Buffer.concat(Object.values(parts).map((part) => Buffer.from(part))),
      'buffer',
    );
    const body = this.put(
      `/hex/tarballs/${name}-${version}.tar`,
      tarOf({ ...parts, CHECKSUM: inner.toString('hex') }),
    );
    const release = message([1, version], [2, inner], [5, hash('sha256', body, 'buffer')]);
    const releases = this.add(`hex:${name}`, [1, release] as Field);
    this.put(`/hex/packages/${name}`, gzipSync(message([1, message(...releases, [2, name], [3, 'local'])])));
  }

  private put<Body extends string | Buffer>(path: string, body: Body): Body {
    this.site.pages[path] = body;
    return body;
  }

  private add<Item>(key: string, item: Item): Item[] {
    const items = [...((this.records.get(key) ?? []) as Item[]), item];
    this.records.set(key, items);
    return items;
  }
}

/** Paths are written as given, however unsafe. */
export function tarOf(files: FileTree, symlinks: Record<string, string> = {}): Buffer {
  const entry = (data: ConstructorParameters<typeof Header>[0], body: Buffer) => {
    const block = Buffer.alloc(512);
    new Header(data).encode(block);
    return [block, body, Buffer.alloc((512 - (body.length % 512)) % 512)];
  };
  return Buffer.concat([
    ...Object.entries(files).flatMap(([path, content]) =>
      entry({ path, type: 'File', mode: 0o644, size: Buffer.byteLength(content) }, Buffer.from(content)),
    ),
    ...Object.entries(symlinks).flatMap(([path, linkpath]) =>
      entry({ path, linkpath, type: 'SymbolicLink', size: 0 }, Buffer.alloc(0)),
    ),
    Buffer.alloc(1024),
  ]);
}

export function zipOf(files: FileTree): Buffer {
  // Copied, because the library knows only the typed arrays of its own realm.
  const entries = Object.entries(files).map(
    ([path, content]) => [path, Uint8Array.from(Buffer.from(content))] as const,
  );
  return Buffer.from(zipSync(Object.fromEntries(entries)));
}

function under(folder: string, files: FileTree): FileTree {
  return Object.fromEntries(Object.entries(files).map(([path, content]) => [folder + path, content]));
}

type Field = [number: number, value: string | Uint8Array];

function message(...fields: Field[]): Uint8Array {
  const writer = new BinaryWriter();
  for (const [number, value] of fields)
    writer.tag(number, WireType.LengthDelimited).bytes(Buffer.from(value));
  return writer.finish();
}
