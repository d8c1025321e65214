import { packJson, selectorIn, unpackJson, type FileFacts, type Outline } from '@portolan/core';
import { parseDocument, plainOutline } from '@portolan/documents';
import { CodeParser, isCodeLanguage } from '@portolan/languages';
import { textChunks } from '@portolan/ranking';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { UNOPTIMISED_LANGUAGES, withOptimiserPaused } from './optimiser-pause.js';
import type { ParseResult, ParseTask } from './parse-task.js';
import { serveTasks } from './thread-pool.js';

const parser = new CodeParser((name) => readFile(join(import.meta.dirname, 'grammars', name)));

serveTasks(async (message): Promise<ParseResult> => {
  const task = message as ParseTask;
  if (task.cachedOutline) return summary(task, unpackJson(task.cachedOutline) as Outline);
  const { outline, code } = await factsOf(task);
  return {
    ...summary(task, outline),
    facts: { outline: packJson(outline), code: code ? packJson(code) : null },
  };
});

async function factsOf({ language, parserKey, text, failure }: ParseTask): Promise<FileFacts> {
  if (failure !== undefined)
    return { outline: plainOutline(language, text, [`not parsed (${failure}); searchable by lines only`]) };
  if (UNOPTIMISED_LANGUAGES.has(language)) return withOptimiserPaused(() => parser.parse(language, text));
  if (isCodeLanguage(language)) return parser.parse(language, text);
  return { outline: await parseDocument(language, text, { selector: selectorIn(parserKey) }) };
}

function summary({ path, text, onlyFacts }: ParseTask, outline: Outline): ParseResult {
  return {
    symbolNames: outline.symbols.map((symbol) => symbol.name),
    chunkCount: outline.chunks.length,
    problem: outline.problems[0],
    terms: onlyFacts ? new Int32Array() : textChunks(path, text, outline),
  };
}
