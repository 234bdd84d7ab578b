// The public API: what is exported here keeps working in every later release. The headings become the chapters of
// docs/reference.md, and the build wraps each function in a check of its arguments (jobs/guards/guard.ts).

export * from './portable.js';

// Converting and cleaning files

export { type CleanFileOptions, type CleanResult, clean } from './jobs/clean.js';
export { convert } from './jobs/convert.js';
export type { JobResult, OutputOptions } from './jobs/pipeline/deliver.js';
export type { Source } from './jobs/pipeline/job.js';

// Inspecting and checking files

export { assertRoundtrip, assertSameShape } from './jobs/assertions.js';
export { type CompareOptions, type CompareResult, compare } from './jobs/compare.js';
export { type InspectOptions, type InspectResult, inspect } from './jobs/inspect.js';
export { type RoundtripOptions, type RoundtripResult, roundtrip } from './jobs/roundtrip.js';
export { type VerifyOptions, type VerifyResult, verify } from './jobs/verify.js';
export { type ViewOptions, type ViewResult, view } from './jobs/view.js';
export type { Verification } from './verify/verdict.js';

// Fitting and building from files

export { type BuildOptions, type BuildResult, build } from './jobs/build.js';
export type { PatchFigures } from './jobs/fit/fitted.js';
export type { PatchOptions } from './jobs/fit/options.js';
export { type FitOptions, type FitResult, fit } from './jobs/fit.js';

// Batches and baselines

export { type BatchOptions, type BatchResult, batch } from './jobs/batch/batch.js';
export { type Failure, isFailure } from './jobs/pipeline/failure.js';
export { writeBaseline } from './jobs/policy/baseline.js';
