// What Loftsman makes of a file as it stands.
import {
  type Body,
  bodiesOf,
  compareModels,
  Log,
  type Mesh,
  type Model,
  measureModel,
  tessellateModel,
} from 'loftsman';
import { determinant } from '../../../src/math/transform.js';
import { placedBodies } from '../../../src/model/flatten.js';
import { mapParts, once } from '../../../src/model/rebuild.js';
import { meshFacts } from '../../../test/brep/mesh-facts.js';
import { drift, faultIf } from '../../support/verdicts.js';
import { EXCHANGE_FORMATS, hasSoundFaces, hasValidSolids, isSound, type Suite } from '../suite.js';

const MODEL_FORMATS = [...EXCHANGE_FORMATS, '3dm', 'dxf', 'gismo', 'x3d', 'mesh'];

export const reference: Suite = {
  holds: 'OpenCascade reads the file well enough to judge it',
  formats: EXCHANGE_FORMATS,
  // It also gets each file that another suite asks OpenCascade about.
  kilobytes: 0,
  async faultsOf(file) {
    const { invalidFaces, area, freeLength } = await file.facts();
    return [
      ...faultIf(invalidFaces > 0, `${invalidFaces} invalid faces`),
      ...faultIf(!(area + freeLength > 0), 'no face or curve'),
    ];
  },
};

export const read: Suite = {
  holds: 'Loftsman reads all its geometry',
  formats: MODEL_FORMATS,
  wildKilobytes: 700,
  async faultsOf(file) {
    const bodies = bodiesOf(await file.model());
    const errors = file.log.diagnostics.filter(({ level }) => level === 'error');
    return [...errors.map(({ message }) => message), ...faultIf(bodies.length === 0, 'no geometry')];
  },
};

export const measure: Suite = {
  holds: "its area and volume are within 0.1% of OpenCascade's",
  formats: EXCHANGE_FORMATS,
  kilobytes: 450,
  takes: hasSoundFaces,
  async faultsOf(file) {
    const [model, facts] = [await file.model(), await file.facts()];
    const [{ area, volume }, unit] = [measureModel(model), model.unit.millimetres];
    return [
      ...drift('area', facts.area, area * unit ** 2),
      ...(hasValidSolids(facts) ? drift('volume', facts.volume, volume * unit ** 3) : []),
    ];
  },
};

const MESH_VOLUME_FRACTION = 0.005;

export const mesh: Suite = {
  holds: "the meshes of its solids are closed, and within 0.5% of OpenCascade's volume",
  formats: EXCHANGE_FORMATS,
  kilobytes: 300,
  takes: (facts) => isSound(facts) && facts.solids > 0,
  async faultsOf(file, count) {
    const facts = await file.facts();
    const model = mapParts(await file.model(), (part) => ({
      ...part,
      bodies: part.bodies.filter(({ kind }) => kind === 'solid'),
    }));
    // A mesh within this of the faces everywhere cannot be further off in volume than is allowed.
    const chord = (MESH_VOLUME_FRACTION * Math.abs(facts.volume)) / facts.area;
    const meshes = [...placedBodies(tessellateModel(model, { chord, byColour: false }, new Log()))];
    const measured = once((body: Body) => meshFacts([body as Mesh]));
    const volume = meshes.reduce(
      (sum, { body, placement }) => sum + measured(body).volume * Math.abs(determinant(placement)),
      0,
    );
    const solids = Math.max([...placedBodies(model)].length, facts.solids);
    const closed = meshes.filter(({ body }) => measured(body).open === 0).length;
    count('solids', solids);
    count('closed meshes', closed);
    return [
      ...faultIf(closed < solids, `${closed} of ${solids} are closed`),
      ...drift('volume', facts.volume, volume * model.unit.millimetres ** 3, MESH_VOLUME_FRACTION),
    ];
  },
};

/** In millimetres. */
const NO_DISTANCE = 1e-6;

function reversed(model: Model): Model {
  const reverseFaces = (body: Body): Body =>
    'shells' in body ? { ...body, shells: body.shells.map(({ faces }) => ({ faces: faces.toReversed() })) } : body;
  return mapParts(model, (part) => ({
    ...part,
    bodies: part.bodies.map(reverseFaces).reverse(),
    instances: part.instances.toReversed(),
  }));
}

export const compare: Suite = {
  holds: 'it is no distance from itself with its faces, bodies and instances in reverse order',
  formats: MODEL_FORMATS,
  kilobytes: 120,
  async faultsOf(file) {
    const model = await file.model();
    // The suite `read` names such a file.
    if (bodiesOf(model).length === 0) return undefined;
    const { deviation, differences } = compareModels(model, reversed(model));
    return [...faultIf(!(deviation < NO_DISTANCE), `${deviation} mm`), ...differences.map(({ message }) => message)];
  },
};
