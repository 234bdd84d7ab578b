import { topologyOf } from '../../src/brep/pcurves/surface-topology.js';
import { sewFaces } from '../../src/brep/sew/sew.js';
import { convertUnit } from '../../src/brep/transform.js';
import { IDENTITY } from '../../src/math/transform.js';
import { unpackPoints } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import { inherit, lookOf } from '../../src/model/flatten.js';
import type { Attributes, Body, Instance, Mesh, Model, Part, Sheet, Solid } from '../../src/model/model.js';
import { noteProductLosses } from '../../src/model/product-data.js';
import { once } from '../../src/model/rebuild.js';
import { MILLIMETRE } from '../../src/model/units.js';
import { facesOf } from '../../src/model/walk.js';
import type { NurbsCurve } from '../../src/nurbs/nurbs.js';
import { pointAlong, type Segment } from '../../src/shapes/curve.js';
import { exactCurve } from '../../src/shapes/to-nurbs.js';
import type { Sink, WriteOptions } from '../shared/format.js';
import { ALL_ATTRIBUTES, chainedEdgesOf, faceEdgesOf, noteLosses, noteLossesOf } from '../shared/losses.js';
import { outlinesOf } from '../shared/outlines.js';
import { splineFaces } from '../shared/splines/patches.js';
import { Allowance } from '../shared/writing.js';
import { encoded, type Item } from './archive.js';
import { type Handle, MATRIX_COLUMNS, UNITS, withRhino } from './library.js';
import { type RhinoObject, Tables } from './tables.js';
import { DOCUMENT_KEYS, INSTANCE_KEYS, PART_KEYS, toUserText } from './user-text.js';
import { brepObject } from './write-brep.js';
import { arcObject, curveObject } from './write-geometry.js';

/** Rhino opens files of its own version and of earlier ones, so the earliest that is still in wide use is written. */
const VERSION = 6;

export function writeRhino(source: Model, sink: Sink, options: WriteOptions, log: Log): Promise<void> {
  const model = Object.values(UNITS).includes(source.unit.millimetres) ? source : convertUnit(source, MILLIMETRE);
  const allowance = Allowance.forInstances(model, options, log);
  return withRhino((rhino) => {
    const file = new rhino.File3dm();
    file.applicationName = 'Loftsman';
    const settings = file.settings();
    settings.modelUnitSystem =
      rhino.UnitSystem[Object.keys(UNITS).find((key) => UNITS[key] === model.unit.millimetres) as string];
    settings.modelAbsoluteTolerance = model.accuracy;
    const builder = new Builder(rhino, new Tables(rhino, file, log), allowance, log);
    for (const root of model.roots) {
      for (const [geometry, attributes] of builder.objects(root, root)) file.objects().add(geometry, attributes);
    }
    const [{ author, organisation }, lone] = [model, model.roots.length === 1 ? model.roots[0] : undefined];
    for (const [key, value] of toUserText({ ...lone, author, organisation }, DOCUMENT_KEYS, log))
      file.strings().set(key, value);
    sink(file.toByteArrayOptions(Object.assign(new rhino.File3dmWriteOptions(), { version: VERSION })));
    allowance.report();
    noteLosses(model, '3DM', ['face names', 'further layers'], log);
    noteLossesOf(faceEdgesOf(model), 'on the edges of faces, 3DM', ALL_ATTRIBUTES, log);
    noteLossesOf(chainedEdgesOf(model), 'within a chain of curves, 3DM', ['names'], log);
    // The name of a lone root lives on as the file's.
    if (lone) return;
    const tops = { ...model, roots: model.roots.map((root) => ({ ...root, instances: [] })) };
    noteLossesOf(model.roots, 'for the parts at the top, 3DM', ['names'], log);
    noteProductLosses(tops, 'for the parts at the top, 3DM', ['author', 'carried'], log);
  });
}

/** A loose face on a closed surface often has an edge on each side of the seam, where Rhino wants one. */
function withSeamSewn(body: Solid | Sheet, tolerance: number): Solid | Sheet {
  const [face, another] = facesOf(body);
  if (!face || another || !Object.values(topologyOf(face.surface).period).some(Boolean)) return body;
  return { ...body, shells: sewFaces([face], tolerance).bodies.flatMap(({ shells }) => shells) };
}

class Builder {
  readonly #rhino: Handle;
  readonly #tables: Tables;
  readonly #allowance: Allowance;
  readonly #log: Log;
  readonly #blockId: (part: Part) => string | undefined = once((part) =>
    this.#tables.addBlock(part.name, this.objects(part, {}), toUserText(part, PART_KEYS, this.#log)),
  );

  constructor(rhino: Handle, tables: Tables, allowance: Allowance, log: Log) {
    this.#rhino = rhino;
    this.#tables = tables;
    this.#allowance = allowance;
    this.#log = log;
  }

  /** A part's colour and layer go on each instance of its block, unless the instance overrides them. */
  objects(part: Part, outer: Attributes): RhinoObject[] {
    const look = { ...outer, name: undefined };
    const bodies = part.bodies
      .flatMap((body) => this.#geometry(body, inherit(look, body)))
      .map(([geometry, attributes]): RhinoObject => [geometry, this.#tables.attributes(attributes)]);
    const instances = part.instances.flatMap((instance) => {
      const attributes = inherit(inherit(look, { ...instance.part, name: undefined }), instance);
      const text = toUserText(instance, INSTANCE_KEYS, this.#log);
      return this.#reference(instance).map(
        (reference): RhinoObject => [reference, this.#tables.attributes(attributes, text)],
      );
    });
    return [...bodies, ...instances];
  }

  /** None if the part holds nothing. */
  #reference({ part, placement }: Instance): Handle[] {
    const id = this.#blockId(part);
    if (id === undefined) {
      const message = 'a part that holds nothing was left out';
      this.#log.note({ level: 'warning', code: 'not-geometry', message, entity: part.name });
      return [];
    }
    const matrix = this.#rhino.Transform.identity();
    for (const [j, key] of MATRIX_COLUMNS.entries()) for (const i of [0, 1, 2]) matrix[`m${i}${j}`] = placement[key][i];
    return [new this.#rhino.InstanceReference(id, matrix)];
  }

  #geometry(body: Body, attributes: Attributes): (readonly [Handle, Attributes])[] {
    if (body.kind === 'mesh') return [[this.#mesh(body), attributes]];
    if (body.kind === 'points') {
      const points = unpackPoints(body.positions);
      const cloud = new this.#rhino.PointCloud();
      cloud.addRangePoints(points);
      return [[points.length === 1 ? new this.#rhino.Point(points[0]) : cloud, attributes]];
    }
    if (body.kind === 'wire') {
      return outlinesOf({ body, placement: IDENTITY, attributes }, this.#allowance).map((each) => [
        this.#chain(each.segments),
        each.attributes,
      ]);
    }
    const faces = splineFaces(withSeamSewn(body, this.#allowance.tolerance), this.#allowance, this.#log);
    if (faces.length === 0) return [];
    const brep = this.#checked(this.#decode(brepObject(faces, this.#allowance.tolerance)), body);
    return [[brep, this.#withFaceColour(body, attributes)]];
  }

  /** A B-rep has one colour, so it takes that of its faces only if they all agree. */
  #withFaceColour(body: Body, attributes: Attributes): Attributes {
    const looks = facesOf(body).map((face) => inherit(attributes, face));
    if (looks.every((look) => lookOf(look) === lookOf(looks[0]))) return { ...looks[0], name: attributes.name };
    this.#log.note({
      level: 'warning',
      code: 'colours-dropped',
      message: 'the faces of a B-rep lost their own colours, layers and visibility',
    });
    return attributes;
  }

  #checked(brep: Handle, { name }: Body): Handle {
    if (!brep.isValid) {
      const message = "a B-rep fails Rhino's own check, and will be marked as a bad object";
      this.#log.note({
        level: 'error',
        code: 'rhino-invalid',
        message,
        entity: name,
        remedy: 'Give Rhino STEP instead.',
      });
    }
    return brep;
  }

  #decode(item: Item): Handle {
    return this.#rhino.CommonObject.decode(encoded(item));
  }

  #chain(segments: readonly Segment[]): Handle {
    const curves = segments.map((segment) => {
      const { curve, range } = segment;
      if (curve.kind === 'line') return new this.#rhino.LineCurve(pointAlong(segment, 0), pointAlong(segment, 1));
      return this.#decode(
        curve.kind === 'circle' ? arcObject(curve, range) : curveObject(exactCurve(segment) as NurbsCurve, 3),
      );
    });
    if (curves.length === 1) return curves[0];
    const chain = new this.#rhino.PolyCurve();
    for (const curve of curves) chain.appendSegment(curve);
    return chain;
  }

  #mesh({ positions, triangles }: Mesh): Handle {
    const mesh = new this.#rhino.Mesh();
    const [vertices, faces] = [mesh.vertices(), mesh.faces()];
    vertices.useDoublePrecisionVertices = true;
    for (const point of unpackPoints(positions)) vertices.addPoint3d(...point);
    for (const corners of unpackPoints(triangles)) faces.addTriFace(...corners);
    mesh.normals().computeNormals();
    return mesh;
  }
}
