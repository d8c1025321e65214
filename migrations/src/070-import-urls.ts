import type { MigrationStep } from './dialect.js';

export const importUrls: MigrationStep = async (db) => {
  await db.schema.alterTable('imports').addColumn('urls', 'text').execute();
};
