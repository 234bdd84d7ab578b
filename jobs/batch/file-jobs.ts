import type { Outcome } from '../pipeline/job.js';

interface FileJob {
  readonly writes: boolean;
  /** Whether it writes many files for one input, and so takes `outDir` in place of `output`. */
  readonly fillsFolder?: boolean;
  /** Whether the point files in a folder are meant too. */
  readonly takesPoints?: boolean;
  readonly load: () => Promise<(input: string, options: never) => Promise<Outcome>>;
}

/** The jobs that take one file and so can run in a batch. A worker finds them here by name. */
export const FILE_JOBS: Record<FileJobName, FileJob> = {
  clean: { writes: true, load: async () => (await import('../clean.js')).clean },
  convert: { writes: true, load: async () => (await import('../convert.js')).convert },
  fit: { writes: true, takesPoints: true, load: async () => (await import('../fit.js')).fit },
  heal: { writes: true, load: async () => (await import('../heal.js')).heal },
  inspect: { writes: false, load: async () => (await import('../inspect.js')).inspect },
  normalize: { writes: true, load: async () => (await import('../normalize.js')).normalize },
  rebuild: { writes: true, load: async () => (await import('../rebuild.js')).rebuild },
  roundtrip: { writes: false, load: async () => (await import('../roundtrip.js')).roundtrip },
  split: { writes: true, fillsFolder: true, load: async () => (await import('../split.js')).splitAssembly },
  section: { writes: true, load: async () => (await import('../section.js')).section },
  verify: { writes: false, load: async () => (await import('../verify.js')).verify },
};

export type FileJobName =
  | 'clean'
  | 'convert'
  | 'fit'
  | 'heal'
  | 'inspect'
  | 'normalize'
  | 'rebuild'
  | 'roundtrip'
  | 'section'
  | 'split'
  | 'verify';
