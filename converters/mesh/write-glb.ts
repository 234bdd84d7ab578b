import {
  type Accessor,
  Document,
  type Mesh as GltfMesh,
  Logger,
  type Material,
  type Node,
  WebIO,
} from '@gltf-transform/core';
import { divideSegment } from '../../src/brep/tessellate/curve.js';
import { DEFAULT_CHORD_FRACTION, DEFAULT_FACET_RADIANS } from '../../src/brep/tessellate/tessellate.js';
import { clamp } from '../../src/math/interval.js';
import { largestStretch } from '../../src/math/transform.js';
import { norm, packPoints, scale, unpackPoints } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import { inherit } from '../../src/model/flatten.js';
import type { Attributes, Body, Model, Part, Wire } from '../../src/model/model.js';
import { bodiesOf, edgesOf } from '../../src/model/walk.js';
import { curvePoint, roughLength } from '../../src/shapes/curve.js';
import type { Sink, WriteOptions } from '../shared/format.js';
import { noteLosses, noteLossesOf } from '../shared/losses.js';
import { decompose, withoutShear } from '../shared/placements.js';
import { CHORD_FRACTION, GREY, singlePrecisionError, tessellated } from './triangles.js';

/** A quarter turn about x, from CAD's z up to glTF's y up. */
const UPRIGHT: [number, number, number, number] = [-Math.SQRT1_2, 0, 0, Math.SQRT1_2];
/** For a model that is to stay z up, or that `writeModel` has turned already. */
const UNTURNED: typeof UPRIGHT = [0, 0, 0, 1];

/** glTF's modes of a primitive. */
const [POINTS, LINES, TRIANGLES] = [0, 1, 4] as const;
/** A normal this near to length one passes the Khronos validator. */
const UNIT_LENGTH = 1e-4;

export async function writeGlb(source: Model, sink: Sink, options: WriteOptions, log: Log): Promise<void> {
  const model = withoutShear(await tessellated(source, options, log), options, log);
  const document = new Document().setLogger(new Logger(Logger.Verbosity.SILENT));
  const builder = new SceneBuilder(document, model, options, log);
  const scene = document.createScene();
  for (const root of model.roots)
    scene.addChild(builder.node(root, root, 1).setRotation(options.up ? UNTURNED : UPRIGHT));
  document.getRoot().setDefaultScene(scene).getAsset().generator = 'Loftsman';
  document.getRoot().setExtras(stated({ author: model.author, organisation: model.organisation }));
  sink(await new WebIO().writeBinary(document));
  builder.finish();
  noteLosses(model, 'glTF', ['layers', 'visibility'], log);
  noteLossesOf(
    bodiesOf(model).flatMap(edgesOf),
    'for the pieces of a curve, glTF',
    ['names', 'colours', 'transparency'],
    log,
  );
}

const stated = (extras: Record<string, unknown>): Record<string, unknown> =>
  Object.fromEntries(Object.entries(extras).filter(([, value]) => value !== undefined && value !== ''));

/** What the meshes of one body share, whatever its colour. */
interface Arrays {
  readonly mode: 0 | 1 | 4;
  readonly positions: Accessor;
  readonly normals?: Accessor;
  readonly indices?: Accessor;
  /** How far it moved in the model's unit, before any placement. */
  readonly error: number;
}

class SceneBuilder {
  readonly #document: Document;
  readonly #metres: number;
  readonly #log: Log;
  readonly #chord?: number;
  readonly #arrays = new Map<Body, Arrays | undefined>();
  readonly #meshes = new Map<Arrays, Map<Material, GltfMesh>>();
  readonly #materials = new Map<string, Material>();
  #moved = 0;

  constructor(document: Document, model: Model, { tolerance }: WriteOptions, log: Log) {
    this.#document = document;
    this.#metres = model.unit.millimetres / 1000;
    this.#chord = tolerance && (CHORD_FRACTION * tolerance) / model.unit.millimetres;
    this.#log = log;
  }

  /** glTF's nodes form a tree, so only meshes are shared. A part of one body carries that itself. */
  node(part: Part, look: Attributes, stretch: number): Node {
    const { number, description, revision, material, density, properties } = part;
    const node = this.#document.createNode(look.name);
    node.setExtras(stated({ number, description, revision, material, density, properties }));
    for (const body of part.bodies) {
      const mesh = this.#mesh(body, inherit(look, body), stretch);
      if (mesh && part.bodies.length === 1) node.setMesh(mesh.setName(body.name ?? part.name ?? ''));
      else if (mesh) node.addChild(this.#document.createNode(body.name ?? part.name).setMesh(mesh));
    }
    for (const instance of part.instances) {
      const { placement } = instance;
      const { scales, quaternion } = decompose(placement);
      const child = this.node(
        instance.part,
        inherit(inherit({ ...look, name: undefined }, instance.part), instance),
        stretch * largestStretch(placement),
      );
      const { id, properties: instanceProperties, name } = instance;
      child.setExtras(stated({ part: name && instance.part.name, ...child.getExtras(), id, instanceProperties }));
      node.addChild(
        child
          .setTranslation([...scale(placement.origin, this.#metres)])
          .setRotation(quaternion)
          .setScale([...scales]),
      );
    }
    return node;
  }

  finish(): void {
    this.#log.moved(1000 * this.#metres * this.#moved, 'sampled');
  }

  #mesh(body: Body, look: Attributes, stretch: number): GltfMesh | undefined {
    if (!this.#arrays.has(body)) this.#arrays.set(body, this.#arraysOf(body));
    const arrays = this.#arrays.get(body);
    if (!arrays) return undefined;
    this.#moved = Math.max(this.#moved, stretch * arrays.error);
    const [material, known] = [this.#material(look), this.#meshes.get(arrays) ?? new Map<Material, GltfMesh>()];
    if (!known.has(material)) {
      const primitive = this.#document.createPrimitive().setMode(arrays.mode).setMaterial(material);
      primitive
        .setAttribute('POSITION', arrays.positions)
        .setAttribute('NORMAL', arrays.normals ?? null)
        .setIndices(arrays.indices ?? null);
      this.#meshes.set(arrays, known.set(material, this.#document.createMesh(body.name).addPrimitive(primitive)));
    }
    return known.get(material);
  }

  #arraysOf(body: Body): Arrays | undefined {
    if ('shells' in body) return undefined;
    const { positions, error } = body.kind === 'wire' ? this.#lines(body) : { positions: body.positions, error: 0 };
    if (positions.length === 0 || (body.kind === 'mesh' && body.triangles.length === 0)) return undefined;
    const buffer = this.#document.getRoot().listBuffers()[0] ?? this.#document.createBuffer();
    const accessor = (type: 'VEC3' | 'SCALAR', array: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>): Accessor =>
      this.#document.createAccessor('', buffer).setType(type).setArray(array);
    const inMetres = positions.map((value) => value * this.#metres);
    const shared = {
      positions: accessor('VEC3', Float32Array.from(inMetres)),
      error: error + singlePrecisionError(inMetres) / this.#metres,
    };
    if (body.kind !== 'mesh') return { ...shared, mode: body.kind === 'wire' ? LINES : POINTS };
    // glTF refuses a normal that is not of length one. Without any, viewers shade each triangle flat.
    const sound =
      body.normals && unpackPoints(body.normals).every((normal) => Math.abs(norm(normal) - 1) < UNIT_LENGTH);
    const normals = sound && body.normals ? accessor('VEC3', Float32Array.from(body.normals)) : undefined;
    return { ...shared, mode: TRIANGLES, normals, indices: accessor('SCALAR', Uint32Array.from(body.triangles)) };
  }

  #lines({ edges }: Wire): { positions: Float64Array; error: number } {
    const chord =
      this.#chord || DEFAULT_CHORD_FRACTION * edges.reduce((longest, edge) => Math.max(longest, roughLength(edge)), 0);
    const points = edges.flatMap((edge) => {
      const along = divideSegment(edge, { chord, angle: DEFAULT_FACET_RADIANS }).map((t) => curvePoint(edge.curve, t));
      return along.slice(1).flatMap((point, i) => [along[i], point]);
    });
    const curved = edges.some(({ curve }) => curve.kind !== 'line');
    if (curved) this.#log.note({ level: 'info', code: 'tessellated', message: 'a curve became lines' });
    return { positions: packPoints(points), error: curved ? chord : 0 };
  }

  #material({ colour = GREY, transparency = 0 }: Attributes): Material {
    const key = `${colour} ${transparency}`;
    const material = this.#materials.get(key) ?? this.#document.createMaterial();
    const [red, green, blue] = colour.map(toLinear);
    this.#materials.set(key, material);
    material
      .setBaseColorFactor([red, green, blue, clamp(1 - transparency, [0, 1])])
      .setAlphaMode(transparency > 0 ? 'BLEND' : 'OPAQUE');
    return material.setMetallicFactor(0).setRoughnessFactor(0.5).setDoubleSided(true);
  }
}

/** glTF's colours are linear, and the model's are sRGB (IEC 61966-2-1). */
const toLinear = (channel: number): number =>
  clamp(channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4, [0, 1]);
