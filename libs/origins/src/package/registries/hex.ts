import { hash } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import { PortolanError } from '@portolan/core';
import { fileEndingIn, inTemporaryFolder } from '../../temporary-folder.js';
import { isGzip, unpack, type Archive } from '../archive.js';
import { readDownloaded, runClient } from '../client.js';
import {
  checkDigest,
  malformedAnswer,
  missingRelease,
  Registry,
  type Download,
  type Downloader,
} from '../registry.js';

/** Field numbers of the registry's `Signed`, `Package` and `Release` messages. */
const FIELD = { payload: 1, releases: 1, version: 1, innerChecksum: 2, outerChecksum: 5 };

export const downloadHex: Downloader = async (download) => {
  const { registries, maxPackageBytes } = download.settings;
  const outer = await (registries.hex ? fromRepository(registries.hex, download) : fromClient(download));
  // Hex itself unpacks the metadata under this name.
  return unpack(partOf(outer, 'contents.tar.gz'), maxPackageBytes).set(
    'hex_metadata.config',
    partOf(outer, 'metadata.config'),
  );
};

async function fromRepository(address: string, download: Download): Promise<Archive> {
  const { release, settings } = download;
  const registry = new Registry(address, download);
  const releases = releasesIn(
    (await registry.get(`packages/${release.name}`)).body,
    settings.maxPackageBytes,
  );
  const found = releases.find(({ version }) => version === release.version);
  if (!found)
    throw missingRelease(
      release,
      releases.map(({ version }) => version),
    );
  const path = `tarballs/${release.name}-${release.version}.tar`;
  if (found.outer)
    return unpack(await registry.verified(path, 'sha256', found.outer), settings.maxPackageBytes);
  // Older repositories know only the checksum of the parts.
  const outer = unpack((await registry.get(path)).body, settings.maxPackageBytes);
  const parts = ['VERSION', 'metadata.config', 'contents.tar.gz'].map((name) => partOf(outer, name));
  checkDigest(release, hash('sha256', Buffer.concat(parts)), found.inner);
  return outer;
}

function fromClient(download: Download): Promise<Archive> {
  const { release, settings } = download;
  return inTemporaryFolder(async (cwd) => {
    const args = ['hex.package', 'fetch', release.name, release.version];
    await runClient({ programs: ['mix'], args, cwd, cause: causeInMixOutput }, download);
    return unpack(await readDownloaded(await fileEndingIn(cwd, '.tar'), download), settings.maxPackageBytes);
  });
}

/** When Hex cannot read a package's record it goes on, and its last words then blame the checksum. */
function causeInMixOutput(output: string): string | undefined {
  if (output.includes('The task "hex.package" could not be found'))
    return 'Hex is not installed. Run "mix local.hex" as the server\'s user, or set PORTOLAN_HEX_REGISTRY_URL.';
  if (output.includes('Could not verify authenticity'))
    return "the repository's signature does not match the public key that Hex has for it.";
  const [, failure, detail] = /^\*\* \(Mix\) (.+)(?:\s+(Request failed.*))?/m.exec(output) ?? [];
  if (detail && /\((?:403|404)\)/.test(detail))
    return `the repository has no such release, or refuses it. ${detail}`;
  if (!detail && output.includes('Failed to fetch record'))
    return "the package's record could not be fetched, so its checksum is unknown.";
  return detail ? `${failure ?? ''} ${detail}` : failure;
}

function releasesIn(
  body: Buffer,
  maxOutputLength: number,
): { version: string; inner: string; outer: string }[] {
  try {
    const signed = isGzip(body) ? gunzipSync(body, { maxOutputLength }) : body;
    return fieldsOf(signed, FIELD.payload)
      .flatMap((payload) => fieldsOf(payload, FIELD.releases))
      .map((release) => ({
        version: fieldsOf(release, FIELD.version)[0]?.toString() ?? '',
        inner: fieldsOf(release, FIELD.innerChecksum)[0]?.toString('hex') ?? '',
        outer: fieldsOf(release, FIELD.outerChecksum)[0]?.toString('hex') ?? '',
      }));
  } catch {
    throw malformedAnswer();
  }
}

function fieldsOf(message: Uint8Array, wanted: number): Buffer[] {
  const reader = new BinaryReader(message);
  const values: Buffer[] = [];
  while (reader.pos < reader.len) {
    const [field, type] = reader.tag();
    if (field === wanted && type === WireType.LengthDelimited) values.push(Buffer.from(reader.bytes()));
    else reader.skip(type);
  }
  return values;
}

function partOf(outer: Archive, name: string): Buffer {
  const part = outer.get(name);
  if (typeof part === 'object') return Buffer.from(part);
  throw new PortolanError('source_failed', `The archive is damaged: it lacks ${name}.`);
}
