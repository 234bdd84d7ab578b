import { determinant, type Transform } from '../../src/math/transform.js';
import { packPoints, type Vec3 } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Attributes, Body, Instance, Model, Part } from '../../src/model/model.js';
import { type Unit, unitOfLength } from '../../src/model/units.js';
import type { ReadOptions } from '../shared/format.js';
import { checkLimit } from '../shared/limits.js';
import { addPolygon, gatherLoose } from '../shared/polygons.js';
import { malformed, quoted, Reading, truncated } from '../shared/reading.js';
import { trimmedSheet } from '../shared/splines/read-trims.js';
import { BLACK, type Handle, itemsOf, MATRIX_COLUMNS, UNITS, withRhino } from './library.js';
import { bodiesOfBrep, segmentsOf, splineSurfaceOf } from './read-geometry.js';
import { DOCUMENT_KEYS, fromUserText, INSTANCE_KEYS, PART_KEYS } from './user-text.js';

/** Rhino's own default, for a file whose tolerance is unset. */
const DEFAULT_TOLERANCE = 0.001;

export function readRhino(bytes: Uint8Array, options: ReadOptions, log: Log): Promise<Model> {
  const reading = new Reading(options, log);
  return withRhino((rhino) => {
    const file = rhino.File3dm.fromByteArray(bytes);
    if (!file) throw truncated('the file is damaged, cut short, or from a Rhino newer than version 8');
    const { modelUnitSystem, modelAbsoluteTolerance: tolerance } = file.settings();
    const name = Object.keys(UNITS).find((key) => rhino.UnitSystem[key] === modelUnitSystem);
    const unit = name ? unitOfLength(UNITS[name]) : undefined;
    const accuracy = tolerance > 0 && tolerance < Infinity ? tolerance : DEFAULT_TOLERANCE;
    const objects = itemsOf(file.objects()).filter((object) => !object.attributes().isInstanceDefinitionObject);
    const document = new Document(rhino, file, reading, accuracy, unit);
    const root = document.part(objects);
    document.noteUnused();
    const provenance = {
      format: '3dm',
      version: String(file.archiveVersion >= 50 ? file.archiveVersion / 10 : file.archiveVersion),
      exporter: file.applicationName || undefined,
      unitSource: unit && 'the settings',
    };
    // A key with a backslash is a section and an entry, in which plug-ins keep their settings.
    const text = itemsOf(file.strings()).filter(([key]) => !key.includes('\\'));
    const { author, organisation, ...data } = fromUserText(text, DOCUMENT_KEYS);
    const model = reading.model({ ...root, ...data }, provenance, unit, accuracy);
    return { ...model, ...(author && { author }), ...(organisation && { organisation }) };
  });
}

const ANNOTATIONS = /^(Annotation|Text|Dim|Leader|Centermark|Hatch|Light|Detail|Clip)/;

class Document {
  readonly #rhino: Handle;
  readonly #file: Handle;
  readonly #reading: Reading;
  readonly #accuracy: number;
  readonly #unit?: Unit;
  readonly #parts = new Map<string, Part>();
  /** The blocks being read, each inside the one before. */
  readonly #open = new Set<string>();

  constructor(rhino: Handle, file: Handle, reading: Reading, accuracy: number, unit?: Unit) {
    this.#rhino = rhino;
    this.#file = file;
    this.#reading = reading;
    this.#accuracy = accuracy;
    this.#unit = unit;
  }

  part(objects: readonly Handle[], name?: string): Part {
    const bodies: Body[] = [];
    const instances: Instance[] = [];
    for (const object of objects) {
      const [geometry, attributes] = [object.geometry(), object.attributes()];
      const entity = `object ${attributes.name ? quoted(attributes.name) : attributes.id}`;
      this.#reading.attempt({ entity }, () => {
        const look = this.#look(attributes);
        if (attributes.activeSpace === this.#rhino.ActiveSpace.PageSpace)
          this.#reading.ignore('what is drawn on a layout', entity);
        else if (geometry instanceof this.#rhino.InstanceReference)
          instances.push({
            ...look,
            ...fromUserText(attributes.getUserStrings(), INSTANCE_KEYS),
            ...this.#placed(geometry),
          });
        else {
          if (attributes.userStringCount > 0) this.#reading.ignore('the user text of what is no block', entity);
          for (const body of this.#bodies(geometry, entity)) bodies.push({ ...body, ...look });
        }
      });
    }
    return { name, bodies: gatherLoose(bodies), instances };
  }

  /** Call it last. */
  noteUnused(): void {
    for (const { id, name } of itemsOf(this.#file.instanceDefinitions())) {
      if (!this.#parts.has(id)) this.#reading.ignore('a block that is never inserted', name);
    }
  }

  /** Black is Rhino's default, and so no colour. */
  #look({ name, layerIndex, colorSource, objectColor, visible }: Handle): Attributes {
    const layer = this.#file.layers().findIndex(layerIndex);
    const { ColorFromObject, ColorFromParent } = this.#rhino.ObjectColorSource;
    const inherits = colorSource === ColorFromParent && this.#open.size > 0;
    const shown = colorSource === ColorFromObject ? objectColor : !inherits && layer?.color;
    const { r, g, b, a } = shown || BLACK;
    return {
      name: name || undefined,
      colour: r + g + b > 0 || colorSource === ColorFromObject ? [r / 255, g / 255, b / 255] : undefined,
      transparency: a > 0 && a < 255 ? 1 - a / 255 : undefined,
      layers: layer?.fullPath && layer.fullPath !== 'Default' ? [layer.fullPath] : undefined,
      hidden: !visible || layer?.visible === false || undefined,
    };
  }

  #placed({ parentIdefId: id, xform }: Handle): Pick<Instance, 'part' | 'placement'> {
    const [x, y, z, origin] = MATRIX_COLUMNS.map((_, j): Vec3 => [xform[`m0${j}`], xform[`m1${j}`], xform[`m2${j}`]]);
    const placement: Transform = { origin, x, y, z };
    if (!(Math.abs(determinant(placement)) > 0) || !origin.every(Number.isFinite))
      throw malformed('its placement flattens its block');
    return { part: this.#parts.get(id) ?? this.#block(id), placement };
  }

  #block(id: string): Part {
    const definition = this.#file.instanceDefinitions().findId(id);
    if (!definition) throw malformed('its block is not in the file');
    if (this.#open.has(id)) throw malformed(`block ${quoted(definition.name)} holds itself`);
    const members = definition.getObjectIds().map((member: string) => this.#file.objects().findId(member));
    if (members.includes(null) || (members.length === 0 && definition.sourceArchive)) {
      this.#reading.leaveOut(
        `what block ${quoted(definition.name)} keeps in another file`,
        undefined,
        'Embed the block in Rhino.',
      );
    }
    checkLimit('nesting', this.#open.add(id).size, this.#reading.options.limits);
    const part = {
      ...this.part(members.filter(Boolean), definition.name),
      ...(definition.description && { description: definition.description }),
      ...fromUserText(definition.getUserStrings(), PART_KEYS),
    };
    this.#open.delete(id);
    this.#parts.set(id, part);
    return part;
  }

  #bodies(geometry: Handle, entity: string): Body[] {
    const [rhino, reading] = [this.#rhino, this.#reading];
    if (geometry instanceof rhino.Curve) return reading.wire(segmentsOf(rhino, geometry));
    if (geometry instanceof rhino.Brep) return bodiesOfBrep(rhino, geometry, this.#accuracy, reading.log);
    if (geometry instanceof rhino.Extrusion) return this.#bodies(geometry.toBrep(true), entity);
    if (geometry instanceof rhino.Surface) return trimmedSheet(splineSurfaceOf(geometry), [], reading, this.#unit);
    if (hasOwnColours(rhino, geometry)) reading.ignore('the colour of each vertex', entity);
    if (geometry instanceof rhino.Point) return [{ kind: 'points', positions: packPoints([geometry.location]) }];
    if (geometry instanceof rhino.PointCloud) return [{ kind: 'points', positions: packPoints(geometry.getPoints()) }];
    if (geometry instanceof rhino.Mesh) return [meshOf(geometry)];
    const kind = geometry?.constructor.name.replace(
      'GeometryBase',
      geometry.objectType.constructor.name.replace('ObjectType_', ''),
    );
    if (!kind) throw malformed('its geometry cannot be read');
    if (ANNOTATIONS.test(kind)) reading.ignore('text, a dimension, a hatch or a light', entity);
    else reading.leaveOut(`an object of type ${kind}`, entity, 'Convert it to NURBS in Rhino.');
    return [];
  }
}

const hasOwnColours = (rhino: Handle, geometry: Handle): boolean =>
  geometry instanceof rhino.Mesh ? geometry.vertexColors().count > 0 : geometry?.containsColors === true;

/** A triangle repeats its last corner. */
function meshOf(mesh: Handle): Body {
  const positions = packPoints(mesh.vertices().toPoint3dArray());
  const triangles: number[] = [];
  for (const corners of itemsOf(mesh.faces()))
    addPolygon(triangles, corners.slice(0, corners[2] === corners[3] ? 3 : 4), positions);
  return { kind: 'mesh', positions, triangles: Uint32Array.from(triangles) };
}
