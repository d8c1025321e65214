import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from '@jest/globals';
import { GitRepository, removeScratch, scratchFolder, writeFiles } from '@portolan/testing';
import { listRefs } from '../index.js';
import { gitCommandsOf } from '../test/git-spy.js';
import { open, readAll, requestFor } from '../test/requests.js';

afterAll(removeScratch);

it('reads committed files of any name and size in three processes, and an unchanged checkout in one', async () => {
  const files = {
    '文档/说 明.md': 'a',
    'a #1 "b" \'c\'.ts': 'b',
    'new\nline\t.ts': 'c',
    '-x': '',
    'large.txt': 'line\n'.repeat(60_000),
    '.gitignore': '/coverage\n',
    'src/coverage/a.ts': 'a',
  };
  const repository = new GitRepository(files);
  writeFiles(repository.path, { '-x': 'uncommitted', 'untracked.ts': '' });
  const request = requestFor('git', repository.path);

  expect(await readAll(request)).toEqual({ commit: repository.git('rev-parse', 'HEAD'), files, skipped: {} });
  expect(await gitCommandsOf(() => readAll(request))).toHaveLength(3);
  expect(await gitCommandsOf(() => open(request))).toHaveLength(1);
});

it('resolves and lists branches, tags and commits', async () => {
  const repository = new GitRepository();
  const first = repository.commit({ a: '1' });
  repository.git('tag', '--annotate', 'v1', '--message', 'Release');
  repository.git('tag', 'both');
  repository.git('update-ref', 'refs/remotes/origin/theirs', first);
  const second = repository.commit({ a: '2' });
  repository.git('branch', 'both');

  const expected = {
    HEAD: second,
    both: second,
    'refs/tags/both': first,
    v1: first,
    theirs: first,
    [first.slice(0, 7)]: first,
  };
  for (const [ref, commit] of Object.entries(expected))
    expect(await open(requestFor('git', repository.path, { ref }))).toMatchObject({ commit });
  expect(await listRefs(requestFor('git', repository.path))).toEqual({
    defaultRef: 'main',
    refs: [
      { name: 'both', commit: second },
      { name: 'main', commit: second },
      { name: 'refs/tags/both', commit: first },
      { name: 'v1', commit: first },
    ],
  });
});

it('names the cause of each failure', async () => {
  const { path } = new GitRepository({ 'src/a.ts': '' });
  for (const [request, code, message] of [
    [requestFor('git', new GitRepository().path), 'source_failed', /no commits/],
    [requestFor('git', scratchFolder()), 'source_failed', /no longer a git repository/],
    [requestFor('git', path, { ref: 'mian' }), 'source_failed', /"mian" was not found.*It has: main/],
    [requestFor('git', path, { ref: '--all' }), 'bad_request', /not a valid ref/],
    [requestFor('git', path, { ref: 'main\nHEAD' }), 'bad_request', /not a valid ref/],
    [requestFor('git', path, { options: { root: 'sr' } }), 'source_failed', /root "sr" is not a folder/],
    [requestFor('git', path, { options: { root: '../x' } }), 'bad_request', /inside the source/],
  ] as const) {
    const failure = readAll(request);
    await expect(failure).rejects.toThrow(message);
    await expect(failure).rejects.toMatchObject({ code });
  }
});

it('lists what the root, globs and ignore files leave out, and follows no link', async () => {
  const repository = new GitRepository({
    '.portolanignore': '\uFEFF*.gen.ts\r\nout/\r\n',
    'other.ts': '',
    'app/.portolanignore': '!keep.gen.ts\n!/out/\n',
    'app/a.gen.ts': '',
    'app/keep.gen.ts': '',
    'app/out/a.ts': '',
    'app/x/out/a.ts': '',
    'app/vendor/a.ts': '',
  });
  symlinkSync('..', join(repository.path, 'app/up'));
  repository.git('add', '.');
  repository.git('update-index', '--add', '--cacheinfo', `160000,${'1'.repeat(40)},app/module`);
  repository.git('commit', '--message', 'Add links');

  const options = { root: './app/', include: ['*.ts'], exclude: ['vendor'] };
  const { files, skipped } = await readAll(requestFor('git', repository.path, { options }));
  expect(Object.keys(files)).toEqual(['app/keep.gen.ts', 'app/out/a.ts']);
  expect(skipped).toEqual({
    'app/.portolanignore': 'excluded: matches no include glob',
    'app/a.gen.ts': 'ignored by .portolanignore',
    'app/module': 'submodule',
    'app/up': 'symlink',
    'app/vendor/a.ts': 'excluded: matches an exclude glob',
    'app/x/out/a.ts': 'ignored by .portolanignore',
  });
});

it('runs none of the repository’s programs, whoever owns it', async () => {
  const repository = new GitRepository({ '.gitattributes': '* filter=x\n', a: '1' });
  const program = join(scratchFolder(), 'program');
  writeFileSync(program, '#!/bin/sh\ntouch "$0.ran"\n');
  chmodSync(program, 0o755);
  for (const key of ['core.fsmonitor', 'core.pager', 'filter.x.smudge', 'filter.x.clean'])
    repository.git('config', key, program);
  // Only root can give files away; for anyone else the owner stays the same.
  if (process.getuid?.() === 0) execFileSync('chown', ['-R', '12345', repository.path]);

  expect((await readAll(requestFor('git', repository.path))).files.a).toBe('1');
  expect((await listRefs(requestFor('git', repository.path))).defaultRef).toBe('main');
  expect(existsSync(`${program}.ran`)).toBe(false);
});

it('fails clearly on a partial clone that lacks content, rather than fetching it', async () => {
  const repository = new GitRepository({ a: '1' });
  repository.git('config', 'uploadpack.allowFilter', 'true');
  const clone = join(scratchFolder(), 'clone');
  repository.git('clone', '--bare', '--filter=blob:none', `file://${repository.path}`, clone);
  await expect(readAll(requestFor('git', clone))).rejects.toThrow(/partial clone/);
});
