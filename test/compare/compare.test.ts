import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tessellateModel } from '../../src/brep/tessellate/tessellate.js';
import { modelToNurbs } from '../../src/brep/to-nurbs.js';
import { convertUnit } from '../../src/brep/transform.js';
import { compareModels } from '../../src/compare/compare.js';
import { checkStatedProperties } from '../../src/compare/stated.js';
import { WORLD } from '../../src/math/frame.js';
import { rotation, scaling, translation } from '../../src/math/transform.js';
import { distance } from '../../src/math/vector.js';
import { Log } from '../../src/model/diagnostics.js';
import { mapFaces } from '../../src/model/rebuild.js';
import { flipFace, modelOf, sheetOf, wireOf } from '../../src/model/topology.js';
import { parseUnit } from '../../src/model/units.js';
import { facesOf } from '../../src/model/walk.js';
import { lineSegment } from '../../src/shapes/curve.js';
import { between } from '../arbitraries.js';
import { block, cone, cylinder, dome, sphere, torus } from '../brep/solids.js';
import { patches, segments, tilted } from '../shapes/samples.js';
import { faceOn, heightField, plate, sheetModel } from './plates.js';

const kinds = ({ differences }) => differences.map(({ kind }) => kind);
const assembly = (part, placements) => ({
  ...modelOf([]),
  roots: [
    { name: 'top', bodies: [], instances: placements.map((placement, i) => ({ name: `pin ${i}`, part, placement })) },
  ],
});
const pin = { bodies: [cylinder(1, 4)], instances: [] };

describe('the same shape', () => {
  const solids = [cylinder(2, 5, tilted), cone(2, 6, tilted), sphere(3), torus(5, 2), dome(3, 1, tilted, [0.3, 1, 1])];

  test.each(solids)('as splines in another unit (%#)', (solid) => {
    const model = modelOf([solid]);
    const result = compareModels(model, convertUnit(modelToNurbs(model), parseUnit('in')));
    expect(result.deviation).toBeLessThan(1e-6);
    expect(kinds(result)).toEqual(['unit']);
  });

  test.each(patches)('with a $surface.kind split in two and reordered', ({ surface, region }) => {
    const cut = 0.3 * region.u[0] + 0.7 * region.u[1];
    const halves = [
      [cut, region.u[1]],
      [region.u[0], cut],
    ].map((u) => faceOn(surface, { ...region, u }));
    const result = compareModels(sheetModel(faceOn(surface, region)), sheetModel(...halves));
    expect(result.deviation).toBeLessThan(1e-6);
    expect(kinds(result)).toEqual(['faces']);
  });

  test('with its free curves in another order', () => {
    const wires = segments.map((segment) => wireOf([segment]));
    expect(compareModels(modelOf(wires), modelOf(wires.toReversed())).deviation).toBeLessThan(1e-6);
  });
});

describe('planted faults', () => {
  test('a control point moved by 0.05 mm lifts the surface by 4/9 of that', () => {
    const index = fc.integer({ min: 3, max: 19 });
    fc.assert(
      fc.property(index, index, (row, column) => {
        const [flat, dented] = [0, 0.05].map((lift) =>
          heightField(20, (i, j) => (i === row && j === column ? lift : 0)),
        );
        const { deviation, backward } = compareModels(sheetModel(faceOn(flat)), sheetModel(faceOn(dented)));
        expect(deviation).toBeCloseTo((0.05 * 4) / 9, 5);
        expect(distance(backward.point, [row - 1, column - 1, 0.0222])).toBeLessThan(0.02);
      }),
      { numRuns: 3 },
    );
  });

  test('a missing face is half its width from the others, and is named', () => {
    const faces = facesOf(block([0, 0, 0], [10, 6, 20])).map((face, i) => ({ ...face, entity: 100 + i }));
    const result = compareModels(modelOf([{ kind: 'solid', shells: [{ faces }] }]), sheetModel(...faces.slice(1)), {
      tolerance: 0.1,
    });
    expect(result.forward).toMatchObject({ kind: 'face', entity: 100, beyond: 1 });
    expect(result.forward.distance).toBeCloseTo(3, 3);
    expect(result.backward.distance).toBeLessThan(1e-6);
    expect(kinds(result)).toEqual(['solids', 'faces', 'area', 'volume']);
  });

  test('a filled hole is its radius from the rim, however small', () => {
    fc.assert(
      fc.property(between(10, 90), between(10, 90), between(0.05, 8), (x, y, radius) => {
        const { forward, backward } = compareModels(
          sheetModel(plate(100, 100)),
          sheetModel(plate(100, 100, [[x, y, radius]])),
        );
        expect(Math.abs(forward.distance / radius - 1)).toBeLessThan(0.005);
        expect(backward.distance).toBeLessThan(1e-6);
      }),
      { numRuns: 20 },
    );
  });

  test('a hole drilled 0.01 mm wider', () => {
    const [a, b] = [5, 5.01].map((radius) => sheetModel(plate(100, 100, [[30, 40, radius]])));
    expect(compareModels(a, b).deviation).toBeCloseTo(0.01, 7);
  });

  test('a shifted instance is named by its path', () => {
    const [a, b] = [0, 0.3].map((shift) =>
      assembly(
        pin,
        [0, 10 + shift, 20].map((x) => translation([x, 0, 0])),
      ),
    );
    const result = compareModels(a, b);
    expect(result.deviation).toBeCloseTo(0.3, 5);
    expect(result.forward.path).toEqual(['top', 'pin 1']);
    expect(kinds(result)).toEqual(['centroid']);
  });

  test('inches read as millimetres', () => {
    const model = modelOf([block([0, 0, 0], [1, 2, 2])]);
    const result = compareModels({ ...model, unit: parseUnit('in') }, model);
    expect(result.deviation).toBeCloseTo(3 * 24.4, 6);
    expect(result.differences.at(-1).message).toMatch(/in → mm, with the same numbers/);
  });

  test('a solid turned inside out, and a face that is there twice', () => {
    const solid = block([0, 0, 0], [1, 2, 3]);
    expect(compareModels(modelOf([solid]), modelOf([mapFaces(solid, flipFace)])).differences).toEqual([
      { kind: 'volume', message: '6 → -6 mm³ (-200%)' },
      { kind: 'orientation', message: expect.stringMatching(/^6 faces are turned over, such as face, at/) },
    ]);
    const [small, , large] = facesOf(solid);
    expect(
      kinds(compareModels(sheetModel(small, large, { ...small }), sheetModel(small, large, { ...large }))),
    ).toContain('area');
  });

  test('one face of a sheet turned over, as a face and as triangles', () => {
    const [first, second] = facesOf(block([0, 0, 0], [1, 2, 3]));
    const [right, wrong] = [second, flipFace(second)].map((face) => sheetModel(first, { ...face, entity: 7 }));
    expect(compareModels(right, wrong).differences).toEqual([
      { kind: 'orientation', message: expect.stringMatching(/^1 face is turned over: face #7, at/) },
    ]);
    for (const original of [right, tessellateModel(right)]) {
      expect(kinds(compareModels(original, tessellateModel(wrong)))).toContain('orientation');
      expect(kinds(compareModels(original, tessellateModel(right)))).not.toContain('orientation');
    }
  });

  test('a closed mesh has the volume of its solid, and an open one has none', () => {
    const solid = modelOf([block([0, 0, 0], [1, 2, 3])]);
    const [mesh] = tessellateModel(solid).roots[0].bodies;
    expect(kinds(compareModels(solid, modelOf([mesh])))).toEqual(['solids', 'faces']);
    expect(kinds(compareModels(solid, modelOf([{ ...mesh, triangles: mesh.triangles.subarray(3) }])))).toContain(
      'volume',
    );
  });

  test('a lost curve', () => {
    const [face, wire] = [sheetOf([plate(4, 4)]), wireOf([lineSegment([1, 1, 0], [1, 1, 7])])];
    expect(compareModels(modelOf([face]), modelOf([face, wire])).backward).toMatchObject({
      kind: 'curve',
      distance: 7,
    });
  });

  test('a flattened tree, lost names and a changed colour', () => {
    const painted = (colour) => ({ ...pin.bodies[0], colour });
    const tree = assembly({ ...pin, bodies: [painted([1, 0, 0])] }, [translation([0, 0, 0])]);
    expect(compareModels(tree, modelOf([painted([0, 0, 1])], undefined, 'top')).differences).toEqual([
      { kind: 'tree', message: '2 parts in 1 instance → 1 part' },
      { kind: 'names', message: 'lost "pin 0"' },
      { kind: 'colours', message: 'lost #ff0000; gained #0000ff' },
    ]);
  });
});

describe('labels', () => {
  const [RED, BLUE] = [{ colour: [1, 0, 0] }, { colour: [0, 0, 1] }];
  /** Its first two faces are its bottom and its top, 0.1 mm apart. */
  const slab = (...looks) => {
    const faces = facesOf(block([0, 0, 0], [100, 100, 0.1]));
    return { kind: 'solid', shells: [{ faces: faces.map((face, i) => ({ ...face, ...looks[i] })) }] };
  };

  test.each([
    ['colours', RED, BLUE, '#ff0000 → #0000ff'],
    ['colours', RED, {}, '#ff0000 → no colour'],
    ['names', { name: 'inlet' }, { name: 'outlet' }, '"inlet" → "outlet"'],
    ['layers', { layers: ['cut'] }, { layers: ['score'] }, '"cut" → "score"'],
    ['visibility', { hidden: true }, {}, 'hidden → shown'],
  ])('two faces that swap their %s are seen', (kind, one, other, change) => {
    const { differences } = compareModels(modelOf([slab(one, other)]), modelOf([slab(other, one)]));
    expect(differences).toEqual([
      { kind, message: expect.stringMatching(`^changed on 2 items, as at .*, 0\\): ${change}$`) },
    ]);
  });

  test('two instances that swap names are seen', () => {
    const places = [0, 10].map((x) => translation([x, 0, 0]));
    const { differences } = compareModels(assembly(pin, places), assembly(pin, places.toReversed()));
    expect(differences).toEqual([{ kind: 'names', message: expect.stringContaining('"pin 0" → "pin 1"') }]);
  });

  test('a lost layer and lost transparency', () => {
    const [before, after] = [{ ...RED, transparency: 0.5, layers: ['glass'] }, RED].map((look) =>
      modelOf([slab(look)]),
    );
    expect(compareModels(before, after).differences).toEqual([
      { kind: 'colours', message: 'lost #ff000080; gained #ff0000' },
      { kind: 'layers', message: 'lost "glass"' },
    ]);
  });

  test('bodies that touch keep their own, in whatever order and whoever bears them', () => {
    const bodies = [RED, BLUE].map((look, i) => ({ ...block([0, 0, i], [1, 1, i + 1]), ...look, layers: [`${i}`] }));
    const onFaces = bodies.map(({ colour, layers, ...body }) =>
      mapFaces(body, (face) => ({ ...face, colour, layers })),
    );
    expect(compareModels(modelOf(bodies), modelOf(onFaces.toReversed())).differences).toEqual([]);
  });

  test('a curve that is cut in two has not changed its colour', () => {
    const through = (...xs) =>
      modelOf([{ ...RED, ...wireOf(xs.slice(1).map((x, i) => lineSegment([xs[i], 0, 0], [x, 0, 0]))) }]);
    expect(compareModels(through(0, 2), through(0, 1, 2)).differences).toEqual([]);
  });

  test('a face that is missing has not changed its colour', () => {
    const faces = facesOf(slab(RED, BLUE, RED, BLUE));
    expect(kinds(compareModels(sheetModel(...faces), sheetModel(...faces.toSpliced(2, 1))))).not.toContain('colours');
  });
});

test('a file against itself, and further instances of a part, take no samples', () => {
  const model = assembly(
    pin,
    Array.from({ length: 200 }, (_, i) => translation([5 * i, 0, 0])),
  );
  expect(compareModels(model, structuredClone(model))).toMatchObject({ samples: 0, bound: 0, differences: [] });
  const one = assembly(pin, [translation([0, 0, 0])]);
  const samplesFor = (each) => compareModels(each, modelToNurbs(each)).samples;
  expect(samplesFor(model)).toBe(samplesFor(one));
});

describe('product data', () => {
  const bolt = {
    ...pin,
    name: 'bolt',
    number: 'B-1',
    revision: 'A',
    density: 7850,
    properties: [{ name: 'grade', value: 8.8 }],
  };
  const withBolt = (changes, id = '1') => ({
    ...modelOf([]),
    roots: [
      {
        name: 'top',
        bodies: [],
        instances: [{ id, part: { ...bolt, ...changes }, placement: translation([0, 0, 0]) }],
      },
    ],
  });

  test.each([
    [{ revision: 'B' }, 'product-data', 'revision of "bolt": "A" → "B"'],
    [{ number: undefined }, 'product-data', 'lost number of "bolt": "B-1"'],
    [{ material: 'steel' }, 'properties', 'gained material of "bolt": "steel"'],
    [{ density: 2700 }, 'properties', 'density of "bolt": 7,850 kg/m³ → 2,700 kg/m³'],
    [{ properties: [{ name: 'grade', value: 10.9 }] }, 'properties', '"grade" of "bolt": 8.8 → 10.9'],
  ])('%j is seen', (changes, kind, message) => {
    expect(compareModels(withBolt({}), withBolt(changes)).differences).toEqual([{ kind, message }]);
  });

  test('a renamed part keeps its data, and an id that a format made up is no change', () => {
    expect(kinds(compareModels(withBolt({}), withBolt({ name: 'screw' })))).toEqual(['names']);
    expect(kinds(compareModels(withBolt({}, ''), withBolt({})))).toEqual([]);
    expect(kinds(compareModels(withBolt({}), withBolt({}, '2')))).toEqual(['product-data']);
  });
});

describe('closed forms', () => {
  test('two spheres are as far apart as their centres and radii say', () => {
    const other = sphere(3.2, { ...tilted, origin: [0.1, 0.2, 0.2] });
    expect(compareModels(modelOf([sphere(3, WORLD)]), modelOf([other])).deviation).toBeCloseTo(0.5, 5);
  });

  test('a stretched instance is measured as it is shown', () => {
    const [round, oval] = [rotation([0, 0, 1], 1), scaling(1.5, 1, 1)].map((placement) => assembly(pin, [placement]));
    expect(compareModels(round, oval).deviation).toBeCloseTo(0.5, 5);
  });

  test('a mesh of a cylinder is off by the sagitta of its chords', () => {
    const model = modelOf([cylinder(10, 5)]);
    const mesh = tessellateModel(model, { chord: 1, angle: Math.PI / 12 }, new Log());
    const { deviation } = compareModels(model, mesh);
    expect(deviation / (10 * (1 - Math.cos(Math.PI / 24)))).toBeGreaterThan(0.8);
    expect(deviation / (10 * (1 - Math.cos(Math.PI / 24)))).toBeLessThan(1.001);
  });
});

test('stated properties are checked in millimetres', () => {
  const check = (stated) => {
    const log = new Log();
    checkStatedProperties(
      {
        ...modelOf([], parseUnit('cm')),
        roots: [{ name: 'die', stated, bodies: [block([0, 0, 0], [1, 1, 1])], instances: [] }],
      },
      log,
    );
    return log.diagnostics.map(({ level, message }) => `${level}: ${message}`);
  };
  expect(check({ volume: 1000, area: 600, centroid: [5, 5, 5] })).toEqual([expect.stringMatching(/^info/)]);
  expect(check({ volume: 1100, area: 600, centroid: [5, 5, 6] })).toEqual([
    'error: "die" states a volume of 1,100 mm³, but has 1,000 mm³',
    'error: "die" states a centroid at (5, 5, 6), but has it at (5, 5, 5)',
  ]);
});

test("an assembly's stated centroid may be weighted by mass", () => {
  const instances = [1000, 3000].map((density, i) => ({
    part: { density, bodies: [block([0, 0, 0], [2, 2, 2])], instances: [] },
    placement: translation([8 * i, 0, 0]),
  }));
  const isMet = (x) => {
    const log = new Log();
    checkStatedProperties({ ...modelOf([]), roots: [{ stated: { centroid: [x, 1, 1] }, bodies: [], instances }] }, log);
    return log.ok;
  };
  expect([5, 6, 7].map(isMet)).toEqual([true, false, true]);
});
