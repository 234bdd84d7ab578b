import { clamp } from '../../src/math/interval.js';
import {
  compose,
  determinant,
  IDENTITY,
  invert,
  rotation,
  scaling,
  type Transform,
  translation,
} from '../../src/math/transform.js';
import { negate, norm, ORIGIN } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Attributes, Body, Instance, Model, Part } from '../../src/model/model.js';
import { once } from '../../src/model/rebuild.js';
import { type Unit, unitOfLength } from '../../src/model/units.js';
import type { ReadOptions } from '../shared/format.js';
import { malformed, quoted, Reading } from '../shared/reading.js';
import { parseXml } from '../shared/text/xml.js';
import { FACETED } from './facets.js';
import { childOf, flagOf, nameOf, numberOf, numbersOf, resolveUses, sound, vectorOf, type X3dNode } from './node.js';
import { readCurve, readSurface } from './nurbs.js';

const METRE = 1000;

export function readX3d(bytes: Uint8Array, options: ReadOptions, log: Log): Model {
  const reading = new Reading(options, log);
  const root = resolveUses(parseXml(bytes, reading), options.limits);
  const stated = (key: string, value: string): X3dNode | undefined =>
    childOf(root, /^head$/i)?.children.find(({ attributes }) => attributes.get(key)?.toLowerCase() === value);
  const [length, angle] = ['length', 'angle'].map((category) => conversionFactor(stated('category', category)));
  const unit = unitOfLength(METRE * length);
  const scene = childOf(root, /^Scene$/i);
  const part = scene ? new Scene(reading, unit, angle).part(scene) : { bodies: [], instances: [] };
  const [only] = part.instances;
  const provenance = {
    format: 'x3d',
    version: root.attributes.get('version'),
    exporter: stated('name', 'generator')?.attributes.get('content'),
    unitSource: stated('category', 'length') ? 'the unit statement' : "X3D's default",
  };
  const lone = part.bodies.length === 0 && part.instances.length === 1 && only.placement === IDENTITY && !only.hidden;
  return reading.model(lone ? only.part : part, provenance, unit);
}

/** A wrong unit would spoil all, so it is never skipped. */
function conversionFactor(statement: X3dNode | undefined): number {
  const text = statement?.attributes.get('conversionfactor') ?? '1';
  if (Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw malformed(`${quoted(text)} is no size of a unit`, { ...statement?.where, remedy: 'Export it again.' });
}

const GROUPS = /^(Transform|Group|StaticGroup|Anchor|Billboard|Collision|Switch|LOD|CAD(Assembly|Part|Layer|Face))$/i;
/** Nodes that bring geometry from elsewhere. */
const INDIRECT = /^(Inline|ProtoInstance|GeoLOD|(Iso|Segmented)?(Surface)?VolumeData)$/i;

/** Whether a node that is neither a shape nor a group has geometry, and so is no light, view, sensor or the like. */
const hasGeometry = ({ name, shows }: X3dNode): boolean =>
  INDIRECT.test(name) || (!!shows && !/^ProtoDeclare$/i.test(name));

const inUnitRange = (value: number): number => clamp(value, [0, 1]);

class Scene {
  readonly #reading: Reading;
  readonly #unit: Unit;
  readonly #radians: number;
  readonly part: (node: X3dNode) => Part = once((node) => this.#readPart(node));
  readonly #geometry: (node: X3dNode) => Body[] = once((node) => this.#readGeometry(node));

  constructor(reading: Reading, unit: Unit, radians: number) {
    this.#reading = reading;
    this.#unit = unit;
    this.#radians = radians;
  }

  #readPart(node: X3dNode): Part {
    const bodies: Body[] = [];
    const instances: Instance[] = [];
    if (node.proxy) this.#reading.ignore('an invisible collision proxy', node.proxy.where.place);
    const levels = node.children.filter(({ name }) => !/^Metadata/i.test(name));
    for (const [i, child] of levels.entries()) {
      const hidden =
        (/^Switch$/i.test(node.name) && i !== numberOf(node, 'whichChoice', -1)) ||
        flagOf(child, 'visible') === false ||
        undefined;
      if (/^LOD$/i.test(node.name) && i > 0) this.#reading.ignore('a coarser level of detail', child.where.place);
      else if (/^Shape$/i.test(child.name)) {
        const found = this.#reading.attempt(child.where, () => this.#shape(sound(child)));
        for (const body of found ?? []) bodies.push({ ...body, hidden });
      } else if (GROUPS.test(child.name)) {
        const found = this.#reading.attempt(child.where, () => this.#instance(sound(child)));
        if (found) instances.push({ ...found, hidden });
      } else if (hasGeometry(child)) this.#reading.leaveOut(`a node of type ${child.name}`, child.where.place);
    }
    return { name: nameOf(node), bodies, instances };
  }

  /** A Transform round one group is an instance of that group. */
  #instance(node: X3dNode): Instance | undefined {
    const part = this.part(node);
    if (part.bodies.length + part.instances.length === 0) return undefined;
    const placement = /^(Transform|CADPart)$/i.test(node.name) ? this.#placement(node) : IDENTITY;
    const [inner, another] = part.instances;
    const wraps =
      placement !== IDENTITY && part.bodies.length === 0 && !another && inner.placement === IDENTITY && !inner.hidden;
    return wraps ? { name: part.name, part: inner.part, placement } : { part, placement };
  }

  /** ISO/IEC 19775-1, §10.4.4. */
  #placement(node: X3dNode): Transform {
    const turn = (field: string): Transform => {
      const axis = vectorOf(node, field) ?? ORIGIN;
      return norm(axis) > 0 ? rotation(axis, this.#radians * (numbersOf(node, field)[3] ?? 0)) : IDENTITY;
    };
    const [shift, centre] = ['translation', 'center'].map((field) => vectorOf(node, field) ?? ORIGIN);
    const [stretch, stretchAxes] = [scaling(...(vectorOf(node, 'scale') ?? [1, 1, 1])), turn('scaleOrientation')];
    const steps = [
      translation(shift),
      translation(centre),
      turn('rotation'),
      stretchAxes,
      stretch,
      invert(stretchAxes),
      translation(negate(centre)),
    ];
    const placement = steps.reduce(compose);
    if (!(Math.abs(determinant(placement)) > 0)) throw malformed('its scale is zero');
    return placement;
  }

  #shape(node: X3dNode): Body[] {
    const geometry = childOf(node, /^(?!Appearance$|Metadata)/i);
    const appearance = childOf(node, /^Appearance$/i);
    if (childOf(appearance, /Texture$/i)) this.#reading.ignore('a texture', node.where.place);
    if (numberOf(childOf(appearance, /^LineProperties$/i), 'linetype', 1) > 1)
      this.#reading.ignore("a curve's pattern of dashes", node.where.place);
    const material = childOf(appearance, /Material$/i);
    const colour =
      vectorOf(material, 'diffuseColor') ?? vectorOf(material, 'baseColor') ?? vectorOf(material, 'emissiveColor');
    const look: Attributes = {
      name: nameOf(node) ?? (geometry && nameOf(geometry)),
      colour: colour && [inUnitRange(colour[0]), inUnitRange(colour[1]), inUnitRange(colour[2])],
      transparency: inUnitRange(numberOf(material, 'transparency', 0)) || undefined,
    };
    return geometry ? this.#geometry(geometry).map((body) => ({ ...body, ...look })) : [];
  }

  #readGeometry(node: X3dNode): Body[] {
    const name = node.name.toLowerCase();
    const read = (): Body[] | undefined => {
      if (name === 'nurbscurve') return readCurve(node, this.#reading);
      if (name === 'nurbspatchsurface' || name === 'nurbstrimmedsurface')
        return readSurface(node, this.#reading, this.#unit);
      if (childOf(node, /^Color/i)) this.#reading.ignore('the colour of each vertex', node.where.place);
      if (FACETED.has(name)) return FACETED.get(name)?.(node, this.#reading);
      if (name === 'text') this.#reading.ignore('text', node.where.place);
      else this.#reading.leaveOut(`geometry of type ${node.name}`, node.where.place);
      return [];
    };
    return this.#reading.attempt(node.where, read) ?? [];
  }
}
