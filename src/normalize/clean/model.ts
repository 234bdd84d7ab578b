import { IDENTITY } from '../../math/transform.js';
import type { Log } from '../../model/diagnostics.js';
import type { Body, Coedge, Model } from '../../model/model.js';
import { mapBodies, mapEdges, mapFaces, once } from '../../model/rebuild.js';
import type { StoredSpline } from '../../model/stored-spline.js';
import { bodiesOf, facesOf, splineIn, splinesOf } from '../../model/walk.js';
import type { Nurbs } from '../../nurbs/nurbs.js';
import type { Curve } from '../../shapes/curve.js';
import type { Surface } from '../../shapes/surface.js';
import { withSpline } from '../substitute.js';
import type { CleanOptions } from './options.js';
import { cleanRecords, type Steps } from './records.js';

/** Cleans a model by treating each of its splines as a record. */
export function* cleanModelSteps(model: Model, options: CleanOptions, log: Log): Steps<Model> {
  const { millimetres } = model.unit;
  const inSpace = splinesOf(model).map(
    (spline): StoredSpline => ({ entity: '', spline, millimetres, uses: [{ spline, placement: IDENTITY }] }),
  );
  const inParameters = [...pcurvesOf(model)].map(
    ([spline, surface]): StoredSpline => ({
      entity: '',
      spline,
      millimetres,
      uses: [],
      trims: { on: surface && { surface, parameters: IDENTITY } },
    }),
  );
  const all = [...inSpace, ...inParameters];
  const kept = new Set(all.filter(({ spline }) => options.only && !options.only(spline)));
  const { replacements, accuracy } = yield* cleanRecords(model, all, { ...options, kept }, log);
  if (replacements.size === 0) return model;
  const [space, parameters] = [inSpace, inParameters].map((records) =>
    replacer(new Map(records.map((record) => [record.spline, replacements.get(record)]))),
  );
  const cleanCoedge = (coedge: Coedge): Coedge =>
    coedge.pcurve ? { ...coedge, pcurve: { ...coedge.pcurve, curve: parameters(coedge.pcurve.curve) } } : coedge;
  const cleanBody = (body: Body): Body =>
    mapFaces(
      mapEdges(body, (edge) => ({ ...edge, curve: space(edge.curve) })),
      (face) => ({
        ...face,
        surface: space(face.surface),
        loops: face.loops.map((loop) => ({ ...loop, coedges: loop.coedges.map(cleanCoedge) })),
      }),
    );
  return { ...mapBodies(model, cleanBody), accuracy: accuracy === undefined ? model.accuracy : accuracy / millimetres };
}

/** Each spline p-curve with its surface, or with none if it serves several. */
function pcurvesOf(model: Model): Map<Nurbs, Surface | undefined> {
  const surfaces = new Map<Nurbs, Surface | undefined>();
  for (const { surface, loops } of bodiesOf(model).flatMap(facesOf)) {
    for (const { pcurve } of loops.flatMap((loop) => loop.coedges)) {
      if (pcurve?.curve.kind !== 'nurbs') continue;
      const elsewhere = surfaces.has(pcurve.curve) && surfaces.get(pcurve.curve) !== surface;
      surfaces.set(pcurve.curve, elsewhere ? undefined : surface);
    }
  }
  return surfaces;
}

type Replace = <Geometry extends Curve | Surface>(geometry: Geometry) => Geometry;

function replacer(lighter: ReadonlyMap<Nurbs | undefined, Nurbs | undefined>): Replace {
  return once((geometry: Curve | Surface) => {
    const spline = lighter.get(splineIn(geometry));
    return spline ? withSpline(geometry, spline) : geometry;
  }) as Replace;
}
