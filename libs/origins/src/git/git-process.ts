import { spawn } from 'node:child_process';

/** One run of git, as plain data, so that another process can start it. */
export type GitCall = { args: string[]; env: Record<string, string> } & (
  { input: string } | { configKeys: string[]; silenceMs: number }
);

/** Yields git's output, and throws its messages if it fails. */
export type GitStarter = (call: GitCall, signal?: AbortSignal) => AsyncGenerator<Buffer>;

export const startGitHere: GitStarter = (call, signal) =>
  'input' in call ? streamed(call, signal) : buffered(call, signal);

async function* buffered(
  { args, env, configKeys, silenceMs }: Extract<GitCall, { silenceMs: number }>,
  signal: AbortSignal | undefined,
): AsyncGenerator<Buffer> {
  const { simpleGit } = await import('simple-git');
  const git = simpleGit({
    baseDir: '/',
    abort: signal,
    allowEnvironment: Object.keys(env),
    allowConfig: configKeys,
    timeout: { block: silenceMs },
    // After git exits, its last output gets this long to arrive. A normal end does not wait.
    completion: { onClose: true, onExit: 500 },
    // By default a git that fails without a message, as when it is killed, counts as a success.
    errors: (error, { exitCode, stdErr }) => error ?? (exitCode === 0 ? undefined : Buffer.concat(stdErr)),
  });
  yield Buffer.from(await git.env(env).raw(args));
}

/** simple-git would buffer all the bytes, and waits 50 ms after a silent command. */
async function* streamed(
  { args, env, input }: Extract<GitCall, { input: string }>,
  signal: AbortSignal | undefined,
): AsyncGenerator<Buffer> {
  const child = spawn('git', args, { cwd: '/', env, signal });
  let messages = '';
  const exitCode = new Promise<number | null>((resolve) => {
    child.on('close', resolve).on('error', (error) => {
      messages += error.message;
      resolve(null);
    });
  });
  child.stderr.on('data', (chunk: Buffer) => (messages = (messages + chunk.toString()).slice(-4000)));
  // A git that stops early breaks the pipe; its exit code tells why.
  child.stdin.on('error', () => undefined).end(input);
  try {
    yield* child.stdout as AsyncIterable<Buffer>;
    if ((await exitCode) !== 0) throw new Error(messages);
  } finally {
    child.kill();
  }
}
