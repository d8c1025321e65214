import { describe, expect, it } from '@jest/globals';
import { GitRepository, htmlPage, LocalRegistry, scratchFolder, type LocalSite } from '@portolan/testing';
import type { Portolan } from '../support/index.js';

export function libraryCases(portolan: () => Portolan, host: () => LocalSite): void {
  it('warns of a guessed encoding for as long as the file has it', async () => {
    const gbk = (hex: string) =>
      Buffer.concat([Buffer.from('# '), Buffer.from(hex, 'hex'), Buffer.from('\n')]);
    const repository = new GitRepository({
      'short.md': gbk('bacd'),
      'plain.md': gbk('ceb4d6aac4a3cabda3ba'),
    });
    const warnings = async () =>
      (await portolan().sync('legacy')).warnings.filter((text) => text.includes('encoding'));
    const warned = [
      expect.stringMatching(/^The encoding is a guess for short\.md \(read as \S+, may be \S+\)\./),
    ];
    await portolan().addSource('legacy', repository.path);
    expect(await portolan().text('read', { source: 'legacy', targets: ['plain.md'] })).toContain(
      '# 未知模式：',
    );
    expect(await warnings()).toEqual(warned);
    repository.commit({ 'other.md': '# Other\n' });
    expect(await warnings()).toEqual(warned);
    repository.commit({ 'short.md': '# 和\n' });
    expect(await warnings()).toEqual([]);
  });

  describe('packages and sites', () => {
    it('are declared, checked at the locked version, and shared', async () => {
      const registry = new LocalRegistry(host());
      for (const [version, name] of [
        ['1.0.0', 'girth'],
        ['2.0.0', 'area'],
      ] as const)
        registry.npm('shapes', version, {
          'package.json': JSON.stringify({ name: 'shapes', version, types: 'dist/index.d.ts' }),
          'dist/index.d.ts': `// @generated\nexport declare function ${name}(radius: number): number;\n`,
        });
      host().pages['/manual/'] = htmlPage('Manual', '<p>How to measure a disc.</p>');
      const packages = {
        '': { dependencies: { shapes: '^2' } },
        'node_modules/shapes': { version: '2.0.0' },
      };
      const app = new GitRepository({
        'package-lock.json': JSON.stringify({ packages }),
        'main.ts': 'export {};\n',
      });
      const cwd = scratchFolder({
        'portolan.yaml': `sources:
  - {name: app, location: ${app.path}}
  - name: manual
    location: ${host().url}/manual/
    kind: Site
    headers: {X-Key: '\${KEY}'}
`,
      });
      const cli = async (...args: string[]) => {
        const result = await portolan().cli(args, { cwd, env: { KEY: 'site-key-1' } });
        expect(result).toMatchObject({ code: 0 });
        return result.stdout;
      };
      await cli('apply');
      await cli('deps', 'app');
      const again = await cli('apply', '--prune', '--dry-run');
      expect(again).toMatch(/^keep +app\nkeep +manual\n/);
      expect(again).not.toContain('shapes');

      await portolan().sync('shapes', '1.0.0');
      const check = async (source: string) =>
        (await portolan().tool('check', { source, names: ['shapes.area', 'shapes.girth'] })).items;
      const area = { status: 'found', path: 'dist/index.d.ts' };
      expect(await check('app')).toMatchObject([area, { status: 'removed', lastVersion: '1.0.0' }]);
      await cli('export', 'shapes');
      await cli('import', 'shapes.portolan', '--name', 'offline');
      expect(await check('offline')).toMatchObject([area, { status: 'not_found' }]);
    });
  });
}
