import { startGitHere } from './git-process.js';
import type { LauncherReply, LauncherRequest } from './launcher.js';

const running = new Map<number, { output: AsyncGenerator<Buffer>; stopping: AbortController }>();

process.on('message', (request: LauncherRequest) => {
  const { id } = request;
  if ('call' in request) {
    const stopping = new AbortController();
    running.set(id, { output: startGitHere(request.call, stopping.signal), stopping });
  }
  if ('step' in request && request.step === 'stop') stop(id);
  else void nextOf(id).then((reply) => process.send?.(reply, () => undefined));
});

// A terminal signals the whole group, and the server may still need git while it stops.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
process.on('disconnect', () => {
  for (const id of running.keys()) stop(id);
  process.exit();
});

async function nextOf(id: number): Promise<LauncherReply> {
  try {
    const next = await running.get(id)?.output.next();
    return { id, chunk: next?.done === false ? next.value : undefined };
  } catch (error) {
    return { id, failure: error instanceof Error ? error.message : String(error) };
  }
}

function stop(id: number): void {
  const git = running.get(id);
  running.delete(id);
  git?.stopping.abort();
  git?.output.return(undefined).catch(() => undefined);
}
