import type * as library from '../../index.js';
import type { FileJobName } from '../batch/file-jobs.js';

type FunctionOf<Name extends FileJobName> = (typeof library)[Name extends 'split' ? 'splitAssembly' : Name];

/** The functions whose first argument names an operation, with the options of each operation. Only the build reads this. */
export interface Operations {
  readonly build: { readonly [Kind in Parameters<typeof library.build>[0]]: library.BuildOptions<Kind> };
  readonly batch: { readonly [Name in FileJobName]: library.BatchOptions & Parameters<FunctionOf<Name>>[1] };
}
