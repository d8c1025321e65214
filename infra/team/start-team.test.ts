import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { openGraphIndex } from '@portolan/graph-store';
import { RecordStore } from '@portolan/record-store';
import {
  eventually,
  freePort,
  freshDatabase,
  GitRepository,
  removeScratch,
  scratchFolder,
  teamServers,
} from '@portolan/testing';
import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseEnv, promisify } from 'node:util';
import { parse } from 'yaml';
import { commandLineOf } from '../stack/processes.ts';

const ROOT = join(import.meta.dirname, '../..');
const repository = new GitRepository({ 'tides.py': 'def high_water():\n    return 1\n' });
const source = basename(repository.path);
const data = scratchFolder();
const database = await freshDatabase();
const url = `http://127.0.0.1:${await freePort()}`;
let team: ChildProcess;
let output = '';
let token = '';

async function post(path: string, body: object): Promise<unknown> {
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  return (
    await fetch(`${url}/api/v1/${path}`, { method: 'POST', headers, body: JSON.stringify(body) })
  ).json();
}

async function expectSymbol(name: string, path: string): Promise<void> {
  expect(await post('tools/search', { query: name, mode: 'symbol' })).toMatchObject({
    hits: [{ id: `${path}#${name}` }],
  });
}

function pidsOf(service: string): number[] {
  return [...output.matchAll(new RegExp(`^Started ${service} as process (\\d+)`, 'gm'))].map(([, pid]) =>
    Number(pid),
  );
}

/** The servers outlive the tests, and OpenSearch holds only so many indexes. */
async function removeIndexes(): Promise<void> {
  const records = await RecordStore.open({ url: database.url }, 'no credentials are read');
  const { namespace } = records;
  await fetch(`${teamServers().opensearchUrl}/portolan-${namespace}-*`, { method: 'DELETE' });
  const graph = await openGraphIndex({ url: teamServers().neo4jUrl, namespace });
  await graph.clear();
  await Promise.all([graph.close(), records.close()]);
}

beforeAll(async () => {
  if (!existsSync(join(ROOT, 'dist/cli.js'))) throw new Error('Run "make build" first');
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^PORTOLAN_(?!TEST_)/.test(name))),
    PORTOLAN_DATA: data,
    PORTOLAN_PORT: new URL(url).port,
    PORTOLAN_DATABASE_URL: database.url,
    PORTOLAN_MODEL: 'none',
    SOURCE: repository.path,
  };
  team = spawn(process.execPath, [join(import.meta.dirname, 'main.ts')], { env, detached: true });
  for (const stream of [team.stdout, team.stderr])
    stream?.on('data', (text: Buffer) => (output += text.toString()));
  await eventually(() => expect(output).toContain(`MCP URL: ${url}/mcp`), 170_000);
  token = parseEnv(readFileSync(join(data, 'team/.env'), 'utf8')).PORTOLAN_ADMIN_TOKEN ?? '';
});

afterAll(async () => {
  if (team.exitCode === null) process.kill(-Number(team.pid), 'SIGKILL');
  await removeIndexes();
  await database.drop();
  removeScratch();
});

it('indexes SOURCE and answers through six processes', async () => {
  await expectSymbol('high_water', 'tides.py');
});

it('prints a link that signs the admin in', async () => {
  const [, address, secret] = /^Console .*: (\S+)\/#signin=(\S+)$/m.exec(output) ?? [];
  const session = await fetch(`${url}/api/v1/session`, {
    method: 'POST',
    body: JSON.stringify({ link: secret }),
  });
  expect([address, await session.json()]).toMatchObject([url, { user: { name: 'admin' } }]);
});

const recipe = (name: string): unknown => parse(readFileSync(join(ROOT, 'infra/ci', name), 'utf8'));
const github = recipe('github-actions.yml') as { jobs: { reindex: { steps: [{ run: string }] } } };
const gitlab = recipe('gitlab-ci.yml') as { 'portolan-reindex': { script: [string] } };

describe.each([
  ['github', github.jobs.reindex.steps[0].run, 'GITHUB_SHA', { PORTOLAN_SOURCE: source }],
  ['gitlab', gitlab['portolan-reindex'].script[0], 'CI_COMMIT_SHA', { CI_PROJECT_NAME: source }],
])('the %s recipe', (provider, script, commitVariable, given) => {
  it.each([
    ['curl', '/usr/bin:/bin'],
    ['portolan', join(ROOT, 'bin') + ':' + (process.env.PATH ?? '')],
  ])('with %s ends once its commit is searchable, and fails when it cannot be', async (client, PATH) => {
    const env = { PATH, PORTOLAN_URL: `${url}/`, PORTOLAN_TOKEN: token, ...given };
    const job = (commit: string) =>
      promisify(execFile)('sh', ['-ec', `exec 1>&2\n${script}`], {
        env: { ...env, [commitVariable]: commit },
      });
    const name = `${provider}_${client}`;
    await job(repository.commit({ [`${name}.py`]: `def from_${name}():\n    pass\n` }));
    await expectSymbol(`from_${name}`, `${name}.py`);
    await expect(job('f'.repeat(40))).rejects.toMatchObject({
      stderr: expect.stringMatching(/Indexing \S+@f+ failed/),
    });
  });
});

it('restarts a service that is killed', async () => {
  process.kill(Number(pidsOf('query-router')[0]), 'SIGKILL');
  await eventually(() => expectSymbol('high_water', 'tides.py'));
  expect(pidsOf('query-router')).toHaveLength(2);
});

it('stops all six gracefully on Ctrl-C', async () => {
  process.kill(-Number(team.pid), 'SIGINT');
  expect(await once(team, 'close')).toEqual([0, null]);
  expect(output.match(/Service stopped/g)).toHaveLength(6);
  expect(pidsOf('\\S+').map(commandLineOf).join('')).toBe('');
});
