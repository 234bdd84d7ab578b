import { LoftsmanError } from '../../src/error.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Body, Model } from '../../src/model/model.js';
import { basisSize } from '../../src/nurbs/basis.js';
import { type ControlNet, type NurbsSurface, nurbsCurve, nurbsSurface } from '../../src/nurbs/nurbs.js';
import { wholeCurve } from '../../src/shapes/curve.js';
import type { Sink, WriteOptions } from '../shared/format.js';
import { ALL_BUT_NAMES, noteLeftOut, noteLosses } from '../shared/losses.js';
import { malformed, type Reading } from '../shared/reading.js';
import { dividedByWeights, rowsOf, timesWeights, triples } from '../shared/splines/nets.js';
import { curvesOf, noteUntrimmed, patchesOf } from '../shared/splines/patches.js';
import { trimmedSheet } from '../shared/splines/read-trims.js';
import { Allowance, flatBodies, inAgreedUnit } from '../shared/writing.js';
import { grid, isObject, list, NO_TABLES, real, record, whole } from './codec.js';

// verb's NurbsCurveData and NurbsSurfaceData, alone or in a list. A point ends in its weight, and is multiplied by it.

const TITLE = 'verb JSON';

const curve = record({ degree: whole, knots: list(real), controlPoints: grid(real) });
const surface = record({
  degreeU: whole,
  degreeV: whole,
  knotsU: list(real),
  knotsV: list(real),
  controlPoints: grid(list(real)),
});

function netFrom(rows: readonly (readonly number[])[]): ControlNet {
  const multiplied = triples(
    rows.flatMap((row) => row.slice(0, -1)),
    (rows[0]?.length ?? 4) - 1,
  );
  return dividedByWeights(
    multiplied,
    rows.map((row) => row[row.length - 1]),
  );
}

export function readVerb(json: unknown, reading: Reading): Model {
  // A curve or surface of verb's keeps its data under this key.
  const items = [json].flat().map((item) => (isObject(item) && '_data' in item ? item._data : item));
  if (!items.some((item) => isObject(item) && 'controlPoints' in item)) {
    throw new LoftsmanError(
      'unknown-format',
      "this JSON is not Loftsman's, NURBS-Python's or verb's, nor a list of points",
      {
        remedy: 'docs/json.md shows their shapes.',
      },
    );
  }
  const bodiesFrom = (item: unknown): Body[] => {
    if (isObject(item) && 'degreeU' in item) {
      const { degreeU, degreeV, knotsU, knotsV, controlPoints } = surface.read(item, NO_TABLES);
      const [u, v] = [
        { degree: degreeU, knots: knotsU },
        { degree: degreeV, knots: knotsV },
      ];
      const spline = nurbsSurface({ u, v, ...netFrom(grid(real).read(controlPoints.flat(), NO_TABLES)) });
      if (controlPoints.length !== basisSize(spline.u))
        throw malformed(`${controlPoints.length} rows of control points where the knots need ${basisSize(spline.u)}`);
      return trimmedSheet(spline, [], reading);
    }
    const { degree, knots, controlPoints } = curve.read(item, NO_TABLES);
    return reading.wire([wholeCurve(nurbsCurve({ degree, knots, ...netFrom(controlPoints) }))]);
  };
  const bodies = items.flatMap((item, i) => reading.attempt({ place: `item ${i + 1}` }, () => bodiesFrom(item)) ?? []);
  return reading.model({ bodies }, { format: 'verb' });
}

export function writeVerb(source: Model, sink: Sink, options: WriteOptions, log: Log): void {
  const model = inAgreedUnit(source, options);
  const allowance = new Allowance(model, options, log);
  const items = [...flatBodies(model, log, options)].flatMap((body): object[] => {
    if (body.kind === 'wire') {
      return curvesOf(body, allowance).map(({ curve }) => ({
        degree: curve.degree,
        knots: Array.from(curve.knots),
        controlPoints: homogeneousRows(curve),
      }));
    }
    if ('positions' in body) noteLeftOut(body, TITLE, log);
    return patchesOf(body, allowance, log).map(({ surface, loops }) => {
      if (loops.length > 0) noteUntrimmed(TITLE, log);
      return surfaceJson(surface);
    });
  });
  sink(new TextEncoder().encode(`${JSON.stringify(items)}\n`));
  allowance.report();
  noteLosses(model, TITLE, ['names', ...ALL_BUT_NAMES], log);
}

const homogeneousRows = (net: ControlNet): number[][] =>
  rowsOf(timesWeights(net)).map((row, i) => [...row, net.weights?.[i] ?? 1]);

function surfaceJson(spline: NurbsSurface): object {
  const { u, v } = spline;
  const [rows, size] = [homogeneousRows(spline), basisSize(v)];
  const controlPoints = Array.from({ length: basisSize(u) }, (_, i) => rows.slice(i * size, (i + 1) * size));
  return {
    degreeU: u.degree,
    degreeV: v.degree,
    knotsU: Array.from(u.knots),
    knotsV: Array.from(v.knots),
    controlPoints,
  };
}
