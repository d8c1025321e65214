import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

export interface Latency {
  p50: number;
  p95: number;
}

export async function timed(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export function latencyOf(samples: readonly number[]): Latency {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (share: number) => sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))] ?? NaN;
  return { p50: at(0.5), p95: at(0.95) };
}

/** One caller, one call at a time. The first pass over the inputs warms up, and is not counted. */
export async function latency<Input>(
  inputs: readonly Input[],
  passes: number,
  call: (input: Input) => unknown,
): Promise<Latency> {
  const samples: number[] = [];
  for (let pass = 0; pass <= passes; pass++)
    for (const input of inputs) samples.push(await timed(() => call(input)));
  return latencyOf(samples.slice(inputs.length));
}

/** Summed over a process and its descendants. `VmHWM` is the most that each has ever held, `VmRSS` what it holds now. */
export function familyMegabytes(pid: number | undefined, field: 'VmHWM' | 'VmRSS'): number {
  return familyOf(pid).reduce((sum, member) => sum + megabytesOf(member, field), 0);
}

function megabytesOf(pid: number | undefined, field: 'VmHWM' | 'VmRSS'): number {
  try {
    return (
      Number(
        new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${String(pid)}/status`, 'utf8'))?.[1] ?? 0,
      ) / 1024
    );
  } catch {
    return 0;
  }
}

function familyOf(pid: number | undefined): number[] {
  try {
    const lists = readdirSync(`/proc/${String(pid)}/task`).map((task) =>
      readFileSync(`/proc/${String(pid)}/task/${task}/children`, 'utf8'),
    );
    return [pid ?? 0, ...lists.join(' ').split(' ').filter(Boolean).map(Number).flatMap(familyOf)];
  } catch {
    return [];
  }
}

export function megabytesIn(folder: string): number {
  return parseInt(execFileSync('du', ['-sk', folder], { encoding: 'utf8' })) / 1024;
}
