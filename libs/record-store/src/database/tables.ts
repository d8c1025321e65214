import type { QueueName, RunState, SourceKind } from '@portolan/core';
import type { Generated } from 'kysely';
import type { AccessTables } from '../access/tables.js';
import type { HistoryTables } from '../history/tables.js';
import type { SharingTables } from '../sharing/tables.js';
import type { TeamTables } from '../team/tables.js';
import type { ScipTables } from '../scip/tables.js';
import type { LibraryTables } from '../libraries/tables.js';
import type { UpkeepTables } from '../upkeep/tables.js';

/** Text columns marked JSON hold serialised values. Flags are 0 or 1, and times are epoch milliseconds. */
export interface Tables
  extends LibraryTables, ScipTables, TeamTables, SharingTables, HistoryTables, AccessTables, UpkeepTables {
  meta: { key: string; value: string };
  sources: {
    id: Generated<number>;
    name: string;
    /** The name in lower case; null once removed, which frees the name. */
    name_key: string | null;
    kind: SourceKind;
    location: string;
    default_ref: string;
    /** JSON */
    options: string;
    /** Sealed by `SecretBox`. */
    credential: string | null;
    created_at: number;
    removed_at: number | null;
    /** Readable only by admins and the groups in `grants`. */
    restricted: Generated<number>;
  };
  refs: {
    source_id: number;
    name: string;
    /** The branch that `HEAD` pointed at when last checked. */
    branch: string | null;
    snapshot_id: number | null;
    /** A newer commit that a run has found and not yet published. */
    pending_commit: string | null;
    /** Why the last run failed. */
    error: string | null;
    checked_at: number | null;
  };
  snapshots: {
    id: Generated<number>;
    source_id: number;
    ref: string;
    commit: string;
    /** A hash of the options and versions that shaped it. */
    recipe: string;
    resolver_version: number;
    /** JSON, as are the next, `stats` and `warnings`. */
    file_ids: string;
    link_ids: string;
    vector_model: string | null;
    stats: string;
    warnings: string;
    published_at: number;
    superseded_at: number | null;
  };
  blobs: { content_hash: string; data: Uint8Array };
  facts: { content_hash: string; parser_key: string; outline: Uint8Array; code: Uint8Array | null };
  /** A cache keyed by a hash of model and text; any row may be deleted. */
  embeddings: { key: string; source_id: number; data: Uint8Array; created_at: number };
  files: {
    id: Generated<number>;
    source_id: number;
    path: string;
    /** The origin's version that last gave this row, so that a sync need not read the file again. */
    origin_version: string;
    language: string;
    /** Empty for a skipped file. */
    content_hash: string;
    parser_key: string;
    bytes: number;
    skip_reason: string | null;
    /** Its facts, symbols and text index rows are written. */
    parsed: Generated<number>;
    symbol_count: Generated<number>;
    chunk_count: Generated<number>;
    problem: string | null;
    vector_model: string | null;
    /** Being collected: no run may take it up again. */
    dead: Generated<number>;
  };
  /** One row per file and distinct lower-case name. */
  symbols: { source_id: number; name_key: string; file_id: number; name: string };
  links: {
    id: Generated<number>;
    source_id: number;
    file_id: number;
    hash: string;
    resolved_calls: number;
    external_calls: number;
    unresolved_calls: number;
    /** Its edges are in the graph index. */
    projected: Generated<number>;
    dead: Generated<number>;
    /** Packed apart from `data`, so that each can be read without the others. */
    published: Uint8Array | null;
    lookups: Uint8Array;
    data: Uint8Array;
    /** The paths that `data` leads to, as JSON, so that ranking need not decode it. Older rows lack it. */
    used_files: string | null;
  };
  runs: {
    id: Generated<number>;
    source_id: number;
    ref: string;
    /** Runs of one source and lane go one at a time. */
    lane: string;
    state: RunState;
    /** JSON: the snapshot in the making. */
    draft: string | null;
    commit: string | null;
    total_files: Generated<number>;
    error: string | null;
    created_at: number;
    finished_at: number | null;
  };
  jobs: {
    id: Generated<number>;
    run_id: number | null;
    queue: QueueName;
    name: string;
    /** While a job with this key is open, no other is added. */
    key: string | null;
    /** JSON */
    payload: string;
    /** The number of files, for progress. */
    size: number;
    priority: number;
    state: 'waiting' | 'running' | 'done' | 'failed' | 'dropped';
    /** Also the claim: only the worker of the latest attempt may finish the job. */
    attempts: Generated<number>;
    /** When a waiting job may start, or a running one's lease ends. */
    due_at: number;
    error: string | null;
    created_at: number;
    finished_at: number | null;
  };
  heartbeats: { instance: string; service: string; started_at: number; expires_at: number };
}
