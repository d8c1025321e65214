import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import type { SourceStatus } from '@portolan/core';
import { RecordStore } from '@portolan/record-store';
import { freePort, GitRepository, removeScratch, scratchFolder } from '@portolan/testing';
import { TOOLS } from '@portolan/tools';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, dirname, join } from 'node:path';
import { connectAgent, ERAS } from './support/mcp-clients.js';
import { Client, LAUNCHER, Portolan, PortolanProcess, type ErrorBody } from './support/index.js';

const SHOP = {
  'src/cart.py': 'def total(items):\n    return sum(items)\n',
  'src/pay.py': 'from cart import total\n\n\ndef pay(items):\n    return total(items)\n',
  'notes.txt': 'alarm \x1b]0;title\x07 and \x9b2J end\n',
  '.env': 'KEY=value\n',
};
const CONTROLS = /[^\P{Cc}\t\n]/u;

afterAll(removeScratch);

async function run(args: string[], env: NodeJS.ProcessEnv) {
  const command = new PortolanProcess(args, env, { cwd: scratchFolder() });
  return { code: await command.exited, stdout: command.stdout, stderr: command.stderr };
}

/** Keeps a command away from the configuration of whoever runs the tests. */
function scratchHome(): NodeJS.ProcessEnv {
  const moved = ['XDG_CONFIG_HOME', 'XDG_DATA_HOME', 'CODEX_HOME', 'CLAUDE_CONFIG_DIR'];
  return { HOME: scratchFolder(), ...Object.fromEntries(moved.map((name) => [name, ''])) };
}

/** A program of ours that is not Portolan, and keeps the `Authorization` headers that it gets. */
async function withStranger(port: number, use: (headers: unknown[]) => Promise<void>): Promise<void> {
  const headers: unknown[] = [];
  const server = createServer((request, response) => {
    headers.push(request.headers.authorization);
    response.end('<html>');
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  await use(headers).finally(() => server.close());
}

describe('client commands', () => {
  let portolan: Portolan;
  let shop: GitRepository;
  const json = async <Json>(...args: string[]) =>
    JSON.parse((await portolan.cli([...args, '--json'])).stdout) as Json;

  beforeAll(async () => {
    portolan = await Portolan.start('embedded');
    shop = new GitRepository(SHOP);
    await portolan.addSource('shop', shop.path);
  });
  afterAll(() => portolan.stop());

  it('adds a relative path under its own name, with progress apart from the result, and removes it', async () => {
    const folder = scratchFolder({ 'my lib/a.py': 'def one():\n    pass\n' });
    const added = await portolan.cli(['add', 'my lib/'], { cwd: folder });
    expect(added).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Indexed my-lib at \S+: 1 files/),
    });
    expect(added.stderr).toMatch(/^my-lib: /);
    expect(added.stderr).not.toMatch(CONTROLS);
    expect((await portolan.status('my-lib')).location).toBe(join(folder, 'my lib'));

    expect(await portolan.cli(['remove', 'my-lib'])).toMatchObject({ code: 0, stdout: 'Removed my-lib\n' });
    expect((await portolan.request('GET', '/api/v1/sources/my-lib')).status).toBe(404);
  });

  it('passes every option of the route', async () => {
    const options = '--ref main --root src --include *.py --include *.md --exclude pay.py --refs v*';
    const more =
      '--max-file-bytes 900 --selector main --poll-seconds 0 --label *.md=os:mac --label api=Category:reference';
    expect(await json('add', 'part', shop.path, ...`${options} ${more}`.split(' '))).toMatchObject({
      name: 'part',
      ref: 'main',
      files: 1,
      options: {
        root: 'src',
        include: ['*.py', '*.md'],
        exclude: ['pay.py'],
        refs: ['v*'],
        maxFileBytes: 900,
        selector: 'main',
        pollSeconds: 0,
        labels: [
          { files: ['*.md'], tags: ['os:mac'] },
          { files: ['api'], category: 'reference' },
        ],
      },
    });
    await portolan.ok('DELETE', '/api/v1/sources/part');

    type Schema = { requestBody: { content: Record<string, { schema: { properties: object } }> } };
    const { paths } = await portolan.ok<{ paths: Record<string, { post: Schema }> }>(
      'GET',
      '/api/v1/openapi.json',
    );
    const body = paths['/api/v1/sources']?.post.requestBody.content['application/json'];
    const fields = Object.keys(body?.schema.properties ?? {}).filter((field) => field !== 'location');
    const { stdout: help } = await portolan.cli(['add', '--help']);
    expect(fields).toContain('maxFileBytes');
    // `headers` is `--header`, and `token` is `--token-env`.
    const flagOf = (field: string) => `--${field.replace(/[A-Z]/g, '-$&').toLowerCase().replace(/s$/, '')}`;
    expect(fields.map(flagOf).filter((flag) => !help.includes(flag))).toEqual([]);
  });

  it('waits for a commit, and the default ref with it, on a token that may only sync', async () => {
    const records = await RecordStore.open({ dataDir: portolan.dataDir }, 'unused by this test');
    const { id: userId } = await records.users.ensure('admin', 'admin');
    const { secret } = await records.tokens.create({ userId, name: 'ci', scopes: ['sync'] });
    await records.close();
    const env = { PORTOLAN_TOKEN: secret };
    const commit = shop.commit({ 'src/tax.py': 'RATE = 2\n' });

    const synced = await portolan.cli(['sync', 'shop', '--ref', commit, '--wait'], { env });
    expect(synced).toMatchObject({ code: 0, stdout: `Indexed shop at ${commit.slice(0, 7)}\n` });
    expect((await portolan.status('shop')).commit).toBe(commit);
    expect((await portolan.cli(['status'], { env })).code).toBe(4);
  });

  it('shows status', async () => {
    expect((await portolan.cli(['status'])).stdout).toMatch(/^shop +ready +HEAD +[0-9a-f]{7} /m);
    expect((await portolan.cli(['status', 'shop'])).stdout).toMatch(/^Skipped \(1\):\n {2}\.env: /m);
    expect(await json('status', 'shop')).toEqual(await portolan.status('shop'));
  });

  it('has a command for every tool, which prints what an agent reads', async () => {
    const { stdout: help } = await portolan.cli(['--help']);
    for (const { name } of TOOLS) expect(help).toMatch(new RegExp(`^ {2}${name} `, 'm'));

    const args = { query: 'total', mode: 'symbol', limit: 1 };
    const found = await portolan.cli(['search', 'total', '--mode', 'SYMBOL', '--limit', '1']);
    expect(found).toMatchObject({ code: 0, stdout: `${await portolan.text('search', args)}\n` });
    expect(await json('read', 'total', 'no_such_name')).toMatchObject({
      items: [{ id: 'src/cart.py#total' }, { error: expect.anything() }],
    });
    expect(await json('search', '--query', 'pay.py', '--mode', 'path')).toMatchObject({
      hits: [{ path: 'src/pay.py' }],
    });
  });

  it('never lets indexed text reach the terminal as escapes', async () => {
    const { stdout: text } = await portolan.cli(['read', 'notes.txt']);
    expect(text).toContain('alarm \\x1b]0;title\\x07 and \\x9b2J end');
    const { stdout } = await portolan.cli(['read', 'notes.txt', '--json']);
    expect(text + stdout).not.toMatch(CONTROLS);
    expect(JSON.parse(stdout)).toMatchObject({
      items: [{ text: expect.stringContaining(SHOP['notes.txt'].trim()) }],
    });
  });

  it.each([
    [['sync', 'shop', '--ref', 'no-such-branch', '--wait'], 1, 'no-such-branch'],
    [['search'], 2, 'search needs <query>'],
    [['search', 'x', '--limit', 'many'], 2, 'must be a whole number'],
    [['search', 'x', '--mode', 'psychic'], 2, 'mode must be one of'],
    [['add', '.', '--token-env', 'UNSET_VARIABLE'], 2, 'unset or empty'],
    [['status', '--url', 'example'], 2, '--url must be a URL'],
    [['remove', '..'], 2, 'not the name of a source'],
    [['serach'], 2, 'Did you mean search?'],
    [['status', 'nowhere'], 3, 'Unknown source "nowhere"'],
    [['read', 'no_such_name'], 3, 'no_such_name'],
  ])('ends %j with code %i', async (args, code, message) => {
    const result = await portolan.cli(args);
    expect(result.stdout + result.stderr).toContain(message);
    expect(result.code).toBe(code);
  });

  it('reports a failure as JSON too', async () => {
    expect((await json<ErrorBody>('remove', 'nowhere')).error.code).toBe('not_found');
  });

  it('finds the local server, and keeps its token from any other', async () => {
    const own = { XDG_STATE_HOME: portolan.env.XDG_STATE_HOME };
    const records = join(own.XDG_STATE_HOME ?? '', 'portolan/servers');
    expect(readdirSync(records).map((name) => statSync(join(records, name)).mode & 0o777)).toEqual([0o600]);
    expect((await run(['status'], own)).stdout).toContain(`Server: ${portolan.url}\n`);
    const pasted = `${portolan.url.replace('127.0.0.1', 'localhost')}/mcp`;
    expect((await run(['status'], { ...own, PORTOLAN_URL: pasted })).code).toBe(0);

    const port = await freePort();
    await withStranger(port, async (headers) => {
      const env = { ...own, PORTOLAN_URL: `http://127.0.0.1:${port}` };
      expect(await run(['status'], env)).toMatchObject({
        code: 4,
        stderr: expect.stringContaining('Set PORTOLAN_TOKEN'),
      });
      expect(await run(['status'], { ...env, PORTOLAN_TOKEN: 'given' })).toMatchObject({
        code: 5,
        stderr: expect.stringContaining('did not answer as Portolan does'),
      });
      expect(headers).toEqual(['Bearer given']);
    });
  });

  it('connects a client with an entry that works, and the doctor agrees', async () => {
    const cwd = scratchFolder({ 'CLAUDE.md': '# Rules\r\n' });
    const options = { cwd, env: scratchHome() };
    const args = ['connect', 'claude-code', '--source', 'shop', '--instructions', '--skill'];
    expect((await portolan.cli(args, options)).stdout).toMatch(
      /^Created .*\nUpdated .*CLAUDE.md \(backup.*\nCreated /,
    );
    expect(readFileSync(join(cwd, '.claude/skills/portolan/SKILL.md'), 'utf8')).toMatch(
      /^---\nname: portolan\n/,
    );
    expect(JSON.parse(readFileSync(join(cwd, '.mcp.json'), 'utf8'))).toEqual({
      mcpServers: {
        portolan: {
          type: 'http',
          url: `${portolan.url}/mcp?source=shop`,
          headers: { Authorization: 'Bearer ${PORTOLAN_TOKEN}' },
        },
      },
    });
    await portolan.cli(['connect', 'codex'], options);

    const { code, stdout } = await portolan.cli(['doctor'], options);
    for (const check of ['server', 'token', 'sources', 'mcp', 'git', 'settings', 'claude', 'codex'])
      expect(stdout).toMatch(new RegExp(`^ok +${check} `, 'm'));
    expect(code).toBe(0);
  });

  it('names each fault of a set-up, and no token', async () => {
    const stale = { url: 'https://old.example.com/mcp', headers: { Authorization: 'Bearer pasted-secret' } };
    const cwd = scratchFolder({
      '.mcp.json': JSON.stringify({ mcpServers: { portolan: stale } }),
      '.vscode/mcp.json': '{\n"servers" {}}',
      '.codex/config.toml': `[mcp_servers.portolan]\nurl = "${portolan.url}/mcp"\nbearer_token_env_var = "UNSET"`,
    });
    const env = { ...scratchHome(), PORTOLAN_TOKEN: 'wrong', PORTOLAN_PORT: 'x', PORTOLAN_MODLE: 'm' };
    const { code, stdout } = await portolan.cli(['doctor'], { cwd, env });
    for (const line of [
      /^fail +token +The token is unknown/m,
      /^fail +settings +PORTOLAN_PORT: must be/m,
      /^warn +settings +PORTOLAN_MODLE .* PORTOLAN_MODEL/m,
      /^warn +claude .* points to https:\/\/old\.example\.com\/mcp/m,
      /^warn +claude .* holds the token itself/m,
      /^fail +vscode .* line 2 is not valid JSON/m,
      /^warn +codex .* reads UNSET, which is not set/m,
    ])
      expect(stdout).toMatch(line);
    expect(stdout).not.toContain('pasted-secret');
    expect(code).toBe(1);
  });

  it('completes commands, flags, choices and sources in bash', async () => {
    const script = `eval "$("$0" completion bash)"
      for line in "sea" "search --mo" "search --mode re" "sync --wait sh" "connect c" "add ./"; do
        COMP_WORDS=("$0" $line); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _portolan; echo "\${COMPREPLY[*]}"
      done`;
    const env = {
      PORTOLAN_URL: portolan.url,
      PORTOLAN_TOKEN: portolan.token,
      XDG_STATE_HOME: scratchFolder(),
    };
    const bash = new PortolanProcess(['-c', script, LAUNCHER], env, { command: 'bash' });
    await bash.exited;
    expect(bash.output).toBe('search\n--mode\nregex\nshop\nclaude cursor codex\n\n');
  });

  it.each(ERAS)('offers a %s prompts that name only its tools', async (era) => {
    const agent = await connectAgent(
      era,
      `${portolan.url}/mcp?tools=search,read&source=shop`,
      portolan.token,
    );
    expect(await agent.prompts()).toEqual(['explore', 'review']);
    const explore = await agent.prompt('explore');
    const review = await agent.prompt('review', { base: 'v1"', source: 'api' });
    expect(explore).toContain('with source "shop"');
    expect(review).toContain('base "v1\\"" to the newest code. Get the diff from git.');
    expect((explore + review).match(/`\w+`/g)).toEqual(['`search`', '`read`', '`read`', '`search`']);
    await expect(agent.prompt('review', {})).rejects.toThrow('base');
    await agent.close();
  });

  it('loads no server code', async () => {
    const hook = `import { appendFileSync } from 'node:fs';
      import { registerHooks } from 'node:module';
      registerHooks({ resolve(name, context, next) {
        appendFileSync(new URL('loaded', import.meta.url), name + '\\n');
        return next(name, context);
      } });`;
    const folder = scratchFolder({ 'hook.mjs': hook });
    const env = { NODE_OPTIONS: `--import ${join(folder, 'hook.mjs')}` };
    expect((await portolan.cli(['search', 'total'], { env })).code).toBe(0);
    const loaded = readFileSync(join(folder, 'loaded'), 'utf8').trim().split('\n');
    expect(new Set(loaded.filter((name) => !/^(node:|file:|\.|\/)/.test(name)))).toEqual(
      new Set(['commander']),
    );
  });
});

describe('serve', () => {
  const started: PortolanProcess[] = [];
  const state = { XDG_STATE_HOME: scratchFolder() };
  async function serve(data: string, ...args: string[]) {
    const server = new PortolanProcess(['serve', '--data', data, '--port', '0', ...args], state);
    started.push(server);
    const [, url = ''] = await server.waitFor(/MCP URL: (\S+)\/mcp\n[^]*mcp add.*\n/);
    return Object.assign(server, { url });
  }
  afterAll(() => Promise.all(started.map((server) => server.stop('SIGKILL'))));

  it('indexes its source, syncs it on a restart, and names a namesake apart', async () => {
    const data = scratchFolder();
    const shop = new GitRepository(SHOP);
    const name = basename(shop.path);
    const first = await serve(data, '--first-source', shop.path);
    const [, token = ''] = /^Admin token \(shown once\): (\S+)\nIndexed /.exec(first.stdout) ?? [];
    expect(first.stdout).toContain(`${first.url}/mcp --header "Authorization: Bearer ${token}"`);
    expect((await new Client(first.url, token).status(name)).state).toBe('ready');
    expect(await first.stop()).toBe(0);

    const commit = shop.commit({ 'more.py': 'A = 1\n' });
    const second = await serve(data, '--source', `${shop.path}/`);
    expect(second.stdout).toContain(`Indexed ${name} at ${commit.slice(0, 7)}`);
    expect(second.stdout).toContain('Bearer $PORTOLAN_TOKEN');
    expect(second.output).not.toContain(token);
    await second.stop();

    const namesake = join(scratchFolder({ [`${name}/a.txt`]: 'text\n' }), name);
    await (await serve(data, '--source', namesake)).stop();
    const last = await serve(data, '--first-source', dirname(namesake));
    const { sources } = await new Client(last.url, token).ok<{ sources: SourceStatus[] }>(
      'GET',
      '/api/v1/sources',
    );
    expect(sources.map((source) => [source.name, source.location])).toEqual([
      [name, shop.path],
      [`${name}-2`, namesake],
    ]);
    await last.stop();
  });

  it('refuses a missing folder before it starts', async () => {
    const data = scratchFolder();
    const result = await run(['serve', '--data', data, '--port', '0', '--source', 'missing'], state);
    expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('does not exist') });
    expect(readdirSync(data)).toEqual([]);
  });

  it('outlives a failed source, is told from a second server, and leaves nothing to its successor on the port', async () => {
    const gitPort = await freePort();
    const data = scratchFolder();
    const other = await serve(scratchFolder());
    let server = other;
    await withStranger(gitPort, async () => {
      server = await serve(data, '--source', `http://me:hunter2secret@127.0.0.1:${gitPort}/team/app.git`);
    });
    expect(server.stderr).toContain('Indexing app@HEAD failed');
    expect(server.output).not.toContain('hunter2secret');

    const unsure = await run(['status'], state);
    expect(unsure.code).toBe(2);
    for (const { url } of [server, other]) expect(unsure.stderr).toContain(url);
    expect((await run(['status'], { ...state, PORTOLAN_DATA: data })).stdout).toMatch(/^app +failed/m);

    await server.stop('SIGKILL');
    await withStranger(Number(new URL(server.url).port), async (headers) => {
      expect((await run(['status'], state)).stdout).toContain(`Server: ${other.url}\n`);
      expect((await run(['status', '--url', server.url], state)).code).toBe(4);
      await other.stop();
      expect((await run(['status'], state)).code).toBe(5);
      expect(headers).toEqual([]);
    });
  });
});
