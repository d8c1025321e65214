import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const SAMPLE_MS = 2000;
const IDLE_SHARE = 0.8;
const LIMIT_MS = 600_000;

/** Waits until the machine is idle: history is read, and HNSW built, after a first index is published. */
export async function settled(): Promise<void> {
  for (let before = ticks(), waited = 0; waited < LIMIT_MS; waited += SAMPLE_MS) {
    await sleep(SAMPLE_MS);
    const now = ticks();
    if (now.idle - before.idle >= IDLE_SHARE * (now.all - before.all)) return;
    before = now;
  }
  throw new Error('The machine is busy with other work, so nothing can be timed.');
}

function ticks(): { idle: number; all: number } {
  const counts = (/^cpu +(.*)/.exec(readFileSync('/proc/stat', 'utf8'))?.[1] ?? '').split(' ').map(Number);
  return { idle: counts[3] ?? 0, all: counts.slice(0, 7).reduce((sum, count) => sum + count, 0) };
}
