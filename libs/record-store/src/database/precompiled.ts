import { sql, type Compilable, type RawBuilder } from 'kysely';
import { inBatches, type Queries } from './database.js';

/** Stands in a query for a value that each run supplies. */
export type Slots<Values> = <Name extends keyof Values>(name: Name) => RawBuilder<Values[Name]>;

class Slot {
  constructor(readonly name: PropertyKey) {}
}

/** For the few queries that every tool call makes: building one takes longer than SQLite takes to answer it. */
export function precompiled<Values, Row>(
  db: Queries,
  build: (slot: Slots<Values>) => Compilable<Row>,
): (values: Values) => Promise<Row[]> {
  const query = build((name) => sql.val(new Slot(name)).$castTo()).compile();
  return async (values) => {
    const parameters = query.parameters.map((given) =>
      given instanceof Slot ? values[given.name as keyof Values] : given,
    );
    return (await db.executeQuery<Row>({ ...query, parameters })).rows;
  };
}

/** A query over any number of sources, precompiled for the usual case of one. */
export function bySources<Row>(
  db: Queries,
  build: (ids: (number | RawBuilder<number>)[]) => Compilable<Row>,
): (sourceIds: readonly number[]) => Promise<Row[]> {
  const ofOne = precompiled(db, (slot: Slots<{ id: number }>) => build([slot('id')]));
  return (sourceIds) =>
    sourceIds.length === 1
      ? ofOne({ id: sourceIds[0] ?? 0 })
      : inBatches(sourceIds, async (ids) => (await db.executeQuery(build(ids))).rows);
}
