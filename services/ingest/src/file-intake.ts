import {
  batchesOf,
  inRanges,
  mergeRanges,
  parserKeyFor,
  subtractRanges,
  toRanges,
  type IdRanges,
  type OriginEntry,
  type Revision,
  type RevisionChanges,
  type Snapshot,
  type Source,
} from '@portolan/core';
import {
  FILE_RULES_VERSION,
  fileRulesOf,
  languageOf,
  prepareFile,
  skipReasonFor,
  type EncodingGuess,
  type PreparedFile,
} from '@portolan/files';
import {
  PRIORITY,
  type FileRow,
  type NewFile,
  type NewJob,
  type RecordStore,
  type Run,
} from '@portolan/record-store';
import type { JobContext } from '@portolan/runtime';

/** One batch is one job: small enough to share among replicas, and to write without stalling others. */
const BATCH = { files: 100, characters: 1_000_000 };
/** Runs this small go ahead of bulk indexing. */
const INTERACTIVE_FILES = 50;

/** Finds or makes the file version for each entry of a revision, reading only those that it has not seen. */
export class FileIntake {
  /** By path: the files read whose code page is in doubt. */
  readonly guesses = new Map<string, Required<EncodingGuess>>();
  private readonly kept: FileRow[] = [];
  private readonly added: number[] = [];
  private readonly restamped: { id: number; originVersion: string }[] = [];
  private known = new Map<string, FileRow[]>();
  private pending: NewFile[] = [];
  private pendingCharacters = 0;
  private filesToParse = 0;
  private priority: number = PRIORITY.interactive;

  constructor(
    private readonly records: RecordStore,
    private readonly source: Source,
    private readonly run: Run,
    private readonly context: JobContext,
  ) {}

  /** Returns the ids of the revision's file versions. */
  async take(revision: Revision, current: Snapshot | undefined): Promise<IdRanges> {
    return this.takeChanges(revision, { entries: await revision.list(), removed: [] }, [], current);
  }

  /** The same for a revision that has the files of `baseIds`, but for some changes. */
  async takeChanges(
    revision: Pick<Revision, 'read'>,
    { entries, removed }: RevisionChanges,
    baseIds: IdRanges,
    current: Snapshot | undefined,
  ): Promise<IdRanges> {
    const paths = [...entries.map(({ path }) => path), ...removed];
    const versions = await this.records.files.versionsOf(this.source.id, paths);
    this.known = Map.groupBy(versions, (row) => row.path);
    const unread = entries.filter((entry) => !this.placeUnread(entry));
    if (unread.length > INTERACTIVE_FILES) this.priority = PRIORITY.bulk;
    await this.records.runs.setTotal(this.run, unread.length);

    for await (const { entry, bytes, problem } of revision.read(unread)) {
      this.context.signal.throwIfAborted();
      const prepared = bytes
        ? prepareFile(entry.path, bytes, fileRulesOf(this.source))
        : { skipReason: problem ?? 'unreadable' };
      const guess = 'guess' in prepared && prepared.guess;
      if (guess) this.guesses.set(entry.path, guess);
      // Without a stamp, the next sync reads it again: to try once more, or to repeat its warning.
      this.place(entry, prepared, bytes && !guess ? this.stampOf(entry) : '');
      if (this.pending.length >= BATCH.files || this.pendingCharacters >= BATCH.characters)
        await this.flush();
    }
    await this.flush();
    await this.finishLeftovers(current);
    await this.records.files.setOriginVersions(this.restamped);
    await this.records.runs.setTotal(this.run, this.filesToParse);
    const untouched = subtractRanges(baseIds, toRanges(versions.map((row) => row.id)));
    return mergeRanges([untouched, toRanges([...this.kept.map((row) => row.id), ...this.added])]);
  }

  /** True when the entry could be placed without reading it. */
  private placeUnread(entry: OriginEntry): boolean {
    const skipReason = entry.skipReason ?? skipReasonFor(entry.path, entry.bytes, fileRulesOf(this.source));
    if (skipReason !== undefined) {
      this.place(entry, { skipReason }, '');
      return true;
    }
    const stamp = this.stampOf(entry);
    const row = this.versionsOf(entry).find((version) => version.originVersion === stamp);
    if (row) this.kept.push(row);
    return row !== undefined;
  }

  private place(entry: OriginEntry, prepared: PreparedFile, originVersion: string): void {
    const skipped = 'skipReason' in prepared;
    const row = this.versionsOf(entry).find((version) =>
      skipped ? version.skipReason === prepared.skipReason : version.contentHash === prepared.contentHash,
    );
    if (row) {
      this.kept.push(row);
      if (row.originVersion !== originVersion) this.restamped.push({ id: row.id, originVersion });
      return;
    }
    const language = languageOf(entry.path);
    const file = {
      sourceId: this.source.id,
      path: entry.path,
      language,
      parserKey: this.parserKeyOf(entry),
      originVersion,
    };
    if (skipped) {
      this.pending.push({ ...file, ...prepared, contentHash: '', bytes: entry.bytes });
    } else {
      this.pending.push({ ...file, ...prepared, bytes: Buffer.byteLength(prepared.text) });
      this.pendingCharacters += prepared.text.length;
    }
  }

  private async flush(): Promise<void> {
    if (this.pending.length === 0) return;
    const rows = await this.records.files.add(this.pending);
    this.pending = [];
    this.pendingCharacters = 0;
    for (const row of rows) this.added.push(row.id);
    await this.spawn('parse', rows);
  }

  /** An earlier run, or an earlier attempt at this one, may have stored files and stopped short of indexing them. */
  private async finishLeftovers(current: Snapshot | undefined): Promise<void> {
    await this.spawn(
      'parse',
      this.kept.filter((row) => !row.parsed),
    );
    const model = (await this.records.meta.get('embedding'))?.id;
    if (model === undefined) return;
    // Published files get a new model's vectors in the background; no sync waits for that.
    const unpublished = this.kept.filter((row) => !current || !inRanges(current.fileIds, row.id));
    await this.spawn(
      'embed',
      unpublished.filter((row) => row.parsed && row.vectorModel !== model),
    );
  }

  private async spawn(name: 'parse' | 'embed', rows: readonly FileRow[]): Promise<void> {
    const ids = rows.filter((row) => row.skipReason === null).map((row) => row.id);
    if (ids.length === 0) return;
    if (name === 'parse') this.filesToParse += ids.length;
    const jobs = batchesOf(ids, BATCH.files).map((fileIds): NewJob => ({
      name,
      payload: { fileIds },
      priority: this.priority,
    }));
    await this.context.spawn(jobs);
  }

  private versionsOf(entry: OriginEntry): FileRow[] {
    const parserKey = this.parserKeyOf(entry);
    return (this.known.get(entry.path) ?? []).filter((row) => row.parserKey === parserKey);
  }

  private parserKeyOf(entry: OriginEntry): string {
    return parserKeyFor(languageOf(entry.path), this.source.options);
  }

  private stampOf(entry: OriginEntry): string {
    return `${FILE_RULES_VERSION}:${this.source.options.maxFileBytes ?? ''}:${entry.version}`;
  }
}
