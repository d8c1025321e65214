import { PortolanError, type LabelRule } from '@portolan/core';
import { InvalidArgumentError } from 'commander';

/** Parsers for commander's options. */
export function wholeNumber(text: string): number {
  if (!/^-?\d{1,15}$/.test(text.trim())) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function anyNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Reads `glob=tag`, `glob=category:name` or `glob=purpose:text`. */
export function labelRules(text: string, earlier: LabelRule[] = []): LabelRule[] {
  const [, glob, key, value] = /^([^=]+)=\s*(?:(category|purpose):)?(.+)$/is.exec(text) ?? [];
  if (glob === undefined || value === undefined)
    throw new InvalidArgumentError('It must be glob=tag, glob=category:name or glob=purpose:text.');
  return [...earlier, { files: [glob], ...(key ? { [key.toLowerCase()]: value } : { tags: [value] }) }];
}

/** Other users can read a command's arguments, so a flag names the variable that holds a secret. */
export function secretFrom(variable: string, flag: string): string {
  const secret = process.env[variable]?.trim();
  if (secret) return secret;
  // Not named, in case it is the secret itself.
  throw new PortolanError(
    'bad_request',
    `${flag} takes the name of an environment variable, and the one given is unset or empty.`,
  );
}

/** Reads `Name=VARIABLE` pairs. */
export function headersFrom(pairs: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const [name = '', variable = ''] = pair.split('=', 2);
      return [name.trim(), secretFrom(variable.trim(), '--header-env, after "Name=",')];
    }),
  );
}
