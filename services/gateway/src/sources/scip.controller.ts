import { Controller, Inject, Param, Query, Req, Res } from '@nestjs/common';
import { decodeScip } from '@portolan/analysis';
import { PortolanError, type Caller, type Source } from '@portolan/core';
import { RecordStore } from '@portolan/record-store';
import { failureOf, Syncs } from '@portolan/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { CurrentCaller, Route, validated, whenClosed } from '../http/route.js';
import { bufferUpload } from '../http/upload.js';
import { SCIP_USE } from './source.schemas.js';

const MAX_INDEX_BYTES = 256 * 2 ** 20;

const UPLOAD = z.strictObject({
  commit: z
    .string()
    .regex(/^(?:[0-9a-f]{40}|[0-9a-f]{64})$/i, { error: 'must be a full commit id' })
    .describe('The commit that was indexed.'),
  root: z.string().max(4096).optional().describe('The folder of the repository in which the indexer ran.'),
  wait: z.stringbool().optional().describe('Answer once the edges are published, if the commit is indexed.'),
});

const RECEIPT = z.object({
  name: z.string(),
  commit: z.string(),
  documents: z.int(),
  jobIds: z.array(z.int()).describe('The runs that apply it. Empty if the commit is not indexed yet.'),
  scip: SCIP_USE.nullable().describe('What was applied, after `wait`.'),
});

@Controller()
export class ScipController {
  constructor(
    @Inject(RecordStore) private readonly records: RecordStore,
    @Inject(Syncs) private readonly syncs: Syncs,
  ) {}

  @Route({
    method: 'POST',
    path: '/api/v1/sources/:name/scip',
    access: 'sync',
    summary: "Upload the SCIP index in the body, whose edges replace Portolan's own for one commit",
    query: UPLOAD,
    raw: 'stream',
    response: RECEIPT,
    accepted: RECEIPT,
  })
  async upload(
    @CurrentCaller() caller: Caller,
    @Param('name') name: string,
    @Query(validated(UPLOAD)) { root, wait, ...query }: z.output<typeof UPLOAD>,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<z.output<typeof RECEIPT>> {
    const source = await this.records.sources.named(caller, name);
    if (source.kind !== 'git')
      throw new PortolanError(
        'bad_request',
        `${source.name} is a ${source.kind}. A SCIP index belongs to a commit of a git repository.`,
      );
    const commit = query.commit.toLowerCase();
    const index = decodeScip(await bufferUpload(request, MAX_INDEX_BYTES), root?.replace(/^\/+/, ''));
    // Stored first: a run that has not found this commit yet will then find the index.
    await this.records.scip.add(source.id, commit, index);
    const jobIds: number[] = [];
    for (const ref of await this.refsAt(source, commit)) jobIds.push(await this.syncs.start(source, ref));

    const receipt = { name: source.name, commit, documents: index.documents.length, jobIds };
    if (!wait || jobIds.length === 0) {
      void reply.status(202);
      return { ...receipt, scip: null };
    }
    const job = await this.syncs.wait(jobIds, { signal: whenClosed(reply) });
    if (job.state === 'failed') throw failureOf(job);
    return {
      ...receipt,
      scip: (await this.records.snapshots.find(source, commit))?.snapshot?.stats.scip ?? null,
    };
  }

  /** The commit itself comes last, as a branch may have moved on by the time that it is fetched. */
  private async refsAt(source: Source, commit: string): Promise<string[]> {
    const refs = await this.records.snapshots.refs([source]);
    const names = refs
      .filter(({ snapshot, pendingCommit }) => snapshot?.commit === commit || pendingCommit === commit)
      .map((ref) => ref.name);
    const isIndexed =
      names.length > 0 || (await this.records.snapshots.find(source, commit))?.snapshot !== undefined;
    return isIndexed ? [...new Set([...names, commit])] : [];
  }
}
