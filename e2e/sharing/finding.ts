import { beforeAll, describe, expect, it } from '@jest/globals';
import { GitRepository, scratchFolder } from '@portolan/testing';
import { connectBridge } from '../support/bridge.js';
import type { Portolan } from '../support/index.js';
import { connectAgent, ERAS } from '../support/mcp-clients.js';

const page = (tags: string) => `---\ntags: {${tags}}\n---\n# Mooring\n\nTie the hawser.\n`;
const FILES = {
  '.portolan-docs.yaml': `labels:
  - files: ops
    Category: runbook
    tags: team:deck
    purpose: For the night watch
audit:
  - {files: ops, tags: team, purpose: true}
`,
  'src/rope.ts': 'export function coilRope(turns: number): void {}\n',
  'CHANGELOG.md': '# 1.0\n\nA new hawser.\n',
  'ops/linux.md': page('os: linux'),
  'ops/mac.md': page('os: mac'),
  'docs/bsd.md': page('os: bsd'),
  'docs/tutorial/première étape.md': `# Ropes

## In words

A hawser is thick. Call \`coilRope()\`, but not \`burnRope\`.

## In Python

\`\`\`py
coil(hawser)
\`\`\`

## In a shell

\`\`\`bash
coil hawser
\`\`\`
`,
  ...Object.fromEntries(Array.from({ length: 100 }, (_, at) => [`log/${at}.md`, `# Day ${at}\n`])),
};
const TUTORIAL = 'docs/tutorial/première étape.md';
const TUTORIAL_URI = 'portolan://harbour/docs/tutorial/premi%C3%A8re%20%C3%A9tape.md';

export function findingCases(portolan: () => Portolan): void {
  describe('finding docs', () => {
    const search = (args: object) =>
      portolan().tool<{ hits: { id: string; path: string }[] }>('search', {
        source: 'harbour',
        query: 'hawser',
        ...args,
      });
    const paths = async (args: object) =>
      [...new Set((await search(args)).hits.map(({ path }) => path))].sort();
    beforeAll(() => portolan().addSource('harbour', new GitRepository(FILES).path));

    it('filters by any value within a key, by all keys, and by category', async () => {
      expect(await paths({ tags: ['os:linux', 'OS:bsd'] })).toEqual(['docs/bsd.md', 'ops/linux.md']);
      expect(await paths({ tags: ['os:linux', 'os:bsd', 'team:deck'] })).toEqual(['ops/linux.md']);
      expect(await paths({ category: 'changelog, Tutorials' })).toEqual(['CHANGELOG.md', TUTORIAL]);
      expect(await paths({ category: 'runbook', mode: 'text' })).toEqual(['ops/linux.md', 'ops/mac.md']);
      expect((await search({ category: 'poem' })).meta.warnings).toEqual([
        expect.stringContaining('There are: changelog, other, runbook, tutorial.'),
      ]);
    });

    it.each(['auto', 'text'])('finds code blocks by language in mode %s', async (mode) => {
      for (const [code, section] of [
        ['python', 'In Python'],
        ['sh', 'In a shell'],
      ] as const)
        expect((await search({ code, mode })).hits).toMatchObject([{ id: `${TUTORIAL}#Ropes/${section}` }]);
    });

    it("shows and audits a rule's labels, and takes rules from a source's settings", async () => {
      const outline = (target: string) =>
        portolan().text('read', { source: 'harbour', targets: [target], view: 'outline' });
      expect(await outline('ops/mac.md')).toContain('[runbook; tags os:mac, team:deck; For the night watch]');
      expect(await portolan().tool('analyze', { source: 'harbour', report: 'docs' })).toMatchObject({
        failedRules: [],
      });
      await portolan().ok('PATCH', '/api/v1/sources/harbour', {
        labels: [{ files: ['docs/bsd.md'], category: 'faq' }],
        wait: true,
      });
      expect(await paths({ category: 'faq' })).toEqual(['docs/bsd.md']);
    });

    it('links a section to the symbols that it names', async () => {
      const { items, meta } = await portolan().tool('read', {
        source: 'harbour',
        targets: [`${TUTORIAL}#In words`],
      });
      expect(items).toMatchObject([{ names: ['src/rope.ts#coilRope'] }]);
      expect(meta.text).toContain('[names: src/rope.ts#coilRope]');
    });

    it.each([...ERAS, 'bridge' as const])('serves documents as resources to a %s', async (era) => {
      const { url } = portolan();
      const { secret } = await portolan().ok<{ secret: string }>('POST', '/api/v1/tokens', {
        name: `reader ${era}`,
        source: 'harbour',
        scopes: ['read'],
      });
      const agent = await (era === 'bridge'
        ? connectBridge(scratchFolder(), { PORTOLAN_URL: url, PORTOLAN_TOKEN: secret })
        : connectAgent(era, `${url}/mcp`, secret));
      try {
        const first = await agent.resources();
        const second = await agent.resources(first.nextCursor);
        expect([first.resources.length, second.resources.length, second.nextCursor]).toEqual([
          100,
          5,
          undefined,
        ]);
        expect(first.resources).toContainEqual(
          expect.objectContaining({ uri: TUTORIAL_URI, title: 'Ropes', description: 'tutorial' }),
        );
        expect(await agent.resource(TUTORIAL_URI)).toBe(FILES[TUTORIAL].trimEnd());
        expect(await agent.resource(`${TUTORIAL_URI}#Ropes/In%20Python`)).toBe(
          '## In Python\n\n```py\ncoil(hawser)\n```',
        );
        await expect(agent.resource('portolan://harbour/coilRope')).rejects.toThrow('has no file');
        await expect(agent.resource('portolan://kept/README.md')).rejects.toThrow(/source/i);
        await expect(agent.resource('https://example.com/a')).rejects.toThrow('A resource is portolan://');
      } finally {
        await agent.close();
      }
    });
  });
}
