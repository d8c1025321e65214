import { messageOf } from '@portolan/core';
import type { Snapshot } from '@portolan/core';
import { parseQuery, pathScorer, sidelines, weighTerms } from '@portolan/ranking';
import type { Query, WeightedTerm } from '@portolan/ranking';
import type { ToolContext } from '../../framework/context.js';
import { repeatedBuilds } from '../../targets/builds.js';
import { rolePath } from '../../targets/file-roles.js';
import { filesInOrder, openScope, type Scope, type SearchFilters } from '../scope.js';
import { Candidates, type Candidate } from './candidates.js';
import { addGraphEvidence } from './graph-evidence.js';
import { addKeywordEvidence, searchKeywords } from './keyword-evidence.js';
import { withinListings } from './listings.js';
import { addLiteralEvidence, addSymbolEvidence } from './name-evidence.js';
import { bestPassages, type RankedHit } from './passages.js';
import { rerank, RERANKED } from './rerank.js';
import { addVectorEvidence, searchVectors } from './vector-evidence.js';

/** How many leading files are checked for the query as a phrase. */
const INSPECTED = 12;
const MAX_FILES = 1000;
/** For text that may not have been meant literally: a phrase without quotes, or a hyphenated word. */
const WEAK_EXACT = 0.15;
/** How far a dependency's file sinks, so that it passes the source's own code only by fitting clearly better. */
const DEPENDENCY_SIDELINE = 0.8;

export interface RetrievalRequest extends SearchFilters {
  query: string;
  limit: number;
  /** Those of the call by default. */
  snapshots?: readonly Snapshot[];
}

/** Something is always nearest, so these tell whether anything really fits. Shares run from 0 to 1. */
export interface Fit {
  /** The share of the query's words, weighted by rarity, that occur anywhere. Unset if the text index is down. */
  known: number | undefined;
  unknownWords: string[];
  /** The largest such share within one chunk. */
  coverage: number;
  /** The best cosine. Unset without vectors. */
  similarity: number | undefined;
}

export interface Retrieval {
  hits: RankedHit[];
  fit: Fit;
}

/** Hybrid search. A path that is down adds a warning, and the others answer. */
export async function retrieve(context: ToolContext, request: RetrievalRequest): Promise<Retrieval> {
  const scope = await openScope(
    context,
    request.snapshots ?? (await context.snapshots()),
    request,
    request.snapshots ? [] : await context.dependencies(),
  );
  const query = parseQuery(request.query);
  const without = (message: string) => (error: unknown) => {
    context.warn(`${message} (${messageOf(error)}).`);
    return undefined;
  };
  const [matches, nearest] = await Promise.all([
    searchKeywords(context, scope, query, Math.min(request.limit, MAX_FILES)).catch(
      without('Keyword matches are missing: the text index is unavailable'),
    ),
    searchVectors(context, scope, query).catch(without('Search is keyword-only: vectors are unavailable')),
  ]);

  const candidates = new Candidates();
  const terms = matches
    ? await addKeywordEvidence(context, scope, query, matches, candidates)
    : await addEvidenceWithoutKeywords(context, scope, query, candidates);
  await addVectorEvidence(context, scope, nearest ?? [], candidates);
  const isDefined =
    query.name !== undefined && (await addSymbolEvidence(context, scope, query.name, candidates));
  // A qualified name asks for its definition, where it is seldom written out in full.
  if (query.literal !== undefined && !(isDefined && query.name?.length !== 1)) {
    const isProse = /^\p{L}+(-\p{L}+)+$/u.test(query.text);
    await addLiteralEvidence(context, scope, query.literal, isProse ? WEAK_EXACT : 1, candidates);
  }
  addFileEvidence(scope, query, terms, candidates.all());
  await addGraphEvidence(context.reader, candidates.ranked()).catch(without('Ranking lacks the call graph'));
  await addPhraseEvidence(context, query.text, candidates.ranked().slice(0, INSPECTED));

  const ranked = scope.listings
    ? await withinListings(context, scope, candidates.ranked())
    : candidates.ranked();
  const { reranker } = context;
  const count = Math.max(request.limit, reranker ? RERANKED : 0);
  const passages = await bestPassages(context, ranked, { query, terms, kind: scope.kind, count });
  const reranked =
    reranker && (await rerank(reranker, query.text, passages).catch(without('Hits are not reranked')));
  const hits = (reranked ?? passages).slice(0, request.limit);
  const unknown = matches ? terms.filter((term) => term.role === 'word' && term.frequency === 0) : [];
  const fit = {
    known: matches && Math.max(0, 1 - unknown.reduce((sum, term) => sum + term.share, 0)),
    unknownWords: unknown.map((term) => term.text),
    coverage: Math.max(0, ...ranked.map((candidate) => candidate.signals.coverage ?? 0)),
    similarity: nearest?.[0]?.score,
  };
  return { hits, fit };
}

/** With the text index down, the record store can still match names and paths. */
async function addEvidenceWithoutKeywords(
  context: ToolContext,
  scope: Scope,
  query: Query,
  candidates: Candidates,
): Promise<WeightedTerm[]> {
  const terms = weighTerms(query, { fileCount: 1, frequencies: [] });
  if (!query.name)
    for (const word of query.text.match(/[\p{L}\p{N}_]{4,}/gu)?.slice(0, 8) ?? [])
      await addSymbolEvidence(context, scope, [word], candidates);
  // A word of a sentence is weaker evidence than a name asked for alone.
  for (const { signals } of candidates.all()) if (signals.symbol) signals.symbol /= 4;
  if (!scope.kind) {
    const pathSignals = pathScorer(terms);
    for (const scoped of await filesInOrder(context, scope))
      if (pathSignals(scoped.file.path).fileName > 0) candidates.for(scoped);
  }
  return terms;
}

function addFileEvidence(
  scope: Scope,
  query: Query,
  terms: readonly WeightedTerm[],
  candidates: readonly Candidate[],
): void {
  const pathSignals = pathScorer(terms);
  const sideline = sidelines(query);
  const repeated = repeatedBuilds(candidates);
  for (const candidate of candidates) {
    const { snapshot, file, signals } = candidate;
    Object.assign(signals, pathSignals(file.path));
    // One word of a longer name still asks for the definition.
    if (query.name) signals.symbol ??= 0.25 * (signals.names ?? 0);
    signals.sideline =
      (repeated.has(candidate) ? 1 : sideline(rolePath(snapshot, file.path))) +
      (scope.dependencies.has(snapshot) ? DEPENDENCY_SIDELINE : 0);
    signals.size = Math.min(1, Math.log1p(file.bytes / 1000) / 5);
  }
}

/** A long phrase that stands in a file word for word is most likely a message copied from it. */
async function addPhraseEvidence(
  context: ToolContext,
  phrase: string,
  leaders: readonly Candidate[],
): Promise<void> {
  if (phrase.split(/\s+/).length < 4) return;
  const texts = await context.reader.texts(leaders.map((leader) => leader.file));
  leaders.forEach(({ signals }, at) => {
    if (texts[at]?.includes(phrase)) signals.exact ??= WEAK_EXACT;
  });
}
