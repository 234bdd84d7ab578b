const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const tasks = new Set<() => void>();

function interrupted(signal: NodeJS.Signals): void {
  try {
    for (const task of tasks) task();
  } finally {
    for (const each of SIGNALS) process.off(each, interrupted);
    // Dying of the signal itself tells a calling script to stop too.
    process.kill(process.pid, signal);
  }
}

/**
 * Has Ctrl-C run `task` before it ends the process, until the function returned is called. Call that soon: while there
 * is a task, a signal waits for the main thread to be idle.
 */
export function onInterrupt(task: () => void): () => void {
  if (tasks.size === 0) for (const signal of SIGNALS) process.on(signal, interrupted);
  tasks.add(task);
  return () => {
    if (tasks.delete(task) && tasks.size === 0) for (const signal of SIGNALS) process.off(signal, interrupted);
  };
}
