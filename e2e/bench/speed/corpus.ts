import { GitRepository, type FileTree } from '@portolan/testing';
import { execFileSync } from 'node:child_process';
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The packages that make the small repository: about 20,000 lines. */
const SMALL = /^(asyncio|logging)\//;

export function standardLibrary(): FileTree {
  const program =
    'import sys, sysconfig; assert sys.version_info[:2] == (3, 11), "needs Python 3.11"; print(sysconfig.get_path("stdlib"))';
  const folder = execFileSync('python3', ['-c', program], { encoding: 'utf8' }).trim();
  const paths = globSync('**/*.py', { cwd: folder, exclude: ['site-packages'] }).sort();
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path))]));
}

export function smallRepository(library: FileTree): GitRepository {
  // Marked, so that indexing it warms no cache of the large one.
  return new GitRepository(marked(library, SMALL, 'small'));
}

/** Some of the files, each made new to every cache by a closing comment and another path. */
export function marked(library: FileTree, paths: RegExp, mark: string): FileTree {
  const chosen = Object.entries(library).filter(([path]) => paths.test(path));
  return Object.fromEntries(
    chosen.map(([path, bytes]) => [
      `${mark}/${path}`,
      Buffer.concat([Buffer.from(bytes), Buffer.from(`\n# ${mark}\n`)]),
    ]),
  );
}

/** The file with one more function at its end. */
export function edited(repository: GitRepository, path: string, name: string): FileTree {
  return {
    [path]: `${readFileSync(join(repository.path, path), 'utf8')}\n\ndef ${name}(value):\n    return repr(value)\n`,
  };
}

/** The same, and with another parameter on a function that other files call, so that they are resolved again. */
export function withNewSignature(repository: GitRepository, name: string): FileTree {
  const text = String(edited(repository, 'shutil.py', name)['shutil.py']);
  return { 'shutil.py': text.replace('def copyfile(src, dst, *,', `$& ${name}=None,`) };
}

const MANUAL_CHARACTERS = 2 ** 20;

/** One Markdown file with a section for each docstring. */
export function manualOf(library: FileTree): string {
  const docstrings = Object.values(library).flatMap((bytes) => [
    ...Buffer.from(bytes)
      .toString()
      .matchAll(/(?:def|class) (\w+).*\n\s+"""([^"]{120,})"""/g),
  ]);
  const sections = docstrings.map(
    ([, name = '', text = '']) => `## ${name}\n\n${text.replace(/^ +/gm, '')}\n`,
  );
  const manual = `# Manual\n\n${sections.join('\n')}`;
  if (manual.length < MANUAL_CHARACTERS)
    throw new Error(`The docstrings make only ${manual.length} characters`);
  return manual.slice(0, MANUAL_CHARACTERS);
}

export const QUESTIONS = [
  'schedule a callback on the event loop',
  'cancel a running task',
  'rotate log files when they get too large',
  'format a log record',
  'open a TCP connection with TLS',
  'wait for a subprocess to exit',
  'read a line from a stream',
  'limit how many coroutines run at once',
  'configure logging from a dictionary',
  'timeout while waiting for a future',
  'send log messages over a socket',
  'signal handlers',
  'flow control pause writing',
  'run a function in a thread pool',
  'priority queue',
  'StreamReader',
  'create_task',
  'getLogger',
  'BaseEventLoop.run_forever',
  'exception traceback formatting',
  'parse a URL query string',
  'temporary directory cleanup',
  'decode JSON numbers',
  'compare two sequences and show a diff',
  'read a zip archive member',
  'email header folding',
  'round a decimal to a precision',
  'command line argument defaults',
  'copy a directory tree',
  'HTTP chunked transfer encoding',
];

export const PATTERNS = [
  'def _parse_\\w+\\(self',
  'class \\w+Handler\\(',
  'raise ValueError\\(.*timeout',
  'os\\.environ\\[\\S+\\]',
  'sock\\.setsockopt\\(.*TCP_\\w+',
];

/** Modules of ordinary size that many others import. */
export const EDITED_FILES = [
  'json/decoder.py',
  'shutil.py',
  'textwrap.py',
  'csv.py',
  'queue.py',
  'glob.py',
  'copy.py',
  'heapq.py',
  'string.py',
  'base64.py',
];
