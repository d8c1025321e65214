import type { SourceOptions } from '@portolan/core';
import type { Command } from 'commander';
import { clientCommand, type ClientFlags } from '../client/client-command.js';
import { openApi } from '../client/find-server.js';
import { reportDryRun } from '../sources/dry-run.js';
import type { Started } from '../sources/follow-indexing.js';
import { absoluteLocation, nameFor } from '../sources/locations.js';
import { reportIndexing } from '../sources/report-indexing.js';
import { anyNumber, headersFrom, labelRules, repeated, secretFrom, wholeNumber } from '../terminal/flags.js';

interface AddFlags extends ClientFlags, SourceOptions {
  name?: string;
  ref?: string;
  username?: string;
  tokenEnv?: string;
  headerEnv?: string[];
  label?: SourceOptions['labels'];
  dryRun?: boolean;
  wait?: boolean;
}

export function addCommand(program: Command): void {
  clientCommand(program, 'add <name-or-location> [location]')
    .usage('[options] [name] <location>')
    .summary('Add a source and index it')
    .description('Add a source and index it. Without a name, it takes the last part of its location.')
    .option('--name <name>', 'the same as giving the name first')
    .option('--ref <ref>', 'the default branch, tag or commit (default: HEAD)')
    .option('--refs <glob>', 'further branches and tags to keep indexed; repeatable', repeated)
    .option('--root <folder>', 'index only this subfolder')
    .option('--include <glob>', 'index only matching files; repeatable', repeated)
    .option('--exclude <glob>', 'leave out matching files; repeatable', repeated)
    .option('--max-file-bytes <n>', 'skip larger files (default: 2 MB)', wholeNumber)
    .option('--selector <css>', 'the part of HTML pages to index')
    .option(
      '--label <glob=tag>',
      'give matching documents a tag, a category:name or a purpose:text; repeatable',
      labelRules,
    )
    .option('--poll-seconds <n>', 'how often to look for changes; 0 for never', wholeNumber)
    .option('--groups <name>', 'only this group, and admins, may read it; repeatable', repeated)
    .option('--token-env <variable>', 'the environment variable that holds a token for the location')
    .option('--username <name>', 'the user that goes with that token')
    .option('--kind <git|site>', 'what an http URL is (default: worked out)')
    .option(
      '--header-env <name=variable>',
      'a header for a site, and the variable that holds its value; repeatable',
      repeated,
    )
    .option('--discovery <auto|sitemap|crawl>', "how to find a site's pages (default: auto)")
    .option('--max-pages <n>', 'of a site (default: 2000)', wholeNumber)
    .option('--max-bytes <n>', "of a site's pages together (default: 200 MB)", wholeNumber)
    .option('--requests-per-second <n>', "to a site's host (default: 10)", anyNumber)
    .option('--dry-run', 'show what would be indexed, and store nothing')
    .option('--wait', 'show progress until it is indexed (default)')
    .option('--no-wait', 'return once indexing has started')
    .action(async (first: string, second: string | undefined, flags: AddFlags) => {
      // The other flags are named as the route's fields are.
      const { url, json, wait = true, tokenEnv, headerEnv, dryRun, name, label, ...fields } = flags;
      const location = absoluteLocation(second ?? first);
      const token = tokenEnv === undefined ? undefined : secretFrom(tokenEnv, '--token-env');
      const api = await openApi({ url });
      const body = {
        ...fields,
        name: second === undefined ? (name ?? nameFor(location)) : first,
        location,
        token,
        labels: label,
        headers: headerEnv && headersFrom(headerEnv),
      };
      if (dryRun) await reportDryRun(api, '/api/v1/dry-run', body, { json });
      else await reportIndexing(api, await api.post<Started>('/api/v1/sources', body), { wait, json });
    });
}
