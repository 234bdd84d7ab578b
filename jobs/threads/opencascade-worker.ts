import { locatorOf } from '../../src/compare/locate.js';
import { examine } from '../../verify/opencascade/examine.js';
import { type Kernel, startKernel } from '../../verify/opencascade/kernel.js';
import type { Question } from '../../verify/opencascade/readings.js';
import type { Answer } from './opencascade.js';
import { serve } from './worker-pool.js';

let started: Promise<Kernel> | undefined;

serve(async (question: Question | undefined): Promise<Answer | undefined> => {
  started ??= startKernel();
  const kernel = await started;
  if (!question) return undefined;
  const { file, model, original, thorough } = question;
  try {
    const examination = examine(kernel, file, { ours: { search: locatorOf(model) }, original, thorough });
    return { examination, heapBytes: (kernel as unknown as { HEAPU8: Uint8Array }).HEAPU8.length };
  } catch (error) {
    // A C++ exception arrives as its address.
    throw typeof error === 'number' ? new Error('it raised an exception') : error;
  }
});
