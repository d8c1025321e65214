/** Every command writes through these, so that indexed text can never drive the terminal. */
export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** For progress, warnings and errors, which stay out of piped output. */
export function printNotice(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  // JSON escapes the first 32 control characters itself, but not DEL and the C1 set.
  print(JSON.stringify(value, null, 2).replace(/[\x7f-\x9f]/g, (control) => `\\u00${hex(control)}`));
}

/** The value under `--json`, else its text. */
export function printResult(flags: { json?: boolean }, value: unknown, text: string): void {
  if (flags.json) printJson(value);
  else print(text);
}

/** Spells out control characters other than tabs and line feeds, as in `\x1b`. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, (control) => `\\x${hex(control)}`);
}

/** For messages that repeat what was typed. */
export function withoutCredentials(text: string): string {
  return text.replace(/(:\/\/)[^\s']*@/g, '$1***@').replace(/(--(?:token|password)=)[^']*/g, '$1***');
}

/** Rows with aligned columns. */
export function table(rows: readonly (readonly (string | number)[])[]): string {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell)).replace(/\s/g, ' ')));
  const widths: number[] = [];
  for (const row of cells)
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  const line = (row: string[]) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ');
  return cells.map((row) => line(row).trimEnd()).join('\n');
}

function hex(character: string): string {
  return character.charCodeAt(0).toString(16).padStart(2, '0');
}

export function fileSize(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
