import {
  Inject,
  Injectable,
  type BeforeApplicationShutdown,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import {
  messageOf,
  PortolanError,
  requireScope,
  type FileEntry,
  type GraphIndex,
  type LanguageModel,
  type Reranker,
  type Snapshot,
  type TextIndex,
  type VectorIndex,
} from '@portolan/core';
import { endpointChat, endpointReranker } from '@portolan/models';
import { asOutage, CachedReader, StoredHistory } from '@portolan/record-store';
import {
  FilledGuard,
  GRAPH_INDEX,
  Runtime,
  startHeartbeat,
  Syncs,
  TEXT_INDEX,
  VECTOR_INDEX,
} from '@portolan/runtime';
import {
  DEFAULT_BUDGET,
  findTool,
  parseArguments,
  renderWithNotes,
  TOOLS,
  type ToolAnswer,
  type ToolCall,
  type ToolContext,
  type ToolReply,
} from '@portolan/tools';
import { CallerSources } from './caller-sources.js';
import { WholeFileTokens } from './whole-file-tokens.js';

/** How long `history` waits for commits that are still being read. */
const HISTORY_WAIT_SECONDS = 5;

/** Answers one tool call: validates it, gives the tool the caller's view of the stores, and fits the budget. */
@Injectable()
export class ToolRunner implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly reader: CachedReader;
  private readonly history: StoredHistory;
  private readonly wholeFiles: WholeFileTokens;
  private readonly reranker: Reranker | undefined;
  private readonly languageModel: LanguageModel | undefined;
  private stopHeartbeat: (() => Promise<void>) | undefined;

  constructor(
    @Inject(Runtime) private readonly runtime: Runtime,
    @Inject(Syncs) private readonly syncs: Syncs,
    @Inject(TEXT_INDEX) private readonly text: TextIndex,
    @Inject(VECTOR_INDEX) private readonly vectors: VectorIndex,
    @Inject(GRAPH_INDEX) private readonly graph: GraphIndex,
  ) {
    this.reader = new CachedReader(runtime.records);
    const waitSeconds = Math.min(HISTORY_WAIT_SECONDS, runtime.settings.indexWaitSeconds);
    this.history = new StoredHistory(runtime.records, waitSeconds * 1000);
    this.wholeFiles = new WholeFileTokens(this.reader);
    const { rerankUrl, rerankKey, llmUrl, llmKey } = runtime.settings;
    this.languageModel = llmUrl === undefined ? undefined : endpointChat(llmUrl, llmKey);
    this.reranker = rerankUrl === undefined ? undefined : endpointReranker(rerankUrl, rerankKey);
  }

  onApplicationBootstrap(): void {
    this.stopHeartbeat = startHeartbeat(this.runtime, 'query-router');
    // Loaded now, so that the first search need not wait for it.
    void this.runtime.embedding();
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.stopHeartbeat?.();
  }

  async call(call: ToolCall): Promise<ToolReply> {
    const { requestId, tool } = call;
    try {
      const answer = await this.answer(call);
      this.runtime.log.info(
        { requestId, tool, ms: answer.meta.ms, tokens: answer.meta.tokens },
        'Tool answered',
      );
      return answer;
    } catch (error) {
      const known = error instanceof PortolanError ? error : asOutage(error);
      if (known) return { error: { code: known.code, message: known.message } };
      this.runtime.log.error(
        { requestId, tool, error: messageOf(error), stack: error instanceof Error ? error.stack : undefined },
        'Tool failed',
      );
      return {
        error: {
          code: 'internal',
          message: `${tool} failed on the server. Its log has the cause under request ${requestId}.`,
        },
      };
    }
  }

  private async answer({
    tool: name,
    args: input,
    caller,
    layer,
    maxCharacters,
  }: ToolCall): Promise<ToolAnswer> {
    const started = performance.now();
    const tool = findTool(TOOLS, name);
    const { source: given, budget = DEFAULT_BUDGET, ...args } = parseArguments(tool, input);
    requireScope(caller, tool.scope?.(args) ?? 'read');

    const source = given?.trim() || undefined;
    const warnings = new Set<string>();
    const cited = new Map<number, Snapshot>();
    const replaced = new Map<number, FileEntry>();
    const warn = (message: string) => void warnings.add(message);
    const cite = (snapshot: Snapshot) => void cited.set(snapshot.id, snapshot);
    const sources = new CallerSources(this.runtime, this.syncs, caller, warn);
    if (layer !== undefined) await sources.useLayer(layer);
    const findSnapshots = async (): Promise<Snapshot[]> => {
      const found = source === undefined ? await sources.everything() : [await sources.snapshot(source)];
      if (found.length === 1) found.forEach(cite);
      return found;
    };
    let snapshots: Promise<Snapshot[]> | undefined;
    const filled = new FilledGuard(this.runtime);
    const context: ToolContext = {
      caller,
      source,
      budget,
      sources,
      snapshots: () => (snapshots ??= findSnapshots()),
      dependencies: async () => {
        const [own] = source === undefined ? [] : await context.snapshots();
        return own ? sources.dependenciesOf(own) : [];
      },
      reader: this.reader,
      notes: this.runtime.records.notes,
      text: filled.around('text', this.text, 'search'),
      vectors: filled.around('vectors', this.vectors, 'search'),
      graph: filled.around('graph', this.graph, 'traverse'),
      history: this.history,
      embedding: () => this.runtime.embedding(),
      reranker: this.reranker,
      languageModel: this.languageModel,
      generated: this.runtime.records.generated,
      cite,
      warn,
      replaces: (files) => files.forEach((file) => replaced.set(file.id, file)),
    };

    const result = await tool.run(args, context);
    await filled.confirm();
    // An answer that cites nothing says "not found", which a stale source may be the reason for.
    for (const [id, caveat] of sources.caveats) if (cited.has(id) || cited.size === 0) warn(caveat);
    const frame = { cited: [...cited.values()], warnings: [...warnings], budget, maxCharacters };
    const { text, json, tokens, truncated } = await renderWithNotes(tool, result, args, frame, context);
    const meta = {
      tokens,
      tokensSaved: Math.max(0, (await this.wholeFiles.of([...replaced.values()])) - tokens),
      truncated,
      warnings: frame.warnings,
      snapshots: frame.cited.map(({ source, ref, commit }) => ({ source: source.name, ref, commit })),
      ms: Math.round((performance.now() - started) * 10) / 10,
    };
    return { text, json, meta };
  }
}
