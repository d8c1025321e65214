export { probeStores, serveHealth, STORES, type StoreHealth } from './health.js';
export { SERVICES, startHeartbeat, type ServiceName } from './heartbeat.js';
export { JobWorker, type JobContext, type JobHandler } from './job-worker.js';
export { every, Periodic } from './periodic.js';
export { isFilled, refill, requestRefill, type Filler } from './projections.js';
export { Runtime } from './runtime.js';
export * from './runtime.module.js';
export { readSettings, SETTINGS, variableFor, type Settings } from './settings.js';
export { failureOf, Syncs } from './syncs.js';

/** Loaded on demand: only the team profile needs Redis between gateway and router. */
export const loadRouterLink = () => import('./router-link/index.js');
export { originSettingsOf } from './origin-settings.js';
export { FilledGuard } from './filled-guard.js';
