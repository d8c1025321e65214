import type { Key } from '../incremental/keys.js';

/** Deep enough for any real chain of values, and well within the stack. */
const MAX_DEPTH = 160;
const SHARED = -1;

/** A key that was read, or several other dependencies. */
export class Dependency {
  seenIn = 0;

  constructor(
    readonly content: Key | readonly Dependency[],
    /** The file that alone can change the key. It is resolved again whenever it changes, so it need not list it. */
    readonly owner?: string,
  ) {}
}

/** One remembered result. */
export class Cell<T> {
  value: T | undefined;
  /** The session or attempt in which it holds, or `SHARED`. */
  holdsIn = 0;
  isRunning = false;
  /** Its own computation asked for it. */
  headsCycle = false;
  height = 0;
  isInferred = false;
  dependency: Dependency | undefined;

  store(value: T): void {
    this.value = value;
  }
}

class Frame {
  reads: Dependency[] | undefined;
  height = 0;
  isInferred = false;
  sawCycle = false;
  /** It went without the result of a cell that was still running. */
  isPartial = false;
}

class TooDeep extends Error {}
const TOO_DEEP = new TooDeep();

/**
 * Remembers results together with what they read. A result that met a cycle depends on where the
 * cycle was entered, so it holds for one session (one file) only, and the depth limit counts a
 * remembered result at its full height. So no answer depends on what was asked in earlier sessions.
 */
export class Memo {
  private frame = new Frame();
  private depth = 0;
  private clock = 0;
  private current = 0;
  private currentAttempt = 0;
  private readonly keys = new Map<Key, Dependency>();

  session<T>(path: string, work: () => T): { result: T; keys: Key[] } {
    this.current = ++this.clock;
    this.currentAttempt = ++this.clock;
    const frame = (this.frame = new Frame());
    const result = work();
    const keys: Key[] = [];
    const pending = frame.reads ?? [];
    for (let next; (next = pending.pop());) {
      if (next.seenIn === this.current) continue;
      next.seenIn = this.current;
      if (typeof next.content !== 'number') for (const part of next.content) pending.push(part);
      else if (next.owner !== path) keys.push(next.content);
    }
    return { result, keys };
  }

  /** Runs one question of a session. It gives nothing when the answer lies too deep. */
  attempt<T>(work: () => T): T | undefined {
    this.frame.isInferred = false;
    this.currentAttempt = ++this.clock;
    try {
      return work();
    } catch (error) {
      if (error instanceof TooDeep) return undefined;
      throw error;
    }
  }

  /** Whether the latest attempt followed values, and not declarations alone. */
  get isInferred(): boolean {
    return this.frame.isInferred;
  }

  markInferred(): void {
    this.frame.isInferred = true;
  }

  dependency(key: Key): Dependency {
    let dependency = this.keys.get(key);
    if (!dependency) this.keys.set(key, (dependency = new Dependency(key)));
    return dependency;
  }

  read(dependency: Dependency): void {
    const { reads } = this.frame;
    if (!reads) this.frame.reads = [dependency];
    else if (reads[reads.length - 1] !== dependency && reads[0] !== dependency) reads.push(dependency);
  }

  /** The cell's value, computed if need be; nothing when the computation needs its own result. */
  get<T>(cell: Cell<T>, compute: () => T): T | undefined {
    const caller = this.frame;
    if (cell.isRunning) {
      caller.sawCycle = caller.isPartial = cell.headsCycle = true;
      return undefined;
    }
    const holds =
      cell.holdsIn === SHARED || cell.holdsIn === this.current || cell.holdsIn === this.currentAttempt;
    if (!holds || this.depth + cell.height > MAX_DEPTH) this.fill(cell, compute);
    if (cell.dependency) this.read(cell.dependency);
    if (cell.height > caller.height) caller.height = cell.height;
    if (cell.isInferred) caller.isInferred = true;
    if (cell.holdsIn !== SHARED) caller.sawCycle = true;
    if (cell.holdsIn === this.currentAttempt) caller.isPartial = true;
    return cell.value;
  }

  private fill<T>(cell: Cell<T>, compute: () => T): void {
    if (this.depth >= MAX_DEPTH) throw TOO_DEEP;
    const caller = this.frame;
    const frame = (this.frame = new Frame());
    this.depth++;
    cell.isRunning = true;
    cell.headsCycle = false;
    try {
      cell.store(compute());
    } catch (error) {
      // What was read so far decided that the answer lies too deep.
      (caller.reads ??= []).push(new Dependency(frame.reads ?? []));
      throw error;
    } finally {
      cell.isRunning = false;
      this.depth--;
      this.frame = caller;
    }
    const { reads } = frame;
    cell.dependency = reads && reads.length > 1 ? new Dependency(reads) : reads?.[0];
    cell.height = frame.height + 1;
    cell.isInferred = frame.isInferred;
    cell.holdsIn = this.lifetime(cell, frame);
  }

  /** What lies within a cycle is computed again for the next question, when the cycle's head is known. */
  private lifetime({ headsCycle }: Cell<unknown>, { sawCycle, isPartial }: Frame): number {
    if (!sawCycle) return SHARED;
    return isPartial && !headsCycle ? this.currentAttempt : this.current;
  }
}

export function cellIn<K, T>(cells: Map<K, Cell<T>>, key: K): Cell<T> {
  let cell = cells.get(key);
  if (!cell) cells.set(key, (cell = new Cell()));
  return cell;
}
