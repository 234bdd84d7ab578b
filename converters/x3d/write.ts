import type { Transform } from '../../src/math/transform.js';
import { norm, normalize } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import { inherit } from '../../src/model/flatten.js';
import type { Attributes, Body, Model, Part } from '../../src/model/model.js';
import { basisSize } from '../../src/nurbs/basis.js';
import type { ControlNet, NurbsCurve } from '../../src/nurbs/nurbs.js';
import type { Sink, WriteOptions } from '../shared/format.js';
import { faceEdgesOf, noteLosses, noteLossesOf } from '../shared/losses.js';
import { decompose, withoutShear } from '../shared/placements.js';
import { netWithUFastest, rowsOf, timesWeights } from '../shared/splines/nets.js';
import { curvesOf, type Patch, patchesOf } from '../shared/splines/patches.js';
import { type XmlAttributes, XmlWriter } from '../shared/text/xml-writer.js';
import { Allowance } from '../shared/writing.js';

export function writeX3d(source: Model, sink: Sink, options: WriteOptions, log: Log): void {
  const model = withoutShear(source, options, log);
  const allowance = Allowance.forInstances(model, options, log);
  const out = new XmlWriter(sink);
  const scene = new SceneWriter(out, allowance, log);
  out.element('X3D', { profile: 'Interchange', version: '3.3' }, () => {
    out.element('head', {}, () => {
      out.element('component', { name: 'NURBS', level: 4 });
      out.element('unit', {
        category: 'length',
        name: model.unit.name.replace(/\W/g, '_'),
        conversionFactor: model.unit.millimetres / 1000,
      });
      out.element('meta', { name: 'generator', content: 'Loftsman' });
    });
    out.element('Scene', {}, () => {
      for (const root of model.roots) scene.part(root, root);
    });
  });
  allowance.report();
  noteLosses(model, 'X3D 3.3', ['control characters', 'layers', 'visibility', 'topology'], log);
  noteLossesOf(faceEdgesOf(model), 'on the edges of faces, X3D', ['names', 'colours', 'transparency'], log);
}

const listed = (coordinates: Float64Array, dimension?: number): string =>
  rowsOf(coordinates, dimension)
    .map((row) => row.join(' '))
    .join(', ');

const curveFields = ({ degree, knots, weights }: NurbsCurve): XmlAttributes => ({
  order: degree + 1,
  knot: knots.join(' '),
  weight: weights?.join(' '),
});

class SceneWriter {
  readonly #out: XmlWriter;
  readonly #allowance: Allowance;
  readonly #log: Log;
  /** The DEF of each part, by the colour that it is shown in: X3D's groups hand down no colour. */
  readonly #defined = new Map<Part, Map<string, string>>();
  #count = 0;

  constructor(out: XmlWriter, allowance: Allowance, log: Log) {
    this.#out = out;
    this.#allowance = allowance;
    this.#log = log;
  }

  part(part: Part, { colour, transparency }: Attributes): void {
    const [look, key] = [{ colour, transparency }, `${colour} ${transparency}`];
    const known = this.#defined.get(part) ?? new Map<string, string>();
    if (known.has(key)) {
      this.#out.element('Group', { USE: known.get(key) });
      return;
    }
    this.#defined.set(part, known.set(key, `Part${++this.#count}`));
    this.#out.element('Group', { DEF: known.get(key) }, () => {
      this.#name(part.name ?? '');
      for (const body of part.bodies) this.#body({ ...body, ...inherit(look, body) });
      for (const instance of part.instances) {
        this.#out.element('Transform', placementFields(instance.placement), () => {
          this.#name(instance.name);
          this.part(instance.part, inherit(inherit(look, instance.part), instance));
        });
      }
    });
  }

  #name(name: string | undefined): void {
    if (name === undefined) return;
    this.#out.element('MetadataString', {
      containerField: 'metadata',
      name: 'name',
      value: `"${name.replace(/["\\]/g, '\\$&')}"`,
    });
  }

  #body(body: Body): void {
    if (body.kind === 'points') this.#shape(body, 'PointSet', {}, () => this.#coordinates(body.positions));
    else if (body.kind === 'mesh') {
      this.#shape(body, 'IndexedTriangleSet', { solid: false, index: body.triangles.join(' ') }, () => {
        this.#coordinates(body.positions);
        if (body.normals) this.#out.element('Normal', { vector: listed(body.normals) });
      });
    } else if (body.kind === 'wire') {
      for (const { curve, attributes } of curvesOf(body, this.#allowance)) {
        this.#shape(attributes, 'NurbsCurve', curveFields(curve), () => this.#controlPoints(curve));
      }
    } else for (const patch of patchesOf(body, this.#allowance, this.#log)) this.#patch(patch);
  }

  #patch({ surface, loops, attributes }: Patch): void {
    const { u, v } = surface;
    const net = netWithUFastest(surface);
    const sizes = { uOrder: u.degree + 1, vOrder: v.degree + 1, uDimension: basisSize(u), vDimension: basisSize(v) };
    const fields = {
      solid: false,
      ...sizes,
      uKnot: u.knots.join(' '),
      vKnot: v.knots.join(' '),
      weight: net.weights?.join(' '),
    };
    this.#shape(attributes, loops.length > 0 ? 'NurbsTrimmedSurface' : 'NurbsPatchSurface', fields, () => {
      this.#controlPoints(net);
      for (const loop of loops) {
        this.#out.element('Contour2D', { containerField: 'trimmingContour' }, () => {
          for (const curve of loop)
            this.#out.element('NurbsCurve2D', { ...curveFields(curve), controlPoint: listed(timesWeights(curve), 2) });
        });
      }
    });
  }

  /** Lines and points are not lit, and show only their emissive colour. */
  #shape({ name, colour, transparency }: Attributes, type: string, fields: XmlAttributes, content: () => void): void {
    const lit = type !== 'NurbsCurve' && type !== 'PointSet';
    this.#out.element('Shape', {}, () => {
      this.#name(name);
      if (lit || colour || transparency) {
        this.#out.element('Appearance', {}, () =>
          this.#out.element('Material', { [lit ? 'diffuseColor' : 'emissiveColor']: colour, transparency }),
        );
      }
      this.#out.element(type, fields, content);
    });
  }

  #coordinates(positions: Float64Array): void {
    this.#out.element('CoordinateDouble', { containerField: 'coord', point: listed(positions) });
  }

  #controlPoints(net: ControlNet): void {
    this.#out.element('CoordinateDouble', { containerField: 'controlPoint', point: listed(timesWeights(net)) });
  }
}

function placementFields(placement: Transform): XmlAttributes {
  const { scales, quaternion } = decompose(placement);
  const [x, y, z, w] = quaternion;
  const sine = norm([x, y, z]);
  return {
    translation: placement.origin,
    rotation: sine > 0 ? [...normalize([x, y, z]), 2 * Math.atan2(sine, w)] : undefined,
    scale: scales.every((factor) => factor === 1) ? undefined : scales,
  };
}
