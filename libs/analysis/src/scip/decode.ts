import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import { messageOf, PortolanError } from '@portolan/core';
import { posix } from 'node:path';
import { ScipBudget } from './scip-budget.js';
import type { ScipDocument, ScipIndex } from './scip-index.js';

/** The longest that scip.proto allows a range. */
const RANGE_NUMBERS = 4;
/** Far above any real path or symbol. */
const MAX_TEXT_BYTES = 2 ** 20;
const UTF8 = new TextDecoder();

/** By field number, as scip.proto gives them. */
type Fields = Record<number, ((reader: BinaryReader, type: WireType) => unknown) | undefined>;

/** Reads a SCIP index whose paths are relative to the folder `root` of the repository. */
export function decodeScip(bytes: Uint8Array, root = ''): ScipIndex {
  const tool: string[] = [];
  const documents = new Map<string, ScipDocument>();
  const budget = new ScipBudget();
  const toolInfo: Fields = { 1: (it) => (tool[0] = it.string()), 2: (it) => (tool[1] = it.string()) };
  try {
    read(bytes, {
      1: (metadata) => read(metadata.bytes(), { 2: (it) => read(it.bytes(), toolInfo) }),
      2(reader) {
        const document = documentIn(reader.bytes(), budget);
        const path = posix.join(root, document.path).replaceAll('\\', '/');
        budget.spendOnPath(path);
        // A file that several projects compile is listed by each.
        if (document.path !== '' && !documents.get(path)?.occurrences.length)
          documents.set(path, { ...document, path });
      },
    });
  } catch (cause) {
    if (cause instanceof PortolanError) throw cause;
    throw new PortolanError(
      'bad_request',
      `This is not a SCIP index, or it is cut short (${messageOf(cause)}). Send the index.scip that an indexer wrote.`,
      { cause },
    );
  }
  if (documents.size === 0) throw new PortolanError('bad_request', 'The SCIP index has no documents.');
  const name = tool
    .join(' ')
    .replace(/\p{Cc}/gu, '')
    .trim()
    .slice(0, 100);
  return { tools: [name || 'an unnamed indexer'], documents: [...documents.values()] };
}

function documentIn(bytes: Uint8Array, budget: ScipBudget): ScipDocument {
  const document: ScipDocument = { path: '', encoding: 0, symbols: [], occurrences: [], implementations: [] };
  const indexes = new Map<string, number>();
  const indexOf = (symbol: string): number => {
    if (!indexes.has(symbol)) budget.spend(1, symbol.length);
    const index = indexes.get(symbol) ?? document.symbols.push(symbol) - 1;
    indexes.set(symbol, index);
    return index;
  };
  read(bytes, {
    1: (reader) => (document.path = reader.string()),
    2(reader) {
      const { range, symbol, roles } = occurrenceIn(reader.bytes());
      const [line = 0, start = 0, third = 0, fourth] = range;
      // A name lies on one line.
      if (symbol === '' || range.length < 3 || (fourth !== undefined && third !== line)) return;
      budget.spend(1);
      document.occurrences.push([line + 1, start, fourth ?? third, indexOf(symbol), roles]);
    },
    3(reader) {
      const { symbol, bases } = relationshipsIn(reader.bytes(), budget);
      for (const base of bases) document.implementations.push([indexOf(symbol), indexOf(base)]);
    },
    6: (reader) => (document.encoding = reader.int32()),
  });
  return document;
}

function occurrenceIn(bytes: Uint8Array): { range: number[]; symbol: string; roles: number } {
  const found = { range: [] as number[], symbol: '', roles: 0 };
  const typedRange = (length: number) => (reader: BinaryReader) => {
    const range = new Array<number>(length).fill(0);
    read(
      reader.bytes(),
      Object.fromEntries(range.map((_, at) => [at + 1, (it: BinaryReader) => (range[at] = it.int32())])),
    );
    found.range = range;
  };
  read(bytes, {
    1(reader, type) {
      const end = type === WireType.LengthDelimited ? reader.uint32() + reader.pos : reader.pos + 1;
      while (reader.pos < end)
        if (found.range.push(reader.int32()) > RANGE_NUMBERS) throw new RangeError('a range is too long');
    },
    2: (reader) => (found.symbol = reader.string()),
    3: (reader) => (found.roles = reader.int32()),
    8: typedRange(3),
    9: typedRange(4),
  });
  return found;
}

function relationshipsIn(bytes: Uint8Array, budget: ScipBudget): { symbol: string; bases: string[] } {
  const found = { symbol: '', bases: [] as string[] };
  read(bytes, {
    1: (reader) => (found.symbol = reader.string()),
    4(reader) {
      const related = { symbol: '', isImplementation: false };
      read(reader.bytes(), {
        1: (it) => (related.symbol = it.string()),
        3: (it) => (related.isImplementation = it.bool()),
      });
      if (!related.isImplementation) return;
      budget.spend(1, related.symbol.length);
      found.bases.push(related.symbol);
    },
  });
  return found;
}

function read(bytes: Uint8Array, fields: Fields): void {
  const reader = new BinaryReader(bytes, decodeName);
  while (reader.pos < reader.len) {
    const [number, type] = reader.tag();
    const field = fields[number];
    if (field) field(reader, type);
    else reader.skip(type, number);
  }
}

function decodeName(bytes: Uint8Array): string {
  if (bytes.length > MAX_TEXT_BYTES) throw new RangeError('a name is too long');
  return UTF8.decode(bytes);
}
