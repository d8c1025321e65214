import { messageOf, PortolanError } from '@portolan/core';
import { conform, foldKey, isMapping, readConfig, type Config, type ConfigPath } from '@portolan/documents';
import { decodeFile, type EncodingGuess } from '@portolan/files';
import { readFile, realpath, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { z } from 'zod';
import { absoluteLocation, nameFor } from '../sources/locations.js';
import type { Variables } from './variables.js';

/** One source of the file, with what it takes from the collections around it. */
export interface Declared {
  name: string;
  /** As the route takes them. The server knows which keys there are. */
  fields: Record<string, unknown>;
  optional: boolean;
  /** Why an optional item is left out. */
  skipped?: string;
  /** The message after the file and line of a field, or of the item. */
  at(path: ConfigPath, message: string): string;
}

export interface Declarations {
  groups: string[];
  sources: Declared[];
  /** Optional collections that could not be read, so that their sources are not known. */
  unread: string[];
  /** By file: the code pages that are in doubt. */
  guesses: Map<string, Required<EncodingGuess>>;
}

interface Field {
  key: string;
  value: unknown;
  config: Config;
  path: ConfigPath;
  /** Where a relative path in it counts from. */
  folder: string;
}

interface Place extends Pick<Field, 'config' | 'folder'> {
  /** By folded key. */
  inherited: ReadonlyMap<string, Field>;
  optional: boolean;
  /** The files that include this one, and itself. */
  chain: readonly string[];
}

const MAX_FILE_BYTES = 2 ** 20;
const MAX_ITEMS = 5000;
const TOP = z.object({
  version: z.literal('1', { error: 'this release reads version 1' }).optional(),
  groups: z.array(z.string()).default([]),
  sources: z.array(z.unknown()),
});
const OWN = z.object({
  name: z.string().optional(),
  collection: z.string().optional(),
  file: z.string().optional(),
  sources: z.array(z.unknown()).optional(),
  optional: z.boolean().default(false),
});

/** Reads a `portolan.yaml` with all that it includes. Throws with the file and line of each fault. */
export async function readDeclarations(file: string, variables: Variables): Promise<Declarations> {
  const reader = new DeclarationReader(variables);
  await reader.readFile(file, await contentOf(file), { inherited: new Map(), optional: false, chain: [] });
  if (reader.problems.length > 0)
    throw new PortolanError('bad_request', [...new Set(reader.problems)].slice(0, 20).join('\n'));
  return reader.found;
}

class DeclarationReader {
  readonly found: Declarations = { groups: [], sources: [], unread: [], guesses: new Map() };
  readonly problems: string[] = [];
  private items = 0;

  constructor(private readonly variables: Variables) {}

  async readFile(
    file: string,
    { text, real, guess }: Content,
    outer: Omit<Place, 'config' | 'folder'>,
  ): Promise<void> {
    if (guess) this.found.guesses.set(file, guess);
    const config = await readConfig(file, text);
    const top = this.conformed(config, [], config.value, TOP);
    if (!top) return;
    const groups = this.variables.filled(top.groups, ['groups'], (path, message) =>
      this.complain(config, path, message),
    );
    this.found.groups.push(...(groups as string[]));
    const place = { ...outer, config, folder: dirname(file), chain: [...outer.chain, real] };
    for (const [at, item] of top.sources.entries()) await this.readItem(item, ['sources', at], place);
  }

  private async readItem(item: unknown, path: ConfigPath, place: Place): Promise<void> {
    const { config, folder } = place;
    if (++this.items > MAX_ITEMS) throw config.errorAt(path, `There are over ${MAX_ITEMS} items`);
    const mapping = typeof item === 'string' ? { location: item } : item;
    if (!isMapping(mapping)) {
      this.complain(config, path, 'An item is a location, or a mapping with location, sources or file');
      return;
    }
    const entries = Object.entries(mapping);
    const isOwn = ([key]: [string, unknown]) => foldKey(key) in OWN.shape;
    const own = this.conformed(config, path, Object.fromEntries(entries.filter(isOwn)), OWN);
    if (!own) return;

    const fields = new Map(place.inherited);
    for (const [key, value] of entries.filter((entry) => !isOwn(entry))) {
      if (fields.get(foldKey(key))?.path === path)
        this.complain(config, [...path, key], `${key} is given twice`);
      fields.set(foldKey(key), { key, value, config, path, folder });
    }
    const inner = { ...place, inherited: fields, optional: place.optional || own.optional };
    if (own.sources === undefined && own.file === undefined) {
      this.addSource(own.name, path, inner);
      return;
    }
    if (fields.has('location')) {
      this.complain(config, [...path, 'location'], 'A collection has no location; its sources do');
      return;
    }
    for (const [at, member] of (own.sources ?? []).entries())
      await this.readItem(member, [...path, 'sources', at], inner);
    if (own.file !== undefined) await this.include(own.file, [...path, 'file'], inner);
  }

  private async include(written: string, path: ConfigPath, place: Place): Promise<void> {
    let file = written.replaceAll('\\', '/');
    let content: Content;
    try {
      file = String(
        this.variables.filled(file, path, (_, message) => {
          throw new Error(message);
        }),
      );
      file = isAbsolute(file) ? file : join(place.folder, file);
      content = await contentOf(file);
    } catch (error) {
      (place.optional ? this.found.unread : this.problems).push(
        place.config.errorAt(path, messageOf(error)).message,
      );
      return;
    }
    if (place.chain.includes(content.real)) this.complain(place.config, path, `${file} includes itself`);
    else await this.readFile(file, content, place);
  }

  private addSource(
    givenName: string | undefined,
    path: ConfigPath,
    { config, inherited, optional }: Place,
  ): void {
    const at = ([key, ...rest]: ConfigPath, message: string) => {
      const field = inherited.get(foldKey(String(key)));
      return (
        field
          ? field.config.errorAt([...field.path, field.key, ...rest], message)
          : config.errorAt([...path, key ?? ''], message)
      ).message;
    };
    let skipped: string | undefined;
    const filled = (key: string, value: unknown) =>
      this.variables.filled(value, [key], (place, message, isUnset) => {
        if (isUnset && optional) skipped ??= at(place, message);
        else this.problems.push(at(place, message));
      });
    const fields = Object.fromEntries(
      inherited
        .entries()
        .map(([folded, { key, value }]) => [folded === 'location' ? folded : key, filled(key, value)]),
    );
    const written = inherited.get('location');
    if (typeof fields.location !== 'string' || !written) {
      this.problems.push(at(['location'], 'location is required, as text'));
      return;
    }

    const located = (typed: string) =>
      absoluteLocation(/^\.{1,2}\\/.test(typed) ? typed.replaceAll('\\', '/') : typed, written.folder);
    const location = located(fields.location);
    // A name is shown to everyone, and --prune goes by it.
    if (givenName === undefined && nameFor(located(String(written.value))) !== nameFor(location)) {
      this.problems.push(at([], 'name is required when the end of the location is a variable'));
      return;
    }
    const name = givenName?.trim().normalize() ?? nameFor(location);
    const namesake = this.found.sources.find((other) => other.name.toLowerCase() === name.toLowerCase());
    if (namesake)
      this.problems.push(at(['name'], `The name ${name} is taken (${namesake.at([], 'first used')})`));
    this.found.sources.push({ name, fields: { ...fields, name, location }, optional, skipped, at });
  }

  private conformed<Value>(
    config: Config,
    path: ConfigPath,
    value: unknown,
    schema: z.ZodType<Value>,
  ): Value | undefined {
    const result = conform(value, schema);
    if ('data' in result) return result.data;
    for (const problem of result.problems) this.complain(config, [...path, ...problem.path], problem.message);
    return undefined;
  }

  private complain(config: Config, path: ConfigPath, message: string): void {
    this.problems.push(config.errorAt(path, message).message);
  }
}

interface Content {
  text: string;
  real: string;
  guess?: Required<EncodingGuess>;
}

async function contentOf(file: string): Promise<Content> {
  try {
    if ((await stat(file)).size > MAX_FILE_BYTES) throw new Error('it is over 1 MB');
    const decoded = decodeFile(await readFile(file));
    if (!decoded) throw new Error('it is not text');
    return { ...decoded, real: await realpath(file).catch(() => file) };
  } catch (error) {
    throw new PortolanError('bad_request', `${file} cannot be read: ${messageOf(error)}`);
  }
}
