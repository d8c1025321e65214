import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { stackFolder, startStack } from '../stack/stack.ts';
import { givenServers } from '../stack/test-environment.ts';
import { databaseOf, variablesOf } from './installation.ts';
import { planServices, type ServicePlan } from './plan.ts';
import { LAUNCHER, SupervisedService } from './supervised-service.ts';

// Runs the six services of docker-compose.yml as local processes, until it is interrupted.
const folder = resolve(process.env.PORTOLAN_DATA || stackFolder(), 'team');
const services: SupervisedService[] = [];
let stopSignal: NodeJS.Signals = 'SIGTERM';
process.on('SIGTERM', () => (stopSignal = 'SIGINT'));
const interrupted = new Promise((resolve) => {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
});

try {
  const variables = await variablesOf(folder);
  const servers = givenServers() ?? (await startStack(console.error));
  const postgresUrl = variables.PORTOLAN_DATABASE_URL || (await databaseOf(folder, servers.postgresUrl));
  const plans = await planServices(folder, { ...servers, postgresUrl }, variables);
  services.push(...plans.map((plan) => new SupervisedService(plan)));
  await Promise.race([interrupted, serve().then(() => interrupted)]);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  await Promise.all(services.map((service) => service.stop(stopSignal)));
}

async function serve(): Promise<void> {
  await Promise.all(services.map((service) => service.ready()));
  const gateway = services.find(({ plan }) => plan.name === 'gateway')?.plan;
  if (!gateway) throw new Error('docker-compose.yml has no gateway');
  if (process.env.SOURCE) await addSource(gateway, process.env.SOURCE);
  console.log(await consoleLine(gateway));
  console.log(`Portolan is ready. MCP URL: ${gateway.url}/mcp`);
  if (!process.env.PORTOLAN_ADMIN_TOKEN) console.log(`PORTOLAN_ADMIN_TOKEN is in ${join(folder, '.env')}`);
}

/** A source that fails is reported by the command, and the services stay up. */
async function addSource(gateway: ServicePlan, location: string): Promise<void> {
  await once(spawn(LAUNCHER, ['add', '--', location], { env: adminEnv(gateway), stdio: 'inherit' }), 'exit');
}

function consoleLine(gateway: ServicePlan): Promise<string> {
  return promisify(execFile)(LAUNCHER, ['console'], { env: adminEnv(gateway) }).then(
    ({ stdout }) => `Console (signs you in once, within an hour): ${stdout.trim()}`,
    () => `Console (sign in with the admin token): ${gateway.url}`,
  );
}

function adminEnv({ url, env }: ServicePlan): NodeJS.ProcessEnv {
  return { ...process.env, PORTOLAN_URL: url, PORTOLAN_TOKEN: env.PORTOLAN_ADMIN_TOKEN };
}
