import { messageOf, PortolanError, required } from '@portolan/core';
import { encodingWarnings } from '@portolan/files';
import type { ConfigProblem } from '@portolan/documents';
import type { Api } from '../client/api.js';
import { followIndexing, type Started } from '../sources/follow-indexing.js';
import { readDeclarations, type Declared } from './declarations.js';
import { Variables } from './variables.js';

export interface ApplyOptions {
  dryRun?: boolean;
  prune?: boolean;
  /** Whether optional items are tried at all. */
  optional: boolean;
  wait: boolean;
}

export interface Outcome {
  name: string;
  action: 'add' | 'change' | 'retry' | 'keep' | 'remove' | 'skip' | 'fail';
  /** The names of the settings that differ. */
  changes?: string[];
  reason?: string;
}

export interface Applied {
  dryRun: boolean;
  /** The groups that were added. */
  groups: string[];
  items: Outcome[];
  /** Optional collections that could not be read, and files whose encoding is in doubt. */
  warnings: string[];
}

interface Answer {
  groups: string[];
  items: (Outcome & { started?: Started })[];
  problems: (ConfigProblem & { index: number; isLocation: boolean })[];
}

/** No value of a variable is in what this returns or throws. */
export async function applyFile(
  file: string,
  options: ApplyOptions,
  openApi: () => Promise<Api>,
): Promise<Applied> {
  const variables = new Variables(process.env);
  try {
    const { items, warnings, ...rest } = await apply(file, options, openApi, variables);
    const hidden = (text: string) => variables.hidden(text);
    return {
      ...rest,
      items: items.map((item) => ({ ...item, reason: item.reason && hidden(item.reason) })),
      warnings: warnings.map(hidden),
    };
  } catch (error) {
    throw new PortolanError(
      error instanceof PortolanError ? error.code : 'internal',
      variables.hidden(messageOf(error)),
    );
  }
}

async function apply(
  file: string,
  options: ApplyOptions,
  openApi: () => Promise<Api>,
  variables: Variables,
): Promise<Applied> {
  const { dryRun = false, prune = false } = options;
  const { groups, sources, unread, guesses } = await readDeclarations(file, variables);
  if (prune && unread.length > 0)
    throw new PortolanError(
      'bad_request',
      `--prune needs every collection, to know what to keep.\n${unread.join('\n')}`,
    );
  if (!options.optional) for (const source of sources) if (source.optional) source.skipped = 'it is optional';

  const api = await openApi();
  const send = async (isDry: boolean) => {
    const sent = sources.filter(({ skipped }) => skipped === undefined);
    const keep = sources.map(({ name }) => name);
    const answer = await api.post<Answer>('/api/v1/admin/apply', {
      groups,
      sources: sent.map(({ fields }) => fields),
      keep,
      prune,
      dryRun: isDry,
    });
    const faults = answer.problems.flatMap(({ index, path, message, isLocation }) => {
      const source = required(sent[index], 'source');
      if (!isLocation || !source.optional) return source.at(path, message);
      source.skipped = source.at(path, message);
      return [];
    });
    if (faults.length > 0)
      throw new PortolanError(
        'bad_request',
        `${[...new Set(faults)].slice(0, 20).join('\n')}\nNothing was changed.`,
      );
    return answer;
  };
  // The server changes nothing while any item has a problem, so optional ones with a bad location are dropped first.
  let answer = await send(dryRun);
  while (answer.problems.length > 0) answer = await send(dryRun);

  const items: Outcome[] = [];
  for (const source of sources) {
    const done = answer.items.find(({ name }) => name === source.name);
    items.push(
      done
        ? await settled(api, source, done, options.wait)
        : { name: source.name, action: 'skip', reason: source.skipped },
    );
  }
  return {
    dryRun,
    groups: answer.groups,
    items: [...items, ...answer.items.filter(({ action }) => action === 'remove')],
    warnings: [...unread, ...encodingWarnings(guesses)],
  };
}

async function settled(
  api: Api,
  source: Declared,
  { started, ...outcome }: Answer['items'][number],
  wait: boolean,
): Promise<Outcome> {
  try {
    if (started && wait) await followIndexing(api, started);
    return outcome;
  } catch (error) {
    if (!(error instanceof PortolanError) || error.code !== 'source_failed') throw error;
    return {
      name: source.name,
      action: source.optional ? 'skip' : 'fail',
      reason: source.at([], error.message),
    };
  }
}
