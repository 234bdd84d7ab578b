import type { Examination, Examiner, ExchangeFile, Question, Step } from '../../verify/opencascade/readings.js';
import { asItIs, type Subject } from '../../verify/subject.js';
import { timeLimit } from '../../verify/verify.js';
import { WorkerPool } from './worker-pool.js';

/** With neither, the worker only starts. */
export interface Task {
  readonly prepare?: ExchangeFile;
  readonly question?: Question;
}

export interface Answer {
  readonly examination?: Examination;
  readonly heapBytes: number;
}

/** OpenCascade's readers leak, and WebAssembly memory never shrinks: past this size its worker starts afresh. */
const WORN_BYTES = 2 ** 30;

/** One OpenCascade serves all the files that this thread verifies. */
const pool = new WorkerPool<Task, Answer, Step>('opencascade', 1);

const prepared = new WeakSet<Uint8Array>();

/** Starts OpenCascade now and has it read `input`, while this thread does its own work. */
export function startOpenCascade(input: Subject['input'] | undefined, timeout: number | undefined): void {
  if (input && prepared.has(input.bytes)) return;
  if (input) prepared.add(input.bytes);
  const prepare = input && asItIs(input);
  // A failure will come up again with the first question, where there is a verdict to put it in.
  pool.run({ prepare }, { timeout: timeout ?? timeLimit([prepare]), background: true }).catch(() => {});
}

export const askOpenCascade: Examiner = async (question, timeout, onStep) => {
  const { examination, heapBytes } = await pool.run({ question }, { timeout, onNotice: onStep });
  if (heapBytes > WORN_BYTES) await pool.close();
  return examination as Examination;
};
