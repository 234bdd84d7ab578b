import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { measureModel } from '../../../src/brep/measure/measure.js';
import { closeUvLoops } from '../../../src/brep/trimming/uv-face.js';
import { frame } from '../../../src/math/frame.js';
import { IDENTITY, rotation, scaling } from '../../../src/math/transform.js';
import { distance, dot } from '../../../src/math/vector.js';
import { Log } from '../../../src/model/diagnostics.js';
import { modelOf, sheetOf, wireOf } from '../../../src/model/topology.js';
import { parseUnit } from '../../../src/model/units.js';
import { bodiesOf, edgesOf, facesOf } from '../../../src/model/walk.js';
import { lineSegment, pointAlong, wholeCurve } from '../../../src/shapes/curve.js';
import { surfaceNormal, surfacePoint } from '../../../src/shapes/evaluate-surface.js';
import { projectToSurface } from '../../../src/shapes/project-surface.js';
import { anyCurve, anySurface } from '../../arbitraries.js';
import { measureFaces } from '../../brep/solids.js';
import { read, typesIn, write } from './decks.js';
import { FACES, SHEETS, SOLIDS } from './samples.js';

const again = (model, options) => read(write(model, options));
const bodyAgain = (body, options) => bodiesOf(again(modelOf([body]), options))[0];
const WIRE = wireOf([lineSegment([0, 0, 0], [1, 0, 0])]);

describe('splines come back bit for bit', () => {
  test('curves', () => {
    fc.assert(
      fc.property(
        anyCurve,
        (curve) => void expect(bodyAgain(wireOf([wholeCurve(curve)])).edges[0].curve).toEqual(curve),
      ),
    );
  });

  test('surfaces', () => {
    fc.assert(
      fc.property(anySurface, (surface) => {
        expect(facesOf(bodyAgain(sheetOf([{ surface, sameSense: true, loops: [] }])))[0].surface).toEqual(surface);
      }),
    );
  });

  test('any finite numbers', () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(fc.tuple(number, number, number), (point) => {
        expect([...bodyAgain({ kind: 'points', positions: Float64Array.from(point) }).positions]).toEqual(point);
      }),
    );
  });
});

describe('shapes', () => {
  test.each(Object.entries(SOLIDS))('a solid %s stays that solid', (_, { body, area, volume }) => {
    const model = again(modelOf([body]));
    const kinds = (of) => facesOf(of).map(({ surface }) => surface.kind);
    expect(kinds(bodiesOf(model)[0])).toEqual(kinds(body));
    expect(measureModel(model)).toMatchObject({ area: expect.closeTo(area, 5), volume: expect.closeTo(volume, 5) });
  });

  test.each(Object.entries(SOLIDS))(
    'in faces mode, the faces of a %s still enclose it',
    (_, { body, area, volume }) => {
      const text = write(modelOf([body]), { igesMode: 'faces' });
      expect(typesIn(text).filter((type) => type >= 186 && type !== 402 && type !== 406)).toEqual([]);
      const measured = measureFaces(bodiesOf(read(text)).flatMap(facesOf), 1e-7);
      expect(measured).toMatchObject({ area: expect.closeTo(area, 4), volume: expect.closeTo(volume, 4) });
    },
  );

  test.each(Object.entries(SHEETS))('%s keeps its area and its side', (_, { body, area }) => {
    const model = again(modelOf([body]));
    expect(measureModel(model).area).toBeCloseTo(area, 4);
    const [[was], [now]] = [closeUvLoops(facesOf(body), 1e-6), facesOf(bodiesOf(model)[0])];
    const middle = [was.region.u, was.region.v].map(([low, high]) => (low + high) / 2);
    const { u, v } = projectToSurface(now.surface, surfacePoint(was.surface, ...middle));
    const agreement = dot(surfaceNormal(was.surface, ...middle), surfaceNormal(now.surface, u, v));
    expect(agreement).toBeCloseTo(was.sameSense === now.sameSense ? 1 : -1, 6);
  });

  test('an open shell keeps its shared edges, and a loose face is a trimmed surface', () => {
    const open = sheetOf(facesOf(SOLIDS.block.body).slice(1));
    expect(edgesOf(bodyAgain(open))).toHaveLength(12);
    expect(typesIn(write(modelOf([sheetOf([FACES.plane.face])])))).toContain(144);
  });

  const at = frame([1, 2, 3], [1, 1, 1]);
  test.each([
    [{ kind: 'circle', frame: at, radius: 2 }, [5, 7]],
    [{ kind: 'ellipse', frame: at, xRadius: 1e-3, yRadius: 3e-3 }, [1, 1 + 2 * Math.PI]],
    [{ kind: 'parabola', frame: at, focalLength: 2 }, [-1, 2]],
    [{ kind: 'hyperbola', frame: at, xRadius: 2, yRadius: 5 }, [-1, 2]],
  ])('a conic stays one: %#', (curve, range) => {
    const [edge] = bodyAgain(wireOf([{ curve, range }])).edges;
    expect(edge.curve.kind).toBe(curve.kind);
    for (const share of [0, 0.3, 1])
      expect(distance(pointAlong(edge, share), pointAlong({ curve, range }, share))).toBeLessThan(1e-12);
  });

  test('an offset curve is approximated within the tolerance, and says so', () => {
    const base = { kind: 'ellipse', frame: at, xRadius: 4, yRadius: 3 };
    const log = new Log();
    const curve = { kind: 'offset', base, distance: 1, direction: at.z };
    const [edge] = bodiesOf(read(write(modelOf([wireOf([{ curve, range: [0, 2] }])]), { tolerance: 1e-3 }, log)))[0]
      .edges;
    expect(distance(pointAlong(edge, 0.37), pointAlong({ curve, range: [0, 2] }, 0.37))).toBeLessThan(1e-3);
    expect([log.bound > 0 && log.bound <= 1e-3, log.diagnostics[0].code]).toEqual([true, 'approximated']);
  });

  test('a closed mesh becomes a solid', () => {
    const positions = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 6);
    const mesh = { kind: 'mesh', positions, triangles: Uint32Array.of(0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3) };
    expect(measureModel(again(modelOf([mesh]))).volume).toBeCloseTo(1, 12);
  });

  test('a target that reads no solids gets faces, unless the mode is given', () => {
    const isSolid = (options) => typesIn(write(modelOf([SOLIDS.block.body]), options)).includes(186);
    const asked = [{ target: 'Maya' }, { target: 'maya', igesMode: 'solids' }, { target: 'nx' }];
    expect(asked.map(isSolid)).toEqual([false, true, true]);
  });

  test('a unit stays, unless IGES has no flag for it', () => {
    expect(again(modelOf([WIRE], parseUnit('in'))).unit.name).toBe('in');
    const model = again(modelOf([WIRE], parseUnit('dm')));
    expect([model.unit.name, measureModel(model).length]).toEqual(['mm', 100]);
  });
});

describe('structure', () => {
  const look = (name) => ({
    name,
    colour: [0.2, 1 / 3, 0.7].map((c) => +c.toFixed(6)),
    transparency: 0.25,
    layers: ['Außen', '1'],
    hidden: true,
  });
  const { body } = SOLIDS.block;
  const [first, ...others] = facesOf(body);
  const solid = { ...body, ...look('Körper'), shells: [{ faces: [{ ...first, ...look('面') }, ...others] }] };
  const bolt = { ...look('Болт'), bodies: [solid], instances: [] };
  const placed = (part, placement, name) => ({ part, placement, ...look(name) });
  const pair = {
    name: 'Pair',
    bodies: [],
    instances: [placed(bolt, rotation([0, 1, 1], 1, [5, 0, 0]), 'a'), placed(bolt, scaling(-2), 'b')],
  };
  const points = { kind: 'points', positions: Float64Array.of(1, 2, 3, 4, 5, 6), ...look('marks') };
  const loose = { ...sheetOf([{ ...FACES.plane.face, name: 'inner' }]), ...look('outer') };
  const roots = [
    { ...look('Top'), bodies: [{ ...WIRE, ...look('🔩') }, points, loose], instances: [placed(pair, IDENTITY, 'c')] },
    { name: 'Second', bodies: [WIRE], instances: [] },
  ];
  const model = { ...modelOf([]), roots };

  test('the tree comes back with every name, colour, layer and hidden item', () => {
    const [top, second] = again(model).roots;
    const sheet = { ...look('outer'), shells: [{ faces: [{ name: 'inner' }] }] };
    expect(top).toMatchObject({ ...look('Top'), bodies: [look('🔩'), points, sheet], instances: [look('c')] });
    expect(second.name).toBe('Second');
    const { name, instances } = top.instances[0].part;
    expect([name, instances]).toMatchObject(['Pair', pair.instances.map(({ part, ...instance }) => instance)]);
    expect(instances[0].part).toBe(instances[1].part);
    expect(instances[0].part).toMatchObject({ ...look('Болт'), bodies: [look('Körper')] });
    expect(facesOf(instances[0].part.bodies[0])[0]).toMatchObject(look('面'));
  });

  test('a sheared instance is written as a copy', () => {
    const sheared = { bodies: [], instances: [{ part: bolt, placement: { ...IDENTITY, x: [2, 1, 0] } }] };
    expect(measureModel(again({ ...model, roots: [sheared] })).volume).toBeCloseTo(12, 9);
  });

  test('no name breaks out of its string or its 80 columns', () => {
    const piece = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.constantFrom(',', ';', '\n', '5H', '\\X2\\0041\\X0\\', ' '.repeat(70)),
    );
    fc.assert(
      fc.property(
        fc.array(piece).map((pieces) => `n${pieces.join('')}`),
        (name) => {
          const text = write(modelOf([{ ...WIRE, name, layers: [name] }], undefined, name), { name });
          expect(text).toMatch(/^([ -~]{72}[SGDPT][ \d]{7}\n)+$/);
          expect(read(text).roots).toMatchObject([{ name, bodies: [{ name, layers: [name] }] }]);
        },
      ),
    );
  });
});
