// The public API: what is exported here keeps working in every later release. The headings become the chapters of
// docs/reference.md, and the build wraps each function in a check of its arguments (jobs/guards/guard.ts).

export * from './portable.js';

// Converting and cleaning files

export { type CleanFileOptions, type CleanResult, clean } from './jobs/clean.js';
export { convert } from './jobs/convert.js';
export type { DestinationOptions } from './jobs/files/destination.js';
export { type HealFileOptions, type HealResult, heal } from './jobs/heal.js';
export { type NormalizeFileOptions, normalize } from './jobs/normalize.js';
export type { Contents } from './jobs/pipeline/contents.js';
export type { JobResult, OutputOptions } from './jobs/pipeline/deliver.js';
export type { InputOptions, Outcome, Source, Stage as JobStage } from './jobs/pipeline/job.js';
export type { ReshapeOptions } from './jobs/pipeline/stages.js';
export type { PolicyOptions } from './jobs/policy/policy.js';
export { type RebuildFigures, type RebuildFileOptions, type RebuildResult, rebuild } from './jobs/rebuild.js';
export { type SectionFigures, type SectionFileOptions, type SectionResult, section } from './jobs/section.js';
export type { Tightness } from './src/audit/audit.js';
export type {
  Examination,
  Findings as OpenCascadeFindings,
  Reading as OpenCascadeReading,
  SampledDistance,
} from './verify/opencascade/readings.js';
export type { Check as VerificationCheck } from './verify/verdict.js';

// Merging and splitting assemblies

export { type MergeOptions, type MergeResult, merge } from './jobs/merge.js';
export { type SplitFile, type SplitOptions, type SplitResult, splitAssembly } from './jobs/split.js';

// Inspecting and checking files

export { assertRoundtrip, assertSameShape } from './jobs/assertions.js';
export { type CompareOptions, type CompareResult, compare } from './jobs/compare.js';
export { type CompareFoldersOptions, compareFolders } from './jobs/compare-folders.js';
export type { Census, PartOutline, SplineOutline } from './jobs/inspect/census.js';
export type { ContinuityReport, JoinOutline } from './jobs/inspect/continuity.js';
export type { PmiOutline } from './jobs/inspect/pmi.js';
export { type InspectOptions, type InspectResult, inspect } from './jobs/inspect.js';
export { type Leg, type RoundtripOptions, type RoundtripResult, roundtrip } from './jobs/roundtrip.js';
export { type VerifyOptions, type VerifyResult, verify } from './jobs/verify.js';
export { type ViewOptions, type ViewResult, view } from './jobs/view.js';
export type { Verification } from './verify/verdict.js';

// Fitting and building from files

export type { SolidOption } from './jobs/build/construction.js';
export type { ExtrudeJobOptions } from './jobs/build/extrude.js';
export type { FillJobOptions } from './jobs/build/fill.js';
export type { LoftJobOptions } from './jobs/build/loft.js';
export type { PlacementOptions } from './jobs/build/placement.js';
export type { RevolveJobOptions } from './jobs/build/revolve.js';
export type { SweepJobOptions } from './jobs/build/sweep.js';
export {
  type BuildOptions,
  type BuildResult,
  build,
  type ConstructionKind,
  type ConstructionOptions,
} from './jobs/build.js';
export type { FittedShape, PatchFigures } from './jobs/fit/fitted.js';
export type { PatchOptions } from './jobs/fit/options.js';
export { type FitOptions, type FitResult, fit, type InputPoint } from './jobs/fit.js';

// Batches and baselines

export { type BatchOptions, type BatchResult, batch, type JobOptions as BatchJobOptions } from './jobs/batch/batch.js';
export type { FileJobName } from './jobs/batch/file-jobs.js';
export type { FoundFile } from './jobs/batch/find-files.js';
export type { PlannedFile, Shard } from './jobs/batch/plan.js';
export { type Failure, isFailure } from './jobs/pipeline/failure.js';
export { writeBaseline } from './jobs/policy/baseline.js';
