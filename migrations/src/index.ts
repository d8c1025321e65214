import type { Migration } from 'kysely/migration';
import { sources } from './001-sources.js';
import { files } from './002-files.js';
import { jobs } from './003-jobs.js';
import { users } from './004-users.js';
import { access } from './005-access.js';
import { notes } from './006-notes.js';
import { layers } from './007-layers.js';
import { upkeep } from './010-upkeep.js';
import { scip } from './020-scip.js';
import { history } from './030-history.js';
import { imports } from './050-imports.js';
import { libraries } from './040-libraries.js';
import { usedFiles } from './060-used-files.js';
import { importUrls } from './070-import-urls.js';
import { Columns, type DialectName, type MigrationStep } from './dialect.js';

export type { DialectName } from './dialect.js';

/** Run in name order. A released step never changes: add another. */
const STEPS: Record<string, MigrationStep> = {
  '001-sources': sources,
  '002-files': files,
  '003-jobs': jobs,
  '004-users': users,
  '005-access': access,
  '006-notes': notes,
  '007-layers': layers,
  '010-upkeep': upkeep,
  '020-scip': scip,
  '030-history': history,
  '040-libraries': libraries,
  '050-imports': imports,
  '060-used-files': usedFiles,
  '070-import-urls': importUrls,
};

export function migrationsFor(dialect: DialectName): Record<string, Migration> {
  const columns = new Columns(dialect);
  return Object.fromEntries(
    Object.entries(STEPS).map(([name, step]) => [name, { up: (db) => step(db, columns) }]),
  );
}
