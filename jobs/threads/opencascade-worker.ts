import { locatorOf } from '../../src/compare/locate.js';
import { Workbench } from '../../verify/opencascade/examine.js';
import { type Kernel, startKernel } from '../../verify/opencascade/kernel.js';
import type { Step } from '../../verify/opencascade/readings.js';
import type { Answer, Task } from './opencascade.js';
import { serve } from './worker-pool.js';

let started: Promise<{ readonly kernel: Kernel; readonly workbench: Workbench }> | undefined;

serve(async ({ prepare, question }: Task, begin: (step: Step) => void): Promise<Answer> => {
  started ??= startKernel().then((kernel) => ({ kernel, workbench: new Workbench(kernel) }));
  const { kernel, workbench } = await started;
  try {
    if (prepare) workbench.prepare(prepare);
    const examination = question && workbench.examine(question, { search: locatorOf(question.model) }, begin);
    return { examination, heapBytes: (kernel as unknown as { HEAPU8: Uint8Array }).HEAPU8.length };
  } catch (error) {
    // A C++ exception arrives as its address.
    throw typeof error === 'number' ? new Error('it raised an exception') : error;
  }
});
