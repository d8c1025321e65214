import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, describe, expect, it } from '@jest/globals';
import { removeScratch, scratchFolder, tarOf } from '@portolan/testing';
import { DEFAULT_SETTINGS } from '../../settings.js';
import { readAll, requestFor } from '../../test/requests.js';

const { PATH = '' } = process.env;
afterEach(() => void (process.env.PATH = PATH));
afterAll(removeScratch);

/** Hex is in no system package, so a script stands in for `mix`. It answers as Hex 2.5.1 does. */
function fetchedThrough(script: string) {
  const folder = scratchFolder({
    'release.tar': tarOf({
      'metadata.config': '{<<"description">>,<<"Shapes">>}.\n',
      'contents.tar.gz': gzipSync(tarOf({ 'lib/shapes.ex': 'defmodule Shapes do\nend\n' })),
    }),
  });
  writeFileSync(join(folder, 'mix'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  process.env.PATH = folder + delimiter + PATH;
  const settings = { ...DEFAULT_SETTINGS, registries: {} };
  return readAll(requestFor('package', 'hex:shapes', { ref: '0.2.0-rc.1', settings }));
}

describe('through mix', () => {
  it('gives the files and the metadata of the archive that it leaves', async () => {
    const { files } = await fetchedThrough(
      '[ "$*" = "hex.package fetch shapes 0.2.0-rc.1" ] && cp "${0%/*}/release.tar" "$3-$4.tar"',
    );
    expect(files).toEqual({
      'hex_metadata.config': '{<<"description">>,<<"Shapes">>}.\n',
      'lib/shapes.ex': 'defmodule Shapes do\nend\n',
    });
  });

  const NO_RECORD = 'Failed to fetch record for shapes from registry (using cache instead)';
  const MISMATCH = '** (Mix) Checksum mismatch against registry (outer)';
  const failed = (why: string) => `** (Mix) Downloading shapes.tar failed:\n\nRequest failed (${why})`;
  it.each([
    [/Hex is not installed.*mix local\.hex/, '** (Mix) The task "hex.package" could not be found'],
    [/no such release.*404/, `${NO_RECORD}\n${failed('404')}`],
    [/shapes\.tar failed: .*econnrefused/, `${NO_RECORD}\n${failed(':econnrefused')}`],
    [
      /signature does not match/,
      `${NO_RECORD}\nCould not verify authenticity of fetched registry file\n${MISMATCH}`,
    ],
    [/record could not be fetched/, `${NO_RECORD}\n${MISMATCH}`],
    [/: Checksum mismatch/, MISMATCH],
  ])('fails with %s', async (cause, output) => {
    await expect(fetchedThrough(`cat >&2 <<'END'\n${output}\nEND\nexit 1`)).rejects.toThrow(cause);
  });
});
