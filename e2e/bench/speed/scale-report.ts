import { PROFILES, type Profile } from '../../support/portolan.js';
import { duration, hardware, megabytes, table } from './page.js';
import { plot, type Chart } from './plot.js';

export interface Probe {
  syncMs: number;
  searchMs: number;
}

interface Measured {
  profile: Profile;
  indexMs: number;
  memory: number;
  /** Of the small source beside the rest. */
  other: Probe;
}

export interface Sized extends Measured {
  files: number;
  /** Megabytes of text. */
  input: number;
  disk: number | undefined;
  own: Probe;
}

export interface Counted extends Measured {
  sources: number;
  searchAllMs: number;
}

const PROBED = ['Small source: one-file sync', 'Small source: `search` p50'];
const probed = ({ syncMs, searchMs }: Probe) => [syncMs, searchMs].map(duration);

export function scaleTables(sized: readonly Sized[], counted: readonly Counted[]): string {
  return [
    table([
      [
        'Profile',
        'Files in one source',
        'Text',
        'Cold index',
        'Peak memory',
        'Disk',
        'One-file sync',
        '`search` p50',
        ...PROBED,
      ],
      ...sized.map((row) => [
        row.profile,
        row.files.toLocaleString('en'),
        megabytes(row.input),
        duration(row.indexMs),
        megabytes(row.memory),
        row.disk === undefined ? '' : megabytes(row.disk),
        ...probed(row.own),
        ...probed(row.other),
      ]),
    ]),
    table([
      ['Profile', 'Sources', 'Time to add them', 'Peak memory', '`search` of all, p50', ...PROBED],
      ...counted.map((row) => [
        row.profile,
        String(row.sources),
        row.indexMs === 0 ? '' : duration(row.indexMs),
        megabytes(row.memory),
        duration(row.searchAllMs),
        ...probed(row.other),
      ]),
    ]),
    '![Time, memory and latency against size](scale.svg)',
    hardware(),
  ].join('\n\n');
}

export function scaleChart(sized: readonly Sized[], counted: readonly Counted[]): string {
  const charts =
    <Row extends Measured>(rows: readonly Row[], xLabel: string, xOf: (row: Row) => number) =>
    (title: string, yOf: (row: Row) => number): Chart => ({
      title,
      xLabel,
      lines: PROFILES.map((name) => ({
        name,
        points: rows.filter((row) => row.profile === name).map((row) => [xOf(row), yOf(row)]),
      })),
    });
  const bySize = charts(sized, 'MB of text in one source', (row) => row.input);
  const byCount = charts(counted, 'sources', (row) => row.sources);
  return plot([
    bySize('Cold index, seconds', (row) => row.indexMs / 1000),
    bySize('Peak memory, MB', (row) => row.memory),
    bySize('One-file sync of it, ms', (row) => row.own.syncMs),
    bySize('Search of it, ms', (row) => row.own.searchMs),
    bySize('One-file sync of another source, ms', (row) => row.other.syncMs),
    bySize('Search of another source, ms', (row) => row.other.searchMs),
    byCount('Time to add, seconds', (row) => row.indexMs / 1000),
    byCount('One-file sync of one source, ms', (row) => row.other.syncMs),
    byCount('Search of one source, ms', (row) => row.other.searchMs),
  ]);
}
