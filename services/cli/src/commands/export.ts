import type { Command } from 'commander';
import { sourcePath } from '../client/api.js';
import { clientCommand, type ClientFlags } from '../client/client-command.js';
import { openApi } from '../client/find-server.js';
import { fileSize, printResult } from '../terminal/output.js';

export function exportCommand(program: Command): void {
  clientCommand(program, 'export <source> [file]')
    .summary("Save one source's snapshot to a file")
    .description('Save the snapshot of a source, or of name@ref, to a file (default: <source>.portolan)')
    .option('--force', 'replace the file if it exists')
    .action(async (source: string, given: string | undefined, flags: ClientFlags & { force?: boolean }) => {
      const file = given ?? `${source.replace(/[^\p{L}\p{N}._@-]+/gu, '-')}.portolan`;
      const { saveBackup } = await import('../upkeep/backup-file.js');
      const download = async () => (await openApi(flags)).open('GET', `${sourcePath(source)}/export`);
      const bytes = await saveBackup(file, flags.force ?? false, download);
      printResult(flags, { file, bytes }, `Saved ${file} (${fileSize(bytes)})`);
    });
}
