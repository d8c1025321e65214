import {
  PortolanError,
  type Caller,
  type Source,
  type SourceCredential,
  type SourceOptions,
} from '@portolan/core';
import type { Selectable } from 'kysely';
import { sourceLock, type Database, type Queries } from '../database/database.js';
import { precompiled, type Slots } from '../database/precompiled.js';
import type { SecretBox } from '../database/secret-box.js';
import type { Tables } from '../database/tables.js';
import { cancelRuns } from '../runs/transitions.js';

export type NewSource = Omit<Source, 'id'> & { credential?: SourceCredential };
export type SourceChanges = Partial<Omit<Source, 'id' | 'name'>> & { credential?: SourceCredential | null };

const BY_NAME = new Intl.Collator('en');

export class Sources {
  /** By the conditions that apply. */
  private readonly readable = new Map<string, ReturnType<typeof readableQuery>>();

  constructor(
    private readonly database: Database,
    private readonly secrets: SecretBox,
  ) {}

  /** The one place that decides what a caller may see. In name order. */
  async readableBy({ role, userId, onlySourceId }: Caller, name?: string): Promise<Source[]> {
    const conditions = {
      byName: name !== undefined,
      byId: onlySourceId !== undefined,
      // Only an admin can tie a CI user's token to a source, which is as good as a grant.
      byGrant: role === 'member' || (role === 'ci' && onlySourceId === undefined),
    };
    const key = Object.values(conditions).join();
    const query = this.readable.get(key) ?? readableQuery(this.database.db, conditions);
    this.readable.set(key, query);
    const rows = await query({ nameKey: name?.toLowerCase() ?? '', id: onlySourceId ?? 0, userId });
    return rows.map(toSource).sort((a, b) => BY_NAME.compare(a.name, b.name));
  }

  /** A source that the caller may not read is reported exactly as one that does not exist. */
  async named(caller: Caller, name: string): Promise<Source> {
    const [source] = await this.readableBy(caller, name);
    if (source) return source;
    const names = (await this.readableBy(caller)).map((known) => known.name);
    const known =
      names.length === 0
        ? 'There are no sources yet.'
        : `Sources: ${names.slice(0, 20).join(', ')}${names.length > 20 ? ', …' : ''}.`;
    throw new PortolanError('not_found', `Unknown source ${JSON.stringify(name)}. ${known}`);
  }

  /** For workers, which act for no caller. */
  async unscopedAll(): Promise<Source[]> {
    return (await live(this.database.db).orderBy('id').execute()).map(toSource);
  }

  async unscopedById(id: number): Promise<Source | undefined> {
    const row = await live(this.database.db).where('id', '=', id).executeTakeFirst();
    return row && toSource(row);
  }

  async credential(id: number): Promise<SourceCredential | undefined> {
    const row = await this.database.db
      .selectFrom('sources')
      .select('credential')
      .where('id', '=', id)
      .executeTakeFirst();
    return row?.credential ? (JSON.parse(this.secrets.open(row.credential)) as SourceCredential) : undefined;
  }

  /** A `restricted` source is hidden from its first moment; grant it to groups afterwards. */
  async add(source: NewSource, restricted = false): Promise<Source> {
    const row = await this.database.db
      .insertInto('sources')
      .values({
        name: source.name,
        name_key: source.name.toLowerCase(),
        kind: source.kind,
        location: source.location,
        default_ref: source.defaultRef,
        options: JSON.stringify(source.options),
        credential: this.seal(source.credential ?? null),
        created_at: Date.now(),
        restricted: Number(restricted),
      })
      .onConflict((conflict) => conflict.column('name_key').doNothing())
      .returningAll()
      .executeTakeFirst();
    if (row) return toSource(row);
    throw new PortolanError(
      'conflict',
      `A source named ${JSON.stringify(source.name)} exists. Sync it, remove it, or pick another name.`,
    );
  }

  async update(id: number, changes: SourceChanges): Promise<Source> {
    const row = await this.database.db
      .updateTable('sources')
      .set({
        id,
        kind: changes.kind,
        location: changes.location,
        default_ref: changes.defaultRef,
        options: changes.options && JSON.stringify(changes.options),
        credential: changes.credential === undefined ? undefined : this.seal(changes.credential),
      })
      .where('id', '=', id)
      .returningAll()
      .executeTakeFirstOrThrow();
    return toSource(row);
  }

  /** Hides the source at once; collection deletes its data later. */
  async remove(id: number): Promise<void> {
    await this.database.locked(sourceLock(id), async (trx) => {
      await trx
        .updateTable('sources')
        .set({ name_key: null, credential: null, removed_at: Date.now() })
        .where('id', '=', id)
        .execute();
      await cancelRuns(trx, id, 'The source was removed.');
      await trx.deleteFrom('refs').where('source_id', '=', id).execute();
    });
  }

  private seal(credential: SourceCredential | null): string | null {
    return credential && this.secrets.seal(JSON.stringify(credential));
  }
}

function readableQuery(
  db: Queries,
  { byName, byId, byGrant }: Record<'byName' | 'byId' | 'byGrant', boolean>,
) {
  return precompiled(db, (slot: Slots<{ nameKey: string; id: number; userId: number }>) => {
    const granted = db
      .selectFrom('grants')
      .innerJoin('memberships', 'memberships.group_id', 'grants.group_id')
      .select('source_id')
      .where('user_id', '=', slot('userId'));
    let query = live(db);
    if (byName) query = query.where('name_key', '=', slot('nameKey'));
    if (byId) query = query.where('id', '=', slot('id'));
    return byGrant
      ? query.where((row) => row.or([row('restricted', '=', 0), row('id', 'in', granted)]))
      : query;
  });
}

function live(db: Queries) {
  return db.selectFrom('sources').selectAll().where('removed_at', 'is', null);
}

function toSource(row: Selectable<Tables['sources']>): Source {
  const options = JSON.parse(row.options) as SourceOptions;
  return {
    id: row.id,
    name: row.name,
    kind: row.kind,
    location: row.location,
    defaultRef: row.default_ref,
    options,
  };
}
