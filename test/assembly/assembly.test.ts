import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  billOfMaterials,
  compose,
  convertUnit,
  flattenModel,
  instanceCopies,
  Log,
  measureModel,
  mergeModels,
  modelToNurbs,
  parseUnit,
  partsOf,
  rotation,
  scaling,
  selectModel,
  sheetOf,
  splitModel,
  tessellateModel,
  transformModel,
  translation,
  wireOf,
  withOneLevel,
} from '../../index.js';
import { transformBody } from '../../src/brep/transform.js';
import { isRigid, transformPoint } from '../../src/math/transform.js';
import { distance } from '../../src/math/vector.js';
import { placedBodies } from '../../src/model/flatten.js';
import { modelOf } from '../../src/model/topology.js';
import { bodiesOf, facesOf } from '../../src/model/walk.js';
import { lineSegment } from '../../src/shapes/curve.js';
import { block, cone, cylinder, polyhedron, solidOf, sphere } from '../brep/solids.js';
import { at, DOOR, DOOR_VOLUME, modelWith, PIN, PIN_VOLUME, PLATE, partOf, volumeOf } from './models.js';

const quantities = (model) => billOfMaterials(model, { measure: false }).map(({ id, quantity }) => `${quantity} ${id}`);
const codesOf = (work) => {
  const log = new Log();
  work(log);
  return log.diagnostics.map(({ code }) => code);
};
const centroidOf = (model) => measureModel(model).centroid;

describe('a bill of materials', () => {
  test('has total quantities, volumes and masses', () => {
    const [plate, pin] = billOfMaterials(convertUnit(DOOR, parseUnit('in')));
    expect(plate).toMatchObject({ id: 'P-1', name: 'Plate', quantity: 1, mass: expect.closeTo(0.0162, 9) });
    expect(pin).toMatchObject({ quantity: 5, material: 'Steel', volume: expect.closeTo(PIN_VOLUME, 4) });
    expect(pin.totalMass).toBeCloseTo(5 * PIN_VOLUME * 7850e-9, 9);
  });

  test('indented, counts within each assembly and in all', () => {
    const rows = billOfMaterials(DOOR, { indented: true });
    const lines = rows.map(
      ({ level, name, quantity, totalQuantity }) => `${level} ${name} ${quantity} ${totalQuantity}`,
    );
    expect(lines).toEqual(['0 Door 1 1', '1 Plate 1 1', '1 Pin 1 1', '1 Hinge 2 2', '2 Pin 2 4']);
    expect(rows[0].volume).toBeCloseTo(DOOR_VOLUME, 3);
  });

  test('gives an assembly no mass while a part lacks a density', () => {
    const model = modelWith(partOf({ name: 'Kit' }, [], [at(PLATE, 0), at({ ...PIN, density: undefined }, 0)]));
    expect(billOfMaterials(model, { indented: true }).map(({ mass }) => mass !== undefined)).toEqual([
      false,
      true,
      false,
    ]);
  });

  test('counts a restyled copy as its part, a nameless part as geometry, and a scaled instance at its size', () => {
    const pin = { ...PIN, entity: 7 };
    const red = { ...pin, bodies: pin.bodies.map((body) => ({ ...body, colour: [1, 0, 0] })) };
    const group = partOf({}, PLATE.bodies, [{ part: red, placement: scaling(2) }]);
    const rows = billOfMaterials(modelWith(partOf({ name: 'Kit' }, [], [at(pin, 0), at(group, 0)])));
    expect(rows).toMatchObject([
      { id: 'Kit', volume: expect.closeTo(6000) },
      { id: 'P-2', quantity: 2, totalVolume: expect.closeTo(9 * PIN_VOLUME) },
    ]);
  });
});

describe('selecting', () => {
  test.each([
    [{ part: 'Pin' }, ['5 P-2']],
    [{ part: ['P-1', 'Hinge'] }, ['1 P-1', '4 P-2']],
    [{ part: 'P*e' }, ['1 P-1']],
    [{ dropPart: 'Hin*' }, ['1 P-1', '1 P-2']],
    [{ layer: 'spare' }, ['2 P-2']],
    [{ part: 'Pin', dropLayer: 'spare' }, ['3 P-2']],
    [{ body: ['solid'], visibility: 'shown' }, ['1 P-1', '5 P-2']],
  ])('%o', (options, rows) => expect(quantities(selectModel(DOOR, options))).toEqual(rows));

  test('what is kept and what is dropped make up the whole, each in its place', () => {
    const [kept, rest] = [{ part: 'Hinge' }, { dropPart: 'Hinge' }].map((options) => selectModel(DOOR, options));
    expect(distance(centroidOf(mergeModels([kept, rest])), centroidOf(DOOR))).toBeLessThan(1e-9);
    expect(partsOf(kept)).toContain(PIN);
  });

  test('a sheet and a wire lose pieces, and a solid stays closed', () => {
    const layered = (pieces) => pieces.map((piece, i) => ({ ...piece, layers: [i === 1 ? 'B' : 'A'] }));
    const faces = layered(facesOf(PLATE.bodies[0]));
    const wire = wireOf(layered([0, 1, 2].map((x) => lineSegment([x, 0, 0], [x + 1, 0, 0]))));
    const model = modelOf([{ kind: 'solid', shells: [{ faces }] }, sheetOf(faces), wire]);
    const sizes = bodiesOf(selectModel(model, { dropLayer: 'B' })).map((body) => (body.edges ?? facesOf(body)).length);
    expect(sizes).toEqual([6, 5, 1, 1]);
  });

  test('a part is hidden where its instance is', () => {
    const model = modelWith(partOf({}, [], [at(PIN, 0), at(PIN, 9, { hidden: true }), at(PIN, 18)]));
    expect(quantities(selectModel(model, { visibility: 'shown' }))).toEqual(['2 P-2']);
    expect(centroidOf(selectModel(model, { visibility: 'hidden' }))[0]).toBeCloseTo(9);
  });

  test('a name that matches nothing is reported, and refused if nothing is left', () => {
    expect(codesOf((log) => selectModel(DOOR, { part: ['Pin', 'Nail'] }, log))).toContain('no-match');
    expect(() => selectModel(DOOR, { part: 'pin' })).toThrow('no part is called "pin". It has "Pin".');
    expect(() => selectModel(DOOR, { body: ['mesh'] })).toThrow('nothing is left');
  });
});

const number = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((each) => each / 100);
const motions = fc
  .tuple(number(-1, 1), number(-1, 1), number(0, 6), number(-500, 500))
  .map(([x, y, angle, shift]) => compose(translation([shift, 3, -shift]), rotation([x, y, 1], angle)));

describe('transforming', () => {
  test('takes the centroid along, scales the volume, and leaves instances rigid', () => {
    const inches = convertUnit(DOOR, parseUnit('in'));
    const factors = fc.constantFrom([1, 1, 1], [2, 2, 2], [-1, 1, 1], [0.5, -2, 3]);
    const property = fc.property(motions, factors, (motion, [x, y, z]) => {
      const map = compose(motion, scaling(x, y, z));
      const moved = transformModel(inches, map);
      expect(volumeOf(moved) / DOOR_VOLUME).toBeCloseTo(Math.abs(x * y * z), 3);
      const centroid = centroidOf(convertUnit(moved, parseUnit('mm')));
      expect(distance(centroid, transformPoint(map, centroidOf(DOOR)))).toBeLessThan(1e-3);
      expect(partsOf(moved).every(({ instances }) => instances.every((each) => isRigid(each.placement)))).toBe(true);
    });
    fc.assert(property, { numRuns: 12 });
  });

  test('a scale or a mirror keeps parts shared', () => {
    for (const map of [scaling(3), scaling(-1, 1, 1)]) expect(partsOf(transformModel(DOOR, map))).toHaveLength(4);
  });

  test.each([scaling(1, 0, 1), scaling(1.000001), scaling(2, 2, 2.000001), translation([Infinity, 0, 0])])(
    'refuses a map that it could not apply truly: %#',
    (map) => expect(() => transformModel(DOOR, map)).toThrow('the transform'),
  );
});

describe('flattening', () => {
  const looks = (model) => Array.from(placedBodies(model), ({ attributes }) => [attributes.colour, attributes.layers]);

  test.each([flattenModel, withOneLevel])('%o keeps each body in its place, with its look', (flatten) => {
    const flat = flatten(DOOR);
    expect(distance(centroidOf(flat), centroidOf(DOOR))).toBeLessThan(1e-9);
    expect(looks(flat)).toEqual(looks(DOOR));
  });

  test('to one part reports the data that is lost', () => {
    expect(partsOf(flattenModel(DOOR))).toHaveLength(1);
    expect(codesOf((log) => flattenModel(DOOR, {}, log))).toEqual(['properties-dropped', 'product-data-dropped']);
  });

  test('to one level keeps the parts, and gives each instance its own id', () => {
    const { instances } = withOneLevel(DOOR).roots[0];
    expect(instances.map(({ id }) => id).slice(2)).toEqual(['1.a', '1.b', '2.a', '2.b']);
    expect(instances[5].part).toBe(PIN);
  });
});

describe('finding instances', () => {
  const SHAPES = [block([0, 0, 0], [1, 2, 3]), cylinder(2, 5), cone(3, 4)];
  const ALL = [...SHAPES, ...bodiesOf(modelToNurbs(modelOf([cylinder(3, 4)])))];
  const found = (bodies, options) => instanceCopies(modelOf(bodies), options);

  test('a moved copy of any shape becomes an instance in the same place', () => {
    const property = fc.property(motions, fc.constantFrom(...ALL), (motion, body) => {
      const bodies = [body, transformBody(body, motion, 1e-6)];
      expect(bodiesOf(found(bodies))).toHaveLength(1);
      expect(distance(centroidOf(found(bodies)), centroidOf(modelOf(bodies)))).toBeLessThan(1e-5);
    });
    fc.assert(property, { numRuns: 30 });
  });

  test('a body that differs by a thousandth of a millimetre, or in colour, is no copy', () => {
    const others = [block([0, 0, 0], [1, 2, 3.001]), cylinder(2.001, 5), cone(3, 4.001)];
    expect(bodiesOf(found([...SHAPES, ...others, { ...SHAPES[0], colour: [1, 0, 0] }]))).toHaveLength(7);
  });

  test('nor is one with the same edges and another surface', () => {
    const [face, ...rest] = facesOf(ALL[3]).sort(
      (a, b) => b.surface.controlPoints.length - a.surface.controlPoints.length,
    );
    const controlPoints = face.surface.controlPoints.with(6, face.surface.controlPoints[6] + 0.01);
    const dented = solidOf([{ ...face, surface: { ...face.surface, controlPoints } }, ...rest]);
    expect(bodiesOf(found([ALL[3], solidOf([face, ...rest]), dented]))).toHaveLength(2);
  });

  test('the order of faces and the directions of edges do not matter', () => {
    const symmetric = [SHAPES[0], SHAPES[2]];
    const mirrored = symmetric.map((body) => solidOf(facesOf(transformBody(body, scaling(1, 1, -1), 1e-6)).reverse()));
    expect(bodiesOf(found([...symmetric, ...mirrored, block([5, 5, 5], [8, 6, 7])]))).toHaveLength(2);
  });

  test('a mesh is found too', () => {
    const [mesh] = bodiesOf(tessellateModel(modelOf([SHAPES[1]])));
    const copies = [rotation([1, 2, 3], 1), scaling(1.001)].map((map) => transformBody(mesh, map, 1e-6));
    expect(bodiesOf(found([mesh, ...copies]))).toHaveLength(2);
  });

  test('the mirror image of a body without symmetry is no copy', () => {
    const corners = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 2, 0],
      [0, 0, 3],
    ];
    const faces = polyhedron(corners, [
      [0, 2, 1],
      [0, 1, 3],
      [1, 2, 3],
      [2, 0, 3],
    ]);
    const body = solidOf(faces);
    expect(bodiesOf(found([body, transformBody(body, scaling(-1, 1, 1), 1e-6)]))).toHaveLength(2);
  });

  test('a difference within the tolerance is reported', () => {
    const [model, log] = [modelOf([cylinder(2, 5), cylinder(2.00005, 5)]), new Log()];
    instanceCopies(model, {}, log);
    expect(log.bound).toBeGreaterThanOrEqual(4.99e-5);
    expect(bodiesOf(instanceCopies(model, { tolerance: 1e-5 }))).toHaveLength(2);
  });
});

describe('splitting', () => {
  test('gives each part once, and says if its instances looked different', () => {
    const log = new Log();
    expect(splitModel(DOOR, {}, log)).toMatchObject([
      { id: 'P-1', quantity: 1 },
      { id: 'P-2', quantity: 5, model: { roots: [{ material: 'Steel' }] } },
    ]);
    expect(log.diagnostics.map(({ code }) => code)).toContain('colours-dropped');
  });

  test('placed, and merged again, gives the shape back', () => {
    const merged = mergeModels(splitModel(DOOR, { placed: true }).map(({ model }) => model));
    expect(distance(centroidOf(merged), centroidOf(DOOR))).toBeLessThan(1e-9);
  });

  test('by body', () => {
    const model = modelOf([{ ...sphere(1), name: 'Ball' }, sphere(2)], undefined, 'Set');
    expect(splitModel(model, { byBody: true }).map(({ id }) => id)).toEqual(['Set-Ball', 'Set-2']);
  });
});
