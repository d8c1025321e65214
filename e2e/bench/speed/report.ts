import type { Profile } from '../../support/portolan.js';
import { CLIENTS } from './load.js';
import type { Latency } from './measure.js';
import { duration, hardware, megabytes, table } from './page.js';
import { PEER_VERSIONS, type PeerFigures } from './peers.js';
import type { ProfileFigures } from './profile.js';

/** A figure, its target, and whether it is met. */
type Cell = [figure: string, target: string, met: boolean];

const both = ({ p50, p95 }: Latency): string => `${duration(p50)}, ${duration(p95)}`;
const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;
const within = (ms: number, limit: number): Cell => [
  duration(ms),
  duration(limit).replace('.0', ''),
  ms <= limit,
];
/** Memory counts as flat when the last quarter ends within this of the second. */
const FLAT = 1.1;

export function report(
  { codegraph, semble, ripgrep }: PeerFigures,
  profiles: Record<Profile, ProfileFigures>,
): string {
  const row = (
    measure: string,
    peer: string,
    cell: (figures: ProfileFigures, pick: (embedded: number, team: number) => number) => Cell | undefined,
  ) => [
    measure,
    ...(['embedded', 'team'] as const).map((profile) => {
      const made = cell(profiles[profile], (embedded, team) => (profile === 'embedded' ? embedded : team));
      return made ? `${made[0]}${made[1] && ` (${made[2] ? '' : '**misses** '}${made[1]})`}` : '';
    }),
    peer,
  ];
  const rows = [
    ['Measure', 'Embedded (target)', 'Team (target)', 'Peer'],
    row(
      'Cold index, with vectors and graph',
      `CodeGraph ${duration(codegraph.indexMs)}; Semble, with no graph, ${duration(semble.indexMs)}`,
      ({ indexMs }, pick) => {
        const [ratio, limit] = [indexMs / codegraph.indexMs, pick(0.5, 1.5)];
        return [`${duration(indexMs)}, ${ratio.toFixed(2)} of CodeGraph`, String(limit), ratio <= limit];
      },
    ),
    row(
      'Peak memory; for a team, of the largest service',
      `CodeGraph ${megabytes(codegraph.memory)}`,
      ({ memory }, pick) => [
        megabytes(memory),
        megabytes(pick(codegraph.memory, 1024)),
        memory < pick(codegraph.memory, 1024),
      ],
    ),
    row('Disk', `CodeGraph ${megabytes(codegraph.disk)}`, ({ disk }) =>
      disk === undefined ? undefined : [megabytes(disk), megabytes(codegraph.disk), disk < codegraph.disk],
    ),
    row(
      'One-file commit until it is answered from',
      `CodeGraph ${duration(codegraph.syncMs)}`,
      ({ oneFileMs }, pick) => within(oneFileMs, pick(Math.min(500, codegraph.syncMs), 2000)),
    ),
    row('The same, with a changed signature in a module that many import', '', ({ signatureMs }, pick) =>
      within(signatureMs, pick(500, 2000)),
    ),
    row('Sync with no change', '', ({ noChangeMs }, pick) => within(noChangeMs, pick(50, 200))),
    row('A branch that differs in ten files: time, disk', '', ({ branch }, pick) => [
      `${percent(branch.time)}, ${percent(branch.disk)}`,
      `${pick(2, 5)}%`,
      Math.max(branch.time, branch.disk) < pick(0.02, 0.05),
    ]),
    row('A save until `portolan mcp` answers from it', '', ({ saveMs }) => within(saveMs, 1000)),
    row('1 MB of Markdown until it is searchable', '', ({ markdownMs }) => within(markdownMs, 1000)),
    row('`search`, small repository, p50', '', ({ searchSmall }, pick) =>
      within(searchSmall.p50, pick(4, 25)),
    ),
    row('`search`, p50', `Semble, in process, ${duration(semble.search.p50)}`, ({ searchLarge }, pick) =>
      within(searchLarge.p50, pick(semble.search.p50, 40)),
    ),
    row('`search`, p95', `Semble ${duration(semble.search.p95)}`, ({ searchLarge }, pick) =>
      within(searchLarge.p95, pick(30, 100)),
    ),
    row('`search` with cold caches, p50 and p95', '', ({ searchFirst }) => [both(searchFirst), '', true]),
    row('`read`, p95', '', ({ read }, pick) => within(read.p95, pick(10, 20))),
    row('`relations` at depth 3, p95', '', ({ relations }, pick) => within(relations.p95, pick(30, 60))),
    row('`context`, p95', '', ({ context }, pick) => within(context.p95, pick(100, 200))),
    row('Regex with a literal part, p50', `ripgrep ${duration(ripgrep.p50)}`, ({ regex }, pick) =>
      within(regex.p50, ripgrep.p50 * pick(1, 2)),
    ),
    row('`search` p95 while another source is indexed', '', ({ searchBusy, searchLarge }) => {
      const ratio = searchBusy.p95 / searchLarge.p95;
      return [`${duration(searchBusy.p95)}, ${ratio.toFixed(1)} times idle`, '3', ratio < 3];
    }),
    row(
      `${CLIENTS} MCP clients for ${profiles.embedded.load.seconds} s; memory by quarter`,
      '',
      ({ load: { calls, errors, memory } }) => [
        `${calls} calls, ${errors} errors; ${memory.map((size) => Math.round(size)).join(', ')} MB`,
        'no errors, flat',
        errors === 0 && (memory[3] ?? Infinity) < (memory[1] ?? 0) * FLAT,
      ],
    ),
  ];
  return `${table(rows)}\n\n${hardware()} Peers: CodeGraph ${PEER_VERSIONS.codegraph} and Semble ${PEER_VERSIONS.semble}.`;
}
