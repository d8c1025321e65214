import type { MigrationStep } from './dialect.js';

export const usedFiles: MigrationStep = async (db) => {
  await db.schema.alterTable('links').addColumn('used_files', 'text').execute();
};
