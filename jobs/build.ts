import { parse } from 'node:path';
import { sewPanels } from '../src/brep/from-panels.js';
import { cannotBuild } from '../src/construct/built.js';
import { badArgument, LoftsmanError } from '../src/error.js';
import type { CurveFitOptions } from '../src/fit/curve/fit-curve.js';
import type { Log } from '../src/model/diagnostics.js';
import type { Model } from '../src/model/model.js';
import { modelOf } from '../src/model/topology.js';
import { formatLength } from '../src/model/words.js';
import type { Construct, Construction, SolidOption } from './build/construction.js';
import { buildExtrusion, type ExtrudeJobOptions } from './build/extrude.js';
import { buildFill, type FillJobOptions } from './build/fill.js';
import { type InputGeometry, readInputGeometry } from './build/input-geometry.js';
import { AXES, buildLoft, type LoftJobOptions } from './build/loft.js';
import { buildNetwork } from './build/network.js';
import { checkNumbers, explained } from './build/refusals.js';
import { buildRevolution, type RevolveJobOptions } from './build/revolve.js';
import { buildSweep, type SweepJobOptions } from './build/sweep.js';
import { destinationOf } from './files/destination.js';
import { noteUnused } from './fit/options.js';
import { auditMade } from './pipeline/audited.js';
import { deliverModel, type JobResult, type OutputOptions } from './pipeline/deliver.js';
import { Job, type Source } from './pipeline/job.js';
import { runStages } from './pipeline/run-stages.js';
import { stagesOf } from './pipeline/stages.js';

/** The constructions, and the options that each takes besides those of every output. */
export interface ConstructionOptions {
  readonly loft: LoftJobOptions;
  readonly sweep: SweepJobOptions;
  readonly revolve: RevolveJobOptions;
  readonly extrude: ExtrudeJobOptions;
  readonly network: unknown;
  readonly fill: FillJobOptions;
}

export type ConstructionKind = keyof ConstructionOptions;
export type BuildOptions<Kind extends ConstructionKind> = OutputOptions &
  SolidOption &
  Pick<CurveFitOptions, 'corners'> &
  ConstructionOptions[Kind];

export interface BuildResult extends JobResult {
  /** How many curves went into it. */
  readonly curves: number;
}

const CONSTRUCTIONS: { readonly [Kind in ConstructionKind]: Construct<ConstructionOptions[Kind]> } = {
  loft: buildLoft,
  sweep: buildSweep,
  revolve: buildRevolution,
  extrude: buildExtrusion,
  network: buildNetwork,
  fill: buildFill,
};

const FROM_PROFILES: readonly ConstructionKind[] = ['sweep', 'revolve', 'extrude'];

/** An error below this fraction of the accuracy is rounding. */
const NEGLIGIBLE_ERROR = 1e-3;

/**
 * Makes a surface or a solid from the curves or points in files of any format. `bound` is how far it is from them.
 *
 * ```ts
 * await build('loft', ['naca2412.dat'], { z: [0, 900], scale: [240, 120], solid: true, output: 'wing.step' });
 * ```
 */
export async function build<Kind extends ConstructionKind>(
  kind: Kind,
  sources: readonly Source[],
  options: BuildOptions<Kind>,
): Promise<BuildResult> {
  if (!Object.hasOwn(CONSTRUCTIONS, kind))
    throw badArgument(`"${kind}" is not one of ${Object.keys(CONSTRUCTIONS).join(', ')}`);
  if (sources.length === 0) throw badArgument('there is nothing to build from', 'Name at least one file.');
  checkNumbers(options);
  const job = new Job<OutputOptions>(options);
  const { spine, scale = [], scaleX = [], scaleY = [], mirror } = options as LoftJobOptions & SweepJobOptions;
  const geometry = await readInputGeometry(
    job,
    kind === 'loft' && spine !== undefined ? [...sources, spine] : sources,
    {
      profile: FROM_PROFILES.includes(kind),
      sections: kind === 'loft',
      corners: options.corners,
      mirror: mirror && AXES.indexOf(mirror),
      magnification: Math.max(1, ...scale) * Math.max(1, ...scaleX, ...scaleY),
    },
  );
  if (!geometry.tabulated) noteUnused(options, ['corners'], 'curves that are no runs of points', job.log);
  const { path } = destinationOf(job);
  let construction: Construction;
  let model: Model;
  try {
    construction = CONSTRUCTIONS[kind](geometry, options, job.log);
    model = sewn(construction, geometry, options, path === undefined || path === '-' ? kind : parse(path).name);
  } catch (error) {
    throw error instanceof LoftsmanError ? explained(error, sources, geometry) : error;
  }
  recordError(construction, geometry, job.log);
  model = await runStages(job, auditMade(model, job.log), stagesOf(options));
  return { ...(await deliverModel(job, model)), curves: construction.curves };
}

function sewn({ panels }: Construction, geometry: InputGeometry, { solid }: SolidOption, name: string): Model {
  const { accuracy, allowance, unit } = geometry;
  const { bodies, gap } = sewPanels(panels, { accuracy, flatness: allowance });
  if (solid && bodies.some((body) => body.kind !== 'solid')) {
    throw cannotBuild('cannot-cap', 'the faces enclose no volume', 'Leave out --solid, and look at the surface.');
  }
  return { ...modelOf(bodies, unit, name), accuracy: Math.max(accuracy, 2 * gap) };
}

function recordError({ error, sampled, gap }: Construction, geometry: InputGeometry, log: Log): void {
  const inMillimetres = (length: number): number =>
    length > NEGLIGIBLE_ERROR * geometry.accuracy ? length * geometry.unit.millimetres : 0;
  log.moved(inMillimetres(error), sampled ? 'sampled' : 'bound');
  log.moved(inMillimetres(gap));
  if (geometry.tolerance === undefined && error > geometry.allowance) {
    const message = `the result is ${formatLength(inMillimetres(error))} from its curves, which is over the default tolerance`;
    log.note({ level: 'warning', code: 'default-tolerance-missed', message });
  }
}
