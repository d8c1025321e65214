import type { Command } from 'commander';
import { clientCommand, type ClientFlags } from '../client/client-command.js';
import { openApi } from '../client/find-server.js';
import { fileSize, printResult } from '../terminal/output.js';

export function backupCommand(program: Command): void {
  clientCommand(program, 'backup <file>')
    .description('Save everything that the server holds to one file')
    .option('--force', 'replace the file if it exists')
    .option('--data <dir>', 'read this data folder instead of asking a server')
    .action(async (file: string, flags: ClientFlags & { force?: boolean; data?: string }) => {
      const { force = false, data } = flags;
      const download = async () => (await openApi(flags)).open('GET', '/api/v1/admin/backup');
      const bytes = await (data === undefined
        ? (await import('../upkeep/backup-file.js')).saveBackup(file, force, download)
        : (await import('../upkeep/stopped-installation.js')).backUpFolder(data, file, force));
      printResult(
        flags,
        { file, bytes },
        `Saved ${file} (${fileSize(bytes)}). The secret key is not in it: keep a copy of that too.`,
      );
    });
}
