import { availableParallelism } from 'node:os';
import { isMainThread, parentPort, type ResourceLimits, Worker } from 'node:worker_threads';
import { type ErrorDetails, LoftsmanError } from '../../src/error.js';
import { repacked } from './repack.js';

/** A worker sends any number of notices about a task, then one answer or one error. */
type Message<Answer, Notice> =
  | { readonly notice: Notice }
  | { readonly answer: Answer }
  | { readonly refused: readonly [code: string, reason: string, details: ErrorDetails] }
  | { readonly thrown: Error };

export interface TaskOptions<Notice> {
  /** Seconds from the task's start, after which its worker is stopped and replaced. */
  readonly timeout?: number;
  /** The process may end without waiting for this task, unless another waits behind it. */
  readonly background?: boolean;
  readonly onNotice?: (notice: Notice) => void;
}

/** Timers overflow past this many milliseconds. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** How many threads to use where the user has not said. One inside a worker, whose siblings have the other cores. */
export const defaultJobs = (): number => (isMainThread ? availableParallelism() : 1);

/** The build puts all workers beside the bundle. From the sources, as in tests, they are found in dist/ too. */
function workerUrl(name: string): URL {
  const folder = import.meta.url.endsWith('.ts') ? '../../dist' : '.';
  return new URL(`${folder}/${name}-worker.js`, import.meta.url);
}

/**
 * Up to `size` threads that run `<name>-worker.ts`, which calls `serve`. They start as they are needed, take tasks in
 * the order given, and never keep the process alive while idle. A task that crashes, hangs or fills its heap fails
 * alone, with a `LoftsmanError`.
 */
export class WorkerPool<Task, Answer, Notice = never> {
  readonly #start: () => Worker;
  readonly #workers = new Set<Worker>();
  readonly #idle: Worker[] = [];
  readonly #waiting: (() => void)[] = [];
  #free: number;

  constructor(script: string | URL, size: number, resourceLimits?: ResourceLimits) {
    const url = typeof script === 'string' ? workerUrl(script) : script;
    this.#free = size;
    // The host's own flags, such as a loader or --input-type, do not suit a bundled worker.
    this.#start = () => new Worker(url, { resourceLimits, execArgv: [] });
  }

  async run(task: Task, options: TaskOptions<Notice> = {}): Promise<Answer> {
    if (this.#free > 0) this.#free--;
    else await this.#turn();
    const worker = this.#idle.pop() ?? this.#hire();
    try {
      const replied = converse<Answer, Notice>(worker, task, options);
      if (options.background && this.#waiting.length === 0) worker.unref();
      else worker.ref();
      const reply = await replied;
      if ('thrown' in reply) throw reply.thrown;
      worker.unref();
      this.#idle.push(worker);
      if ('refused' in reply) throw new LoftsmanError(...reply.refused);
      return reply.answer;
    } finally {
      if (!this.#idle.includes(worker)) await worker.terminate();
      const next = this.#waiting.shift();
      if (next) next();
      else this.#free++;
    }
  }

  /** Stops the threads and frees their memory. Tasks under way fail; later ones start new threads. */
  async close(): Promise<void> {
    this.#idle.length = 0;
    await Promise.all([...this.#workers].map((worker) => worker.terminate()));
  }

  #turn(): Promise<void> {
    for (const worker of this.#workers) worker.ref();
    return new Promise((resume) => this.#waiting.push(resume));
  }

  #hire(): Worker {
    const worker = this.#start();
    this.#workers.add(worker);
    // An idle worker that dies has no task to fail: it is only struck off.
    worker.on('error', () => {});
    worker.on('exit', () => {
      this.#workers.delete(worker);
      if (this.#idle.includes(worker)) this.#idle.splice(this.#idle.indexOf(worker), 1);
    });
    return worker;
  }
}

type Reply<Answer> = Exclude<Message<Answer, never>, { notice: never }>;

async function converse<Answer, Notice>(
  worker: Worker,
  task: unknown,
  { timeout, onNotice }: TaskOptions<Notice>,
): Promise<Reply<Answer>> {
  let settle: (reply: Reply<Answer>) => void;
  const reply = new Promise<Reply<Answer>>((resolve) => {
    settle = resolve;
  });
  const heard = (message: Message<Answer, Notice>): void =>
    'notice' in message ? onNotice?.(message.notice) : settle(message);
  const died = (cause: unknown): void => settle({ thrown: deathOf(cause) });
  const late = (): void => settle({ thrown: new LoftsmanError('timeout', `it took more than ${timeout} s`) });
  const timer = timeout ? setTimeout(late, Math.min(1000 * timeout, LONGEST_TIMER)).unref() : undefined;
  worker.on('message', heard).on('error', died).on('exit', died);
  try {
    worker.postMessage(task);
    return await reply;
  } finally {
    clearTimeout(timer);
    worker.off('message', heard).off('error', died).off('exit', died);
  }
}

function deathOf(cause: unknown): LoftsmanError {
  if ((cause as NodeJS.ErrnoException)?.code === 'ERR_WORKER_OUT_OF_MEMORY')
    return new LoftsmanError('out-of-memory', 'it needs more memory than a worker may take');
  return new LoftsmanError('crashed', `its worker stopped (${typeof cause === 'number' ? `code ${cause}` : cause})`);
}

/** In a worker: answers each task of its pool. */
export function serve<Task, Answer, Notice = never>(
  answer: (task: Task, notify: (notice: Notice) => void) => Answer | Promise<Answer>,
): void {
  const send = (message: Message<Answer, Notice>): void => parentPort?.postMessage(message);
  parentPort?.on('message', async (task: Task) => {
    try {
      send({ answer: await answer(repacked(task), (notice) => send({ notice })) });
    } catch (error) {
      if (error instanceof LoftsmanError) send({ refused: [error.code, error.reason, error.details] });
      else send({ thrown: error instanceof Error ? error : new Error(String(error)) });
    }
  });
}
