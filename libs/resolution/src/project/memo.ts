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

/** One running computation. Each depth has one frame, which is used again and again. */
class Frame {
  cell: Cell<unknown> | undefined;
  /** Where its reads begin among those of all running computations. */
  firstRead = 0;
  height = 0;
  isInferred = false;
  sawCycle = false;
  /** It went without the result of a cell that was still running. */
  isPartial = false;
  private inner: Frame | undefined;

  constructor(readonly outer?: Frame) {}

  enter(cell: Cell<unknown>, firstRead: number): Frame {
    const frame = (this.inner ??= new Frame(this));
    frame.cell = cell;
    frame.firstRead = firstRead;
    frame.height = 0;
    frame.isInferred = frame.sawCycle = frame.isPartial = false;
    return frame;
  }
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
  private readonly reads: Dependency[] = [];
  private readCount = 0;
  private doubtCount = 0;
  private depth = 0;
  private clock = 0;
  private current = 0;
  private currentAttempt = 0;
  private readonly keys = new Map<Key, Dependency>();

  session<T>(path: string, work: () => T): { result: T; keys: Key[] } {
    this.current = ++this.clock;
    this.currentAttempt = ++this.clock;
    this.unwindTo(0);
    this.readCount = 0;
    const result = work();
    const keys: Key[] = [];
    const visit = ++this.clock;
    const pending: (readonly Dependency[])[] = [this.reads.slice(0, this.readCount)];
    for (let parts; (parts = pending.pop());)
      for (const part of parts) {
        if (part.seenIn === visit) continue;
        part.seenIn = visit;
        if (typeof part.content !== 'number') pending.push(part.content);
        else if (part.owner !== path) keys.push(part.content);
      }
    return { result, keys };
  }

  /** Runs one question of a session. It gives nothing when the answer lies too deep. */
  attempt<T>(work: () => T): T | undefined {
    this.frame.isInferred = false;
    this.currentAttempt = ++this.clock;
    const { depth } = this;
    try {
      return work();
    } catch (error) {
      // What was read so far stays recorded: it decided that the answer lies too deep.
      this.unwindTo(depth);
      this.doubtCount++;
      if (error instanceof TooDeep) return undefined;
      throw error;
    }
  }

  /** Whether the latest attempt followed values, and not declarations alone. */
  get isInferred(): boolean {
    return this.frame.isInferred;
  }

  /** Grows with every answer that met a cycle or lay too deep: asked again, such a question may get another. */
  get doubts(): number {
    return this.doubtCount;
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
    this.reads[this.readCount++] = dependency;
  }

  /** The cell's value, computed if need be; nothing when the computation needs its own result. */
  get<T>(cell: Cell<T>, compute: () => T): T | undefined {
    return this.getFor(cell, compute, undefined, undefined);
  }

  /** As `get`, with the arguments apart, for callers so hot that making a closure each time would count. */
  getFor<T, A, B>(cell: Cell<T>, compute: (first: A, second: B) => T, first: A, second: B): T | undefined {
    const caller = this.frame;
    if (cell.isRunning) {
      caller.sawCycle = caller.isPartial = cell.headsCycle = true;
      return undefined;
    }
    const holds =
      cell.holdsIn === SHARED || cell.holdsIn === this.current || cell.holdsIn === this.currentAttempt;
    if (!holds || this.depth + cell.height > MAX_DEPTH) this.fill(cell, compute, first, second);
    if (cell.dependency) this.read(cell.dependency);
    if (cell.height > caller.height) caller.height = cell.height;
    if (cell.isInferred) caller.isInferred = true;
    if (cell.holdsIn !== SHARED) {
      caller.sawCycle = true;
      this.doubtCount++;
    }
    if (cell.holdsIn === this.currentAttempt) caller.isPartial = true;
    return cell.value;
  }

  // No `try` here: catching and throwing again at every level made a question that lies too deep very slow.
  private fill<T, A, B>(cell: Cell<T>, compute: (first: A, second: B) => T, first: A, second: B): void {
    if (this.depth >= MAX_DEPTH) throw TOO_DEEP;
    const frame = (this.frame = this.frame.enter(cell, this.readCount));
    const depth = this.depth++;
    cell.isRunning = true;
    cell.headsCycle = false;
    cell.store(compute(first, second));
    this.unwindTo(depth);
    cell.dependency = this.takeReads(frame.firstRead);
    cell.height = frame.height + 1;
    cell.isInferred = frame.isInferred;
    cell.holdsIn = this.lifetime(cell, frame);
  }

  private unwindTo(depth: number): void {
    for (; this.depth > depth; this.depth--) {
      const { cell, outer = this.frame } = this.frame;
      if (cell) cell.isRunning = false;
      this.frame = outer;
    }
  }

  /** Removes the latest reads, and gives them as one dependency. */
  private takeReads(first: number): Dependency | undefined {
    const { reads, readCount } = this;
    const visit = ++this.clock;
    let end = first;
    for (let at = first; at < readCount; at++) {
      const read = reads[at];
      if (!read || read.seenIn === visit) continue;
      read.seenIn = visit;
      reads[end++] = read;
    }
    this.readCount = first;
    if (end === first) return undefined;
    return end === first + 1 ? reads[first] : new Dependency(reads.slice(first, end));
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
