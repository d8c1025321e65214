import { required } from '@portolan/core';
import { freshNamespace, GitRepository } from '@portolan/testing';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import pg from 'pg';
import { ROOT, type Portolan } from '../support/index.js';

export type Dialect = 'sqlite' | 'postgres';

/** What an earlier release wrote: see fixtures/README.md. */
export class Release {
  constructor(private readonly commit: string) {}

  path(name: string): string {
    return join(ROOT, 'e2e/upgrade/fixtures', this.commit, name);
  }

  get secretKey(): string {
    return execFileSync('tar', ['-xzOf', this.path('data-folder.tar.gz'), './secret.key']).toString();
  }

  tokens(dialect: Dialect): { reviewer: string; visitor: string } {
    return JSON.parse(readFileSync(this.path(`${dialect}.tokens.json`), 'utf8')) as ReturnType<
      Release['tokens']
    >;
  }

  repository(): GitRepository {
    const repository = new GitRepository();
    repository.git('fetch', '--update-head-ok', this.path('shop.bundle'), 'refs/heads/*:refs/heads/*');
    repository.git('reset', '--hard');
    return repository;
  }

  /** Puts its data where an installation that has yet to start will find it. */
  async leaveDataFor({ profile, dataDir, env }: Portolan): Promise<void> {
    if (profile === 'embedded') {
      execFileSync('tar', ['-xzf', this.path('data-folder.tar.gz'), '-C', dataDir]);
      return;
    }
    const dump = gunzipSync(readFileSync(this.path('postgres.sql.gz'))).toString();
    // Runs that share the servers must not share an installation id.
    const id = required(/'installation', '"(\w+)"'/.exec(dump)?.[1], 'installation id');
    const client = new pg.Client(env.PORTOLAN_DATABASE_URL);
    await client.connect();
    await client.query(dump.replaceAll(id, freshNamespace())).finally(() => client.end());
  }
}
