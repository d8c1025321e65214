import { beforeAll, describe, expect, it } from '@jest/globals';
import { GitRepository, scratchFolder, writeFiles } from '@portolan/testing';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Portolan } from '../support/index.js';

interface Entry {
  commit: string;
  author: string;
  date: string;
  subject: string;
  files: { path: string; change: string; from?: string; sections?: { name: string; change: string }[] }[];
}

const cart = (total: string, count: string, head = '') =>
  `${head}def total(items):\n    """Adds up the prices."""\n    return ${total}\n\n\ndef count(items):\n    """Counts the items."""\n    return ${count}\n`;

export function historyCases(portolan: () => Portolan): void {
  const history = (source: string, args: object = {}) =>
    portolan().tool<{ commits: Entry[] }>('history', { source, ...args });
  const subjects = async (source: string, args: object = {}) =>
    (await history(source, args)).commits.map(({ subject }) => subject);

  describe('history', () => {
    let repository: GitRepository;
    let renamed: string;
    beforeAll(async () => {
      repository = new GitRepository();
      repository.commit({ 'cart.py': cart('0', '0'), 'old.md': '# Old\n' }, 'Start');
      repository.git(
        'commit',
        '--amend',
        '--no-edit',
        '--date=2020-01-02T03:04:05Z',
        '--author=Zoë <z@example.com>',
      );
      repository.commit({ 'cart.py': cart('sum(items)', '0') }, 'Sum the prices\n\nInvoices showed zero.');
      repository.git('checkout', '-b', 'side');
      repository.commit({ 'cart.py': cart('sum(items)', 'len(items)') }, 'Count on a branch');
      repository.git('checkout', 'main');
      const moved = cart('sum(items)', '0', 'import os\nimport re\n');
      renamed = repository.commit({ 'cart.py': null, 'shop/bäg "1".py': moved }, 'Move the cart');
      repository.git('merge', '--no-edit', '--message', 'Merge side', 'side');
      repository.commit({ 'old.md': null }, `Drop a page\n\nThe key was ghp_${'a1B2c3'.repeat(6)}.`);
      await portolan().addSource('log', repository.path);
    });

    it('follows a file through a rename and a merge', async () => {
      const { commits } = await history('log', { target: 'shop/bäg "1".py' });
      expect(commits.map(({ subject }) => subject).sort()).toEqual([
        'Count on a branch',
        'Move the cart',
        'Start',
        'Sum the prices',
      ]);
      expect(commits.at(-1)).toMatchObject({ author: 'Zoë', date: '2020-01-02T03:04:05.000Z' });
      expect(commits.find(({ commit }) => commit === renamed)?.files[0]?.from).toBe('cart.py');
    });

    it('lists only the commits that changed a symbol or lines', async () => {
      expect(await subjects('log', { target: 'total' })).toEqual(['Sum the prices', 'Start']);
      expect(await subjects('log', { target: 'count' })).toEqual(['Count on a branch', 'Start']);
      expect(await subjects('log', { target: 'shop/bäg "1".py:1-2' })).toEqual(['Move the cart']);
    });

    it('takes a folder, and a file that is gone', async () => {
      expect(await subjects('log', { target: 'shop/' })).toContain('Sum the prices');
      expect(await subjects('log', { target: 'old.md' })).toEqual(['Drop a page', 'Start']);
    });

    it('searches messages and authors, with secrets masked', async () => {
      expect(await subjects('log', { query: 'INVOICE' })).toEqual(['Sum the prices']);
      expect(await subjects('log', { query: 'zoe' })).toEqual(['Start']);
      expect(await subjects('log', { query: '%' })).toEqual([]);
      expect(JSON.stringify(await history('log'))).not.toContain('a1B2c3');
    });

    it('takes since as a date, a span or a commit', async () => {
      for (const since of ['2021-01-01', '30d'])
        expect(await subjects('log', { target: 'total', since })).toEqual(['Sum the prices']);
      expect(await subjects('log', { since: renamed })).toEqual([
        'Drop a page',
        'Merge side',
        'Count on a branch',
      ]);
      const { status, body } = await portolan().request('POST', '/api/v1/tools/history', {
        since: '2024-02-30',
      });
      expect([status, body.error.message]).toEqual([400, expect.stringContaining('since must be a date')]);
    });

    it('takes since as a tag, on the branch or beside it', async () => {
      repository.git('tag', 'v1.0', renamed);
      repository.git(
        'tag',
        'v1.0.1',
        repository.git('commit-tree', '-p', renamed, '-m', 'Patch', `${renamed}^{tree}`).trim(),
      );
      for (const since of ['v1.0', 'v1.0.1'])
        expect(await subjects('log', { since })).toEqual(['Drop a page', 'Merge side', 'Count on a branch']);
      await expect(subjects('log', { since: 'soon' })).rejects.toThrow('since must be a date');
    });

    it('shows only what the snapshot descends from', async () => {
      await portolan().sync('log', 'side');
      expect(await subjects('log@side')).toEqual(['Count on a branch', 'Sum the prices', 'Start']);
      repository.git('commit', '--amend', '--message', 'Rewritten');
      await portolan().sync('log');
      const after = await subjects('log');
      expect(after[0]).toBe('Rewritten');
      expect(after).not.toContain('Drop a page');
    });

    it('lists a merge for the lines that it resolved', async () => {
      const forked = new GitRepository({ 'cart.py': cart('0', '0') });
      forked.git('checkout', '-b', 'side');
      forked.commit({ 'cart.py': cart('1', '1', '# Top\n') }, 'Theirs');
      forked.git('checkout', 'main');
      forked.commit({ 'cart.py': cart('2', '0') }, 'Ours');
      expect(() => forked.git('merge', 'side')).toThrow();
      forked.commit({ 'cart.py': cart('3', '1', '# Top\n') }, 'Resolve');
      await portolan().addSource('forked', forked.path);
      expect((await subjects('forked', { target: 'total' })).sort()).toEqual([
        'Add the first files',
        'Ours',
        'Resolve',
        'Theirs',
      ]);
      expect(await subjects('forked', { target: 'count' })).toEqual(['Theirs', 'Add the first files']);
    });

    it('follows lines into a file that was split off', async () => {
      const split = new GitRepository({ 'cart.py': cart('0', '0') });
      split.commit({ 'cart.py': cart('1', '0') }, 'Total');
      split.commit({ 'cart.py': 'import sums\n', 'sums.py': cart('1', '0') }, 'Split');
      await portolan().addSource('split', split.path);
      expect(await subjects('split', { target: 'total' })).toEqual(['Total', 'Add the first files']);
      expect(await subjects('split', { target: 'sums.py' })).toEqual(['Split']);
    });

    it('traces lines alike in UTF-16, with any line end, and in identical files', async () => {
      const forms = (text: string) => ({
        'wide.py': Buffer.from(`\ufeff${text}`, 'utf16le'),
        'mac.py': text.replaceAll('\n', '\r'),
        'dos.py': text.replaceAll('\n', '\r\n'),
        'twin.py': text.replaceAll('\n', '\r\n'),
      });
      const encoded = new GitRepository(forms(cart('0', '0', '# One\n# Two\n')));
      encoded.commit(forms(cart('1', '0', '# One\n# Two\n')), 'Total');
      encoded.commit(forms(cart('1', '1')), 'Count');
      await portolan().addSource('encoded', encoded.path);
      for (const path of Object.keys(forms(''))) {
        const { commits, meta } = await history('encoded', { target: `${path}#total` });
        expect([path, commits.map(({ subject }) => subject), meta.warnings]).toEqual([
          path,
          ['Total', 'Add the first files'],
          [],
        ]);
      }
    });

    it('leaves no trace of what is outside the root, excluded or ignored', async () => {
      const mono = new GitRepository();
      mono.commit(
        { 'app/a.py': 'a = 1\n', 'hr/pay.py': cart('0', '0'), 'app/.portolanignore': 'draft.md\n' },
        'Start',
      );
      mono.commit({ 'hr/pay.py': cart('1', '0') }, 'Raise the pay');
      mono.commit({ 'app/private/x.py': 'x = 1\n', 'app/.env': 'A=1\n' }, 'Keep it private');
      mono.commit({ 'app/draft.md': '# Draft\n' }, 'Write a draft');
      mono.commit({ 'hr/pay.py': null, 'app/sum.py': cart('1', '0') }, 'Share the sums');
      await portolan().addSource('mono', mono.path, { root: 'app', exclude: ['**/private/**'] });
      const answer = await history('mono');
      expect(answer.commits.map(({ subject }) => subject)).toEqual(['Share the sums', 'Start']);
      expect(JSON.stringify(answer)).not.toMatch(/hr\/|private|draft/);
    });

    it('says when history is shallow or cut short, and reads on once it can', async () => {
      const long = new GitRepository({ 'a.txt': 'a\n' });
      for (let step = 1; step <= 21; step++) long.git('commit', '--allow-empty', '--message', `Step ${step}`);
      const clone = join(scratchFolder(), 'clone');
      long.git('clone', '--depth=2', `file://${long.path}`, clone);
      await portolan().addSource('shallow', clone);
      expect((await history('shallow')).meta.warnings).toEqual([expect.stringContaining('shallow, so')]);
      expect(await subjects('shallow', { target: 'a.txt' })).toEqual([]);
      long.git('-C', clone, 'fetch', '--unshallow');
      await portolan().sync('shallow');
      expect((await history('shallow')).meta.warnings).toEqual([
        'shallow: history is cut short at the newest 20 commits.',
      ]);
    });

    it('falls back to whole files in a partial clone, and says so', async () => {
      const full = new GitRepository({ 'cart.py': cart('0', '0') });
      full.commit({ 'cart.py': cart('0', '1') }, 'Count');
      full.git('config', 'uploadpack.allowFilter', 'true');
      const clone = join(scratchFolder(), 'clone');
      full.git('clone', '--filter=blob:none', `file://${full.path}`, clone);
      await portolan().addSource('partial', clone);
      const { commits, meta } = await history('partial', { target: 'total' });
      expect(commits.map(({ subject }) => subject)).toEqual(['Count', 'Add the first files']);
      expect(meta.warnings).toEqual([expect.stringContaining('could not be compared by line')]);
    });

    it("lists a folder's snapshots with the sections that each changed", async () => {
      const folder = scratchFolder();
      writeFiles(folder, {
        'guide.md': '# Install\n\nRun it.\n\n# Use\n\nCall it.\n',
        'gone.md': '# Gone\n',
      });
      await portolan().addSource('pages', folder);
      writeFiles(folder, {
        'guide.md': '# Install\n\nRun it twice.\n\n# Use\n\nCall it.\n\n# Help\n\nAsk.\n',
      });
      rmSync(join(folder, 'gone.md'));
      await portolan().sync('pages');
      const sections = [
        { name: 'Install', change: 'changed' },
        { name: 'Help', change: 'added' },
      ];
      expect((await history('pages')).commits[0]?.files).toEqual([
        { path: 'gone.md', change: 'removed', sections: [] },
        { path: 'guide.md', change: 'changed', sections },
      ]);
      expect(await subjects('pages', { target: 'guide.md#Use' })).toEqual([
        'Oldest kept snapshot, of 2 files',
      ]);
    });
  });
}
