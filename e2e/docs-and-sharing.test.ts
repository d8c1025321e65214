import { afterAll, beforeAll } from '@jest/globals';
import { LocalSite } from '@portolan/testing';
import { applyCases } from './sharing/apply.js';
import { checkCases } from './sharing/check.js';
import { docsCases } from './sharing/docs.js';
import { exportCases } from './sharing/export.js';
import { findingCases } from './sharing/finding.js';
import { libraryCases } from './sharing/libraries.js';
import { onEachProfile } from './support/index.js';

let host: LocalSite;
beforeAll(async () => {
  host = await LocalSite.start();
});
afterAll(() => host.stop());

// One file, so that each profile starts once.
onEachProfile(
  (portolan) => {
    for (const define of [checkCases, docsCases, findingCases]) define(portolan);
    for (const define of [exportCases, libraryCases]) define(portolan, () => host);
    // Last, because it prunes the other sources.
    applyCases(portolan);
  },
  () => ({
    PORTOLAN_POLL_SECONDS: '0',
    PORTOLAN_ALLOW_HOSTS: '127.0.0.1',
    PORTOLAN_NPM_REGISTRY_URL: `${host.url}/npm`,
  }),
);
