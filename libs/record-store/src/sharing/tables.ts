import type { Generated } from 'kysely';

export interface SharingTables {
  imports: {
    id: Generated<number>;
    /** Null until the whole file has been read and checked. */
    source_id: number | null;
    ref: string;
    commit: string;
    /** JSON */
    warnings: string;
    /** JSON: a site's pairs of path and URL. */
    urls: string | null;
    created_at: number;
  };
  import_files: {
    import_id: number;
    position: number;
    path: string;
    hash: string;
    bytes: number;
    skip_reason: string | null;
    data: Uint8Array | null;
  };
}
