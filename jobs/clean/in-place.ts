// Cleans a STEP or IGES file by replacing its spline records and copying all else. What is audited is the patched file,
// read back. Where a body got worse, the splines at that place are kept and the rest is cleaned again.
import { type Input, patchInput } from '../../converters/index.js';
import type { PatchableFile } from '../../converters/shared/format.js';
import { auditChange, type BodyChange, type Findings, type Terms } from '../../src/audit/audit.js';
import { nestSolids } from '../../src/brep/shells/nest-model.js';
import { groupBy } from '../../src/math/partition.js';
import { ORIGIN } from '../../src/math/vector.js';
import { withAccuracy } from '../../src/model/accuracy.js';
import { Log } from '../../src/model/diagnostics.js';
import type { Body, Face, Model } from '../../src/model/model.js';
import { mapBodies } from '../../src/model/rebuild.js';
import type { StoredSpline } from '../../src/model/stored-spline.js';
import { bodiesOf, edgesOfFaces, facesOf, partsOf, splineIn } from '../../src/model/walk.js';
import type { CleanOptions } from '../../src/normalize/clean/options.js';
import { type CleanedRecords, cleanRecords } from '../../src/normalize/clean/records.js';
import type { Basis } from '../../src/nurbs/basis.js';
import { basesOf, controlPointCount } from '../../src/nurbs/nurbs.js';
import { isWorse, limitsOf, noteKept } from '../pipeline/audited.js';
import { absorb } from '../pipeline/budget.js';
import { deliverBytes, type JobResult, type OutputOptions } from '../pipeline/deliver.js';
import { blaming } from '../pipeline/failure.js';
import type { Job } from '../pipeline/job.js';
import { runSteps } from '../threads/run-steps.js';
import { withThreads } from '../threads/spread.js';

type CleaningJob = Job<OutputOptions & CleanOptions>;

export async function cleanInPlace(job: CleaningJob, input: Input, file: PatchableFile): Promise<JobResult> {
  const { model, splines } = file;
  job.begin('working');
  const { replacements, accuracy } = await blaming(
    job.outcome.input,
    () => cleanAudited(job, input, file),
    'while it was cleaned',
  );
  const controlPoints = { before: 0, after: 0 };
  for (const stored of splines.filter(({ trims }) => !trims)) {
    controlPoints.before += controlPointCount(stored.spline);
    controlPoints.after += controlPointCount(replacements.get(stored) ?? stored.spline);
  }
  // The checks read the output as any file is read, with its shells nested, so they must see the input that way too.
  const shown = job.options.verify || job.options.report ? nestSolids(model, new Log()) : model;
  const delivery = { model: shown, original: shown, controlPoints };
  return deliverBytes(job, (sink) => file.write(replacements, accuracy, sink), delivery);
}

/** A body is tried this often with only the splines at its faults kept, before all of them are. */
const LOCAL_TRIES = 2;

async function cleanAudited(job: CleaningJob, input: Input, file: PatchableFile): Promise<CleanedRecords> {
  const { model, splines } = file;
  const { millimetres } = model.unit;
  const kept = malformed(splines, job.log);
  const limits = limitsOf(job.options);
  const recordsOf = recordFinder(splines);
  for (let tries = 0; ; tries++) {
    const log = new Log();
    const steps = cleanRecords(
      model,
      splines,
      { ...job.options, tolerance: job.budget.left, gap: limits.gap, kept },
      log,
    );
    const cleaned = await withThreads(job.options.jobs, (spread) => runSteps(steps, spread));
    const changedIn = (faces: readonly Face[]): StoredSpline[] =>
      recordsOf(faces).filter((record) => cleaned.replacements.has(record));
    const isChanged = (body: Body): boolean => changedIn(facesOf(body)).length > 0;
    const findings = await auditPatched(input, file, cleaned, isChanged, { ...limits, moved: log.bound });
    const worse = findings.changes.filter(isWorse);
    if (worse.length === 0) {
      absorb(job.log, log, 0);
      job.tightness = findings.tightness;
      const { accuracy } = withAccuracy(
        model,
        Math.max(findings.accuracy, (cleaned.accuracy ?? 0) / millimetres),
        job.log,
      );
      return { ...cleaned, accuracy: accuracy > model.accuracy ? accuracy * millimetres : undefined };
    }
    for (const change of worse) {
      const faces = facesOf(change.was);
      const suspects = change.regressions.flatMap((regression) =>
        regression.faces.flatMap((index) => faces[index] ?? []),
      );
      const local = tries < LOCAL_TRIES ? changedIn(suspects) : [];
      if (local.length === 0) noteKept({ name: 'cleaning', effect: 'lightens' }, [change], model, job.log);
      for (const record of local.length > 0 ? recordsOf(suspects) : recordsOf(faces)) kept.add(record);
    }
  }
}

/** Lists the records that faces are made of: those of their surfaces, their edges and the curves that lie on them. */
function recordFinder(splines: readonly StoredSpline[]): (faces: readonly Face[]) => StoredSpline[] {
  const keysOf = ({ uses, liesOn = [], trims }: StoredSpline): unknown[] => [
    ...uses.map(({ spline }) => spline),
    ...[...liesOn, ...(trims?.on ? [trims.on] : [])].map(({ surface }) => surface),
  ];
  const byKey = groupBy(
    splines.flatMap((record) => keysOf(record).map((key) => ({ key, record }))),
    ({ key }) => key,
  );
  return (faces) =>
    [
      ...faces.flatMap(({ surface }) => [surface, splineIn(surface)]),
      ...edgesOfFaces(faces).map(({ curve }) => splineIn(curve)),
    ]
      .flatMap((key) => byKey.get(key) ?? [])
      .map(({ record }) => record);
}

/** Compares the bodies that changed with their fellows in the patched file. */
async function auditPatched(
  input: Input,
  { model, write }: PatchableFile,
  { replacements, accuracy }: CleanedRecords,
  isChanged: (body: Body) => boolean,
  terms: Terms,
): Promise<Findings> {
  const changed = new Set(bodiesOf(model).filter(isChanged));
  if (changed.size === 0) return { changes: [], accuracy: 0 };
  const chunks: Uint8Array[] = [];
  write(replacements, accuracy, (chunk) => chunks.push(new Uint8Array(chunk)));
  const fellows = pairBodies(
    model,
    (await patchInput({ ...input, bytes: Buffer.concat(chunks.splice(0)) }, new Log())).model,
  );
  const findings = auditChange(
    model,
    mapBodies(model, (body) => (changed.has(body) && fellows.get(body)) || body),
    terms,
  );
  const lost = [...changed].filter((body) => !fellows.has(body));
  const regressions = [{ kind: 'changed-volume', place: ORIGIN, faces: [], curves: [] }] as const;
  return {
    ...findings,
    changes: [...findings.changes, ...lost.map((was): BodyChange => ({ was, now: was, scale: 1, regressions }))],
  };
}

/** The bodies of a part have no fellows if it no longer reads as the same list of them. */
function pairBodies(before: Model, after: Model): Map<Body, Body> {
  const partsAfter = partsOf(after);
  return new Map(
    partsOf(before).flatMap(({ bodies }, i) => {
      const now = partsAfter[i]?.bodies ?? [];
      const isAlike = now.length === bodies.length && bodies.every(({ kind }, k) => kind === now[k].kind);
      return isAlike ? bodies.map((body, k) => [body, now[k]] as const) : [];
    }),
  );
}

/**
 * Records with a knot whose multiplicity exceeds the order. Some systems read such a record and others drop its
 * face, so for them a cleaned one would change the model by more than any bound says.
 */
function malformed(splines: readonly StoredSpline[], log: Log): Set<StoredSpline> {
  const overfull = ({ degree, knots }: Basis): boolean => knots.some((knot, i) => knot === knots[i + degree + 1]);
  const found = splines.filter(({ spline }) => basesOf(spline).some(overfull));
  for (const { entity } of found) {
    log.note({
      level: 'warning',
      code: 'malformed-spline-kept',
      message: 'a spline has a knot of a higher multiplicity than its degree allows, and was left as it is',
      entity,
      remedy: 'Some systems will not read it: `loftsman convert` writes it anew.',
    });
  }
  return new Set(found);
}
