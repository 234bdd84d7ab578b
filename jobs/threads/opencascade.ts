import type { Examination, Examiner, Question } from '../../verify/opencascade/readings.js';
import { WorkerPool } from './worker-pool.js';

export interface Answer {
  readonly examination: Examination;
  readonly heapBytes: number;
}

/** OpenCascade's readers leak, and WebAssembly memory never shrinks: past this size its worker starts afresh. */
const WORN_BYTES = 2 ** 30;

/** Starting takes seconds. One that takes this many is stuck. */
const START_SECONDS = 300;

/** One OpenCascade serves all the files that this thread verifies. */
const pool = new WorkerPool<Question | undefined, Answer>('opencascade', 1);

let started = false;

/** Starts OpenCascade now, so that it is ready when there is something to ask. */
export function startOpenCascade(): void {
  if (started) return;
  started = true;
  // A failure will come up again with the first question, where there is a verdict to put it in.
  pool.run(undefined, { timeout: START_SECONDS, background: true }).catch(() => {});
}

export const askOpenCascade: Examiner = async (question, timeout) => {
  const { examination, heapBytes } = await pool.run(question, { timeout });
  if (heapBytes > WORN_BYTES) await pool.close();
  return examination;
};
