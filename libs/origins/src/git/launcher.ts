import { fork, type ChildProcess } from 'node:child_process';
import { PortolanError } from '@portolan/core';
import type { GitCall } from './git-process.js';

/** A call and each `next` get one reply, so a slow reader holds git back. */
export type LauncherRequest = { id: number } & ({ call: GitCall } | { step: 'next' | 'stop' });
export type LauncherReply = { id: number } & ({ chunk: Buffer | undefined } | { failure: string });

/**
 * Starts git from a small process of its own. Forking a server of a gigabyte takes some 60 ms, stalls all its
 * threads, and makes each of them fault on the next write to every page.
 */
export class GitLauncher {
  private helper: Helper | undefined;
  private lastId = 0;

  constructor(private readonly script: URL) {}

  async *start(call: GitCall, signal?: AbortSignal): AsyncGenerator<Buffer> {
    if (!this.helper?.isAlive) this.helper = new Helper(this.script);
    const { helper } = this;
    const id = ++this.lastId;
    const stop = () => helper.tell({ id, step: 'stop' });
    signal?.addEventListener('abort', stop);
    try {
      for (let asked = helper.ask({ id, call }); ;) {
        const reply = await asked;
        signal?.throwIfAborted();
        if (!reply) throw new PortolanError('unavailable', 'The process that starts git has stopped.');
        if ('failure' in reply) throw new Error(reply.failure);
        if (!reply.chunk) return;
        asked = helper.ask({ id, step: 'next' });
        yield reply.chunk;
      }
    } finally {
      signal?.removeEventListener('abort', stop);
      stop();
    }
  }

  close(): void {
    this.helper?.close();
  }
}

class Helper {
  isAlive = true;
  private readonly child: ChildProcess;
  private readonly waiting = new Map<number, (reply: LauncherReply | undefined) => void>();

  constructor(script: URL) {
    this.child = fork(script, {
      cwd: '/',
      // Each call brings git's environment, and ours holds secrets.
      env: { PATH: process.env.PATH },
      execArgv: ['--max-semi-space-size=1'],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    this.child.on('message', (reply: LauncherReply) => this.answer(reply.id, reply));
    this.child.on('error', () => this.close()).on('disconnect', () => this.close());
  }

  /** Undefined if the process has gone. */
  ask(request: LauncherRequest): Promise<LauncherReply | undefined> {
    if (!this.isAlive) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      this.waiting.set(request.id, resolve);
      this.tell(request);
    });
  }

  tell(request: LauncherRequest): void {
    if (this.isAlive) this.child.send(request);
  }

  close(): void {
    this.isAlive = false;
    if (this.child.connected) this.child.disconnect();
    for (const id of this.waiting.keys()) this.answer(id, undefined);
  }

  private answer(id: number, reply: LauncherReply | undefined): void {
    this.waiting.get(id)?.(reply);
    this.waiting.delete(id);
  }
}
