import { join } from 'node:path';

export const entries = { 'git-launcher': join(import.meta.dirname, 'src/git/launcher-process.ts') };
