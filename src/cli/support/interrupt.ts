const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const cleanups = new Set<() => void>();

function cleanUp(): void {
  for (const cleanup of [...cleanups].reverse()) {
    try {
      cleanup();
    } catch {
      // The others must still run.
    }
  }
  cleanups.clear();
  listen('off');
}

/** Dying of the signal, which a shell shows as 130 for Ctrl-C, also stops the script that called us. */
function die(signal: NodeJS.Signals): void {
  cleanUp();
  process.kill(process.pid, signal);
}

function listen(change: 'on' | 'off'): void {
  for (const signal of SIGNALS) process[change](signal, die);
  process[change]('exit', cleanUp);
}

/** Runs `cleanup` if a signal or an exit comes first. Returns the function that calls this off. */
export function onInterrupt(cleanup: () => void): () => void {
  if (cleanups.size === 0) listen('on');
  cleanups.add(cleanup);
  return () => {
    if (cleanups.delete(cleanup) && cleanups.size === 0) listen('off');
  };
}
