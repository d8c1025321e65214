import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { LocalSite, removeScratch } from '@portolan/testing';
import { Portolan } from '../support/index.js';
import { archiveLimits } from './archives.js';
import { crawlLimits } from './crawls.js';
import { uploadLimits } from './uploads.js';

let registries: LocalSite;
let portolan: Portolan;

// No store takes part in these limits, so one profile is enough.
beforeAll(async () => {
  registries = await LocalSite.start();
  const urls = ['npm', 'pypi', 'go', 'crate', 'hex'].map(
    (name) => [`PORTOLAN_${name.toUpperCase()}_REGISTRY_URL`, `${registries.url}/${name}`] as const,
  );
  portolan = await Portolan.start('embedded', {
    NODE_OPTIONS: '--max-old-space-size=256',
    PORTOLAN_MAX_PACKAGE_BYTES: String(64 * 2 ** 20),
    PORTOLAN_ALLOW_HOSTS: '127.0.0.1',
    ...Object.fromEntries(urls),
  });
});

afterEach(() => {
  expect(portolan.output).not.toMatch(/out of memory|thread died/);
});

afterAll(async () => {
  registries.stop();
  await portolan.stop();
  removeScratch();
});

uploadLimits(() => portolan);
archiveLimits(
  () => portolan,
  () => registries,
);
crawlLimits(() => portolan);
