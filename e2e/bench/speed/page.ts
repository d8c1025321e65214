import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../../support/process.js';

const PAGE = join(ROOT, 'docs/performance.md');

export function table(rows: readonly (readonly string[])[]): string {
  const [head = [], ...body] = rows;
  return [head, head.map(() => '---'), ...body].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

export function duration(ms: number): string {
  return ms >= 1000 ? `${(ms / 1000).toFixed(1)} s` : `${ms.toFixed(ms < 20 ? 1 : 0)} ms`;
}

export function megabytes(size: number): string {
  return `${Math.round(size)} MB`;
}

export function hardware(): string {
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model.trim() ?? 'an unknown processor'}, ${Math.round(totalmem() / 2 ** 30)} GB`;
  return `Measured on ${new Date().toISOString().slice(0, 10)} with ${machine}, Node ${process.versions.node}.`;
}

/** Replaces what stands between a section's two markers in the performance page. */
export function writeSection(name: string, text: string): void {
  const [start, end] = [`<!-- ${name} -->`, `<!-- end of ${name} -->`];
  const page = readFileSync(PAGE, 'utf8');
  if (!page.includes(start) || !page.includes(end))
    throw new Error(`${PAGE} lacks the markers ${start} and ${end}`);
  writeFileSync(
    PAGE,
    `${page.slice(0, page.indexOf(start))}${start}\n\n${text}\n\n${page.slice(page.indexOf(end))}`,
  );
}
