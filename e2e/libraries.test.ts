import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { GitRepository, htmlPage, LocalRegistry, LocalSite } from '@portolan/testing';
import { Client, onEachProfile } from './support/index.js';

interface Hits {
  hits: { source: string; commit: string; id: string; url?: string }[];
}

let registries: LocalSite;
beforeAll(async () => {
  registries = await LocalSite.start();
  const registry = new LocalRegistry(registries);
  for (const version of ['1.0.0', '2.0.0']) {
    const old = (text: string) => (version === '1.0.0' ? text : '');
    registry.npm('shapes', version, {
      'package.json': JSON.stringify({
        name: 'shapes',
        version,
        main: 'dist/index.js',
        types: 'dist/index.d.ts',
      }),
      'dist/index.d.ts': `// @generated\nexport declare function area(radius: number): number;\nexport declare function volume(radius: number): number;\n${old('export declare function girth(radius: number): number;\n')}`,
      'dist/solids.js':
        "import { area } from './index.js';\n/** Measures a ball. */\nexport function volume(r) {\n  return area(r) * r;\n}\n",
      'README.md': '# Shapes\n\n## Discs\n\nCall `area()`.\n',
      'dist/index.js': `/** Measures a disc. */\nexport function area(radius) {\n  return radius * radius * 3;\n}\n${old('export function girth(radius) {\n  return radius * 6;\n}\n')}`,
    });
  }
  registry.pypi('py-units', '0.3', {
    'units/__init__.py': 'def to_feet(metres):\n    """Converts a length."""\n    return metres * 3.28\n',
    'units/imperial.py': 'FOOT = 0.3048\n',
    'units/__init__.pyi': 'def to_feet(metres: float) -> float: ...\n',
  });
  registry.go('example.com/greet', 'v1.1.0', {
    'greet.go': 'package greet\n\nfunc Hello() string { return "hi" }\n',
  });
  registry.crate('tally', '0.2.0', {
    'src/lib.rs': 'mod inner;\npub mod marks;\npub fn count_up() -> u8 { 1 }\n',
    'src/inner.rs': '',
    'src/marks.rs': '',
  });
  registry.hex('plumb', '0.4.0', { 'lib/plumb.ex': 'defmodule Plumb do\n  def plummet, do: :ok\nend\n' });
});
afterAll(() => registries.stop());

const APP = {
  'package-lock.json': JSON.stringify({
    packages: { '': { dependencies: { shapes: '^1' } }, 'node_modules/shapes': { version: '1.0.0' } },
  }),
  'requirements.txt': 'Py_Units==0.3\n',
  'go.mod': 'module example.com/app\n\nrequire example.com/greet v1.1.0\n',
  'Cargo.lock':
    '[[package]]\nname = "app"\nversion = "0.1.0"\ndependencies = ["tally"]\n[[package]]\nname = "tally"\nversion = "0.2.0"\nsource = "registry+x"\n',
  'mix.exs': 'defp deps, do: [{:plumb, "~> 0.4"}]\n',
  'mix.lock': '%{"plumb": {:hex, :plumb, "0.4.0", "0"}}\n',
  'plot.ts':
    "import { girth } from 'shapes';\nexport function fence() {\n  return girth(2);\n}\nexport function plotArea() {}\n",
  'plot.py': 'from units import to_feet\n\ndef height():\n    return to_feet(2)\n',
  'table.py': 'from units import (\n    to_feet,  # a function\n    imperial as old,\n)\n',
  'main.go': 'package main\n\nimport "example.com/greet"\n\nfunc welcome() { greet.Hello() }\n',
  'src/lib.rs': 'pub fn score() -> u8 { tally::count_up() }\n',
  'Cargo.toml': '[package]\nname = "app"\n[dependencies]\ntally = "0.2"\n',
};

onEachProfile(
  (portolan, profile) => {
    it('holds two versions of a package as refs of one source, and compares them', async () => {
      await portolan().addSource('shapes', 'npm:shapes@2.0.0');
      expect(await portolan().addSource('shapes', 'npm:shapes@1.0.0')).toMatchObject({
        kind: 'package',
        commit: '1.0.0',
      });
      const { breaking } = await portolan().tool<{ breaking: object[] }>('changes', {
        source: 'shapes',
        base: '1.0.0',
      });
      expect(breaking).toEqual([expect.objectContaining({ id: 'dist/index.d.ts#girth' })]);

      const failure = async (path: string, body: object) =>
        (await portolan().request('POST', path, { ...body, wait: true })).body.error.message;
      expect(await failure('/api/v1/sources/shapes/sync', { ref: '3.0.0' })).toMatch(
        /not found in the registry. It has: 2.0.0, 1.0.0/,
      );
      expect(await failure('/api/v1/sources', { name: 'loose', location: 'npm:shapes' })).toMatch(
        /needs an exact version/,
      );
    });

    it('reads from the overview to a module to a symbol, with declarations and docs merged', async () => {
      const read = (target: string, view?: string) =>
        portolan().text('read', { source: 'shapes', targets: [target], view });
      expect(await read('.')).toMatch(/npm:shapes 2\.0\.0\n.*\n shapes: dist\/index\.d\.ts/);
      expect(await read('dist/index.d.ts', 'interface')).toMatch(
        /area\(radius: number\): number.*Measures a disc/s,
      );
      expect(await read('area')).toMatch(
        /implemented in dist\/index\.js#area\nMeasures a disc\.\n\n.*radius: number/s,
      );
      expect(await read('volume')).toMatch(/implemented in dist\/solids\.js#volume\nMeasures a ball/);
    });

    it('adds the locked dependencies of all five ecosystems, and answers from those versions', async () => {
      await portolan().addSource('app', new GitRepository(APP).path);
      const { code, stdout } = await portolan().cli(['deps', 'app']);
      expect({ code, ready: stdout.match(/ready/g)?.length }).toEqual({ code: 0, ready: 5 });

      const search = async (args: object) => (await portolan().tool<Hits>('search', args)).hits;
      expect(await search({ source: 'app', query: 'plummet', mode: 'text' })).toMatchObject([
        { source: 'plumb' },
      ]);
      expect(await portolan().text('read', { source: 'app', targets: ['Plumb.plummet'] })).toContain(
        'plumb:lib/plumb.ex#Plumb.plummet',
      );
      expect(
        (await portolan().tool('check', { source: 'app', names: ['Plumb.plummet/0'] })).items,
      ).toMatchObject([{ status: 'found' }]);
      expect((await portolan().tool('analyze', { source: 'plumb', report: 'dead_code' })).items).toEqual([]);
      const ranked = await search({ source: 'app', query: 'area' });
      expect(ranked[0]?.source).toBe('app');
      expect(ranked.find((hit) => hit.source === 'shapes')?.commit).toBe('1.0.0');
      expect((await search({ query: 'girth', mode: 'symbol' }))[0]).toMatchObject({
        source: 'shapes',
        commit: '1.0.0',
      });
      expect(await portolan().text('read', { source: 'app', targets: ['to_feet'] })).toMatch(
        /py-units:units\/__init__\.py#to_feet.*metres: float.*Converts a length/s,
      );
      expect(await portolan().text('read', { source: 'app', targets: ['tally:.'] })).toContain(
        ' tally: src/lib.rs\n tally.marks: src/marks.rs\ncontents:',
      );
      expect(
        await portolan().tool('check', { source: 'app', names: ['girth', 'count_up', 'perimeter'] }),
      ).toMatchObject({ items: [{ status: 'found' }, { status: 'found' }, { status: 'not_found' }] });
      for (const [target, source, id] of [
        ['fence', 'shapes', 'dist/index.d.ts#girth'],
        ['height', 'py-units', expect.stringMatching(/#to_feet$/)],
        ['welcome', 'greet', 'greet.go#Hello'],
        ['score', 'tally', 'src/lib.rs#count_up'],
      ])
        expect(await portolan().tool('relations', { source: 'app', target, kind: 'callees' })).toMatchObject({
          items: [{ source, id }],
        });
    });

    it("counts a package's build output as its code, and each module once", async () => {
      const overview = await portolan().tool('sources', { source: 'shapes', action: 'overview' });
      expect(overview.modules).toMatchObject([
        { path: 'dist/index.d.ts', users: 1 },
        { path: 'dist/solids.js', users: 0 },
      ]);
      const asked = { source: 'shapes', question: 'dist/solids.js#volume', task: 'debug' };
      expect(await portolan().text('context', asked)).toMatch(/called by volume\ndist\/index\.\S+#area/);
      const { items } = await portolan().tool('relations', {
        source: 'shapes',
        target: 'area',
        kind: 'callers',
      });
      expect(items).toMatchObject([{ id: 'dist/solids.js#volume' }]);
    });

    it("follows Python's import of a module from another source's package", async () => {
      const related = async (source: string, target: string, kind: string) =>
        (await portolan().tool<{ items: { id: string }[] }>('relations', { source, target, kind })).items.map(
          ({ id }) => id,
        );
      expect(await related('py-units', 'units/imperial.py', 'importers')).toEqual(['table.py']);
      expect(await related('app', 'table.py', 'imports')).toContain('units/imperial.py');
      expect(await related('app', 'plot.py', 'imports')).not.toContain('units/imperial.py');
    });

    it('shows no dependency to a caller who may read only the repository', async () => {
      const { secret } = await portolan().ok<{ secret: string }>('POST', '/api/v1/tokens', {
        name: 'app only',
        source: 'app',
        scopes: ['read'],
      });
      const limited = new Client(portolan().url, secret);
      const answer = await limited.tool<Hits>('search', { source: 'app', query: 'radius', mode: 'text' });
      expect([answer.hits, answer.meta.warnings]).toEqual([[], []]);
    });

    it('indexes a site, and keeps the pages that refuse a refresh on a new disk', async () => {
      const names = ['anchor', 'buoy', 'cleat', 'davit'];
      const site = await LocalSite.start({
        '/docs/': htmlPage('Home', 'Welcome aboard.', names),
        ...Object.fromEntries(
          names.map((name) => [`/docs/${name}`, htmlPage(name, `Stow the ${name} below.`)]),
        ),
      });
      try {
        const location = `${site.url}/docs/`;
        const settings = { headers: { 'X-Key': 'swordfish' }, requestsPerSecond: 1000 };
        const planned = await portolan().ok<{ files: object[] }>('POST', '/api/v1/dry-run', {
          location,
          ...settings,
        });
        expect(planned.files).toHaveLength(5);
        const first = await portolan().addSource('deck', location, settings);
        expect(JSON.stringify(first) + portolan().output).not.toContain('swordfish');

        // On the team profile, the new process has a new data folder.
        if (profile === 'team')
          await portolan()
            .kill('ingest', 'SIGTERM')
            .then(() => portolan().launch('ingest'));
        Object.assign(site.pages, { '/docs/buoy': 403, '/docs/cleat': 403 });
        const refused = await portolan().sync('deck');
        expect(refused).toMatchObject({ commit: first.commit, files: 5 });
        expect(refused.warnings).toContainEqual(
          expect.stringMatching(/^2 pages could not be refreshed.*buoy.*403.*cleat/),
        );
        expect(site.requests.at(-1)?.headers['x-key']).toBe('swordfish');
        expect(await portolan().ok('GET', '/api/v1/stale-sources')).toMatchObject({
          sources: [{ name: 'deck' }],
        });

        // Another selector makes every page be parsed again, from stored text.
        await portolan().ok('PATCH', '/api/v1/sources/deck', { selector: 'main', wait: true });
        const { hits, meta } = await portolan().tool<Hits>('search', {
          source: 'deck',
          query: 'stow the buoy',
        });
        expect(hits[0]).toMatchObject({ id: 'docs/buoy.html#buoy', url: `${site.url}/docs/buoy` });
        expect(meta.text).toContain(`${site.url}/docs/buoy`);

        Object.assign(site.pages, {
          '/docs/buoy': htmlPage('buoy', 'Now kept on deck.'),
          '/docs/cleat': 404,
        });
        const { stdout } = await portolan().cli(['sync', 'deck', '--dry-run']);
        expect(stdout).toMatch(/^changed \S+\/docs\/buoy\nremoved docs\/cleat\.html\n/);
        await portolan().sync('deck');
        const { symbols } = await portolan().tool<{ symbols: object[] }>('changes', {
          source: 'deck',
          base: first.commit,
        });
        expect(symbols).toMatchObject([{ id: 'docs/buoy.html#buoy' }, { id: 'docs/cleat.html#cleat' }]);
        expect(await portolan().ok('GET', '/api/v1/stale-sources')).toEqual({ sources: [] });
      } finally {
        site.stop();
      }
    });
  },
  () => ({
    PORTOLAN_ALLOW_HOSTS: '127.0.0.1',
    PORTOLAN_NPM_REGISTRY_URL: `${registries.url}/npm`,
    PORTOLAN_PYPI_REGISTRY_URL: `${registries.url}/pypi`,
    PORTOLAN_GO_REGISTRY_URL: `${registries.url}/go`,
    PORTOLAN_GO_CHECKSUM_URL: `${registries.url}/sums`,
    PORTOLAN_CRATE_REGISTRY_URL: `${registries.url}/crate`,
    PORTOLAN_HEX_REGISTRY_URL: `${registries.url}/hex`,
  }),
);
