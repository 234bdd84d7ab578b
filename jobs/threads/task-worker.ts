import { serialize } from 'node:v8';
import { TRIMMING } from '../../converters/iges/write/trimmed.js';
import { MESHING } from '../../src/brep/tessellate/tessellate.js';
import type { BodyTask } from '../../src/model/body-task.js';
import type { Body } from '../../src/model/model.js';
import { serve } from './worker-pool.js';

export interface ChoreParcel {
  readonly name: string;
  readonly parcel: readonly (readonly [body: Body, setting: unknown])[];
}

const CHORES: readonly BodyTask<never, unknown>[] = [MESHING, TRIMMING];

serve(({ name, parcel }: ChoreParcel) => {
  const { run } = CHORES.find((chore) => chore.name === name) as BodyTask<unknown, unknown>;
  return parcel.map(([body, setting]) => serialize(run(body, setting)));
});
