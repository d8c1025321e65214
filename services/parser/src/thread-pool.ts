import { messageOf } from '@portolan/core';
import { parentPort, Worker } from 'node:worker_threads';

export interface PoolOptions {
  script: URL;
  threads: number;
  timeoutMs: number;
}

/** The task itself broke its thread. Any other rejection is the pool's own trouble, and worth a retry. */
export class TaskFailure extends Error {}

interface Pending {
  task: unknown;
  urgentBatch: object | undefined;
  resolve: (result: unknown) => void;
  reject: (error: Error) => void;
}

interface Thread {
  worker: Worker;
  ready: boolean;
  /** Sent and not yet answered, in order; the first is being worked on. */
  tasks: Pending[];
  timer?: NodeJS.Timeout;
}

type Reply = { ready: true } | { result: unknown } | { error: string };

/** Tasks sent ahead, so that a thread keeps working while this one writes to a store. */
const TASKS_IN_FLIGHT = 8;
/** Idle threads beyond the first are ended, which returns their WebAssembly memory. */
const IDLE_MS = 2000;

/** Worker threads with a time limit per task. A thread that hangs, aborts or throws is replaced. */
export class ThreadPool<Task, Result> {
  private readonly threads = new Set<Thread>();
  private readonly waiting: Pending[] = [];

  constructor(private readonly options: PoolOptions) {}

  /** The tasks of an urgent batch go first, and start no thread for each other: a cold one would finish later. */
  run(task: Task, urgentBatch?: object): Promise<Result> {
    return new Promise<unknown>((resolve, reject) => {
      this.waiting[urgentBatch ? 'unshift' : 'push']({ task, urgentBatch, resolve, reject });
      this.dispatch();
    }) as Promise<Result>;
  }

  async close(): Promise<void> {
    const threads = [...this.threads];
    const abandoned = [...this.waiting.splice(0), ...threads.flatMap((thread) => thread.tasks)];
    await Promise.all(threads.map((thread) => this.end(thread)));
    for (const pending of abandoned) pending.reject(new Error('The parser is stopping.'));
  }

  private dispatch(): void {
    for (let next = this.waiting[0]; next; next = this.waiting[0]) {
      const thread = this.threadFor(next);
      if (thread.tasks.length >= TASKS_IN_FLIGHT) return;
      this.waiting.shift();
      thread.tasks.push(next);
      thread.worker.postMessage(next.task);
      if (thread.tasks.length === 1) this.restartTimer(thread);
    }
  }

  private threadFor({ urgentBatch }: Pending): Thread {
    const [least] = [...this.threads].sort((a, b) => a.tasks.length - b.tasks.length);
    const isFree = least?.tasks.every((other) => urgentBatch && other.urgentBatch === urgentBatch);
    return least && (isFree || this.threads.size >= this.options.threads) ? least : this.start();
  }

  private start(): Thread {
    // A deep stack lets recursive walks finish on deeply nested source.
    const worker = new Worker(this.options.script, {
      resourceLimits: { stackSizeMb: 32, maxOldGenerationSizeMb: 1024, maxYoungGenerationSizeMb: 96 },
    });
    const thread: Thread = { worker, ready: false, tasks: [] };
    worker.on('message', (reply: Reply) => this.receive(thread, reply));
    worker.on('error', (error) => this.replace(thread, messageOf(error)));
    worker.on('exit', (code) => this.replace(thread, `the parser exited with code ${code}`));
    this.threads.add(thread);
    return thread;
  }

  private receive(thread: Thread, reply: Reply): void {
    if (!this.threads.has(thread)) return;
    // After an abort the WebAssembly heap cannot be trusted, so any error ends the thread.
    if ('error' in reply) {
      this.replace(thread, reply.error);
      return;
    }
    if ('ready' in reply) thread.ready = true;
    else thread.tasks.shift()?.resolve(reply.result);
    this.restartTimer(thread);
    this.dispatch();
  }

  private restartTimer(thread: Thread): void {
    clearTimeout(thread.timer);
    if (!thread.ready) return;
    const { timeoutMs } = this.options;
    thread.timer =
      thread.tasks.length > 0
        ? setTimeout(() => this.replace(thread, `no result in ${timeoutMs / 1000} s`), timeoutMs)
        : setTimeout(() => void (this.threads.size > 1 && this.end(thread)), IDLE_MS);
  }

  private replace(thread: Thread, reason: string): void {
    if (!this.threads.has(thread)) return;
    void this.end(thread);
    const [culprit, ...innocent] = thread.tasks;
    culprit?.reject(
      thread.ready ? new TaskFailure(reason) : new Error(`A parser thread could not start: ${reason}`),
    );
    this.waiting.unshift(...innocent);
    this.dispatch();
  }

  private async end(thread: Thread): Promise<void> {
    this.threads.delete(thread);
    clearTimeout(thread.timer);
    await thread.worker.terminate();
  }
}

/** The thread's side: answers tasks one at a time, in order. */
export function serveTasks(work: (task: unknown) => Promise<unknown>): void {
  const reply = (message: Reply): void => parentPort?.postMessage(message);
  let previous = Promise.resolve();
  parentPort?.on('message', (task: unknown) => {
    previous = previous
      .then(async () => reply({ result: await work(task) }))
      .catch((error: unknown) => reply({ error: messageOf(error) }));
  });
  reply({ ready: true });
}
