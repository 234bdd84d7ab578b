// Small models that each show one thing on the page. The checks open them in browsers too.
import { WORLD } from '../../src/math/frame.js';
import { translation } from '../../src/math/transform.js';
import { packPoints } from '../../src/math/vector.js';
import { modelOf, sheetOf, wireOf } from '../../src/model/topology.js';
import { lineSegment } from '../../src/shapes/curve.js';
import { block, cylinder, solidOf } from '../brep/solids.js';
import { faceOn, heightField, plate } from '../compare/plates.js';

/** A wavy sheet, with one control point lifted. */
export const wavy = (lift) =>
  modelOf([
    sheetOf([
      { ...faceOn(heightField(6, (i, j) => Math.sin(i) * Math.cos(j) + (i === 4 && j === 4 ? lift : 0))), entity: 57 },
    ]),
  ]);

/** A can of radius 2 and height 3, whose bottom's plane is `gap` below its rim. */
export function leakyCan(gap) {
  const [side, bottom, top] = cylinder(2, 3).shells[0].faces;
  const surface = { kind: 'plane', frame: { ...WORLD, origin: [0, 0, -gap] } };
  return solidOf([{ ...side, entity: 11 }, { ...bottom, surface, entity: 12 }, top]);
}

export const looseFaces = () => modelOf([sheetOf([plate(4, 3)]), sheetOf([faceOn(heightField(3, (i) => i))])]);

/** A slab with a stud under its middle, where the first view cannot see it. */
export const studded = (depth) => modelOf([block([0, 0, 0], [40, 30, 5]), block([19, 14, -depth], [21, 16, 0])]);

/** A line in the plane z = 0 fitted to 30 points, of which the 20th, on line 22 of its file, is 25 off. */
export function fitWithStray() {
  const residuals = Float64Array.from({ length: 30 }, (_, i) => (i === 19 ? 25 : 0.001));
  const positions = packPoints([...residuals].map((y, i) => [i, y, 0]));
  const points = { positions, residuals, lines: [...residuals.keys()].map((i) => i + 3) };
  return { name: 'fit', model: modelOf([wireOf([lineSegment([0, 0, 0], [29, 0, 0])])]), points, tolerance: 0.01 };
}

export const LONG_NAME = 'Hexagon socket head cap screw ISO 4762 stainless A2-70';

/** Nine rows of nine screws. The one in the middle is longer, and is the instance E5. */
export function screwRack() {
  const screw = (length) => ({
    name: `${LONG_NAME} M4x${length}`,
    number: `PN-4762-${length}`,
    revision: 'B',
    material: 'A2-70',
    density: 7900,
    properties: [{ name: 'Torque', value: 2.9, unit: 'N m' }],
    bodies: [block([-4, -4, 0], [4, 4, length])],
    instances: [],
  });
  const [short, long] = [screw(2), screw(3)];
  const rowOf = (letter) => ({
    name: `Row ${letter}`,
    bodies: [],
    instances: [1, 2, 3, 4, 5, 6, 7, 8, 9].map((place) => ({
      name: `${letter}${place}`,
      part: `${letter}${place}` === 'E5' ? long : short,
      placement: translation([10 * place, 0, 0]),
    })),
  });
  const instances = [...'ABCDEFGHI'].map((letter, i) => ({
    part: rowOf(letter),
    placement: translation([0, 10 * i, 0]),
  }));
  return { ...modelOf([]), author: 'Design office', roots: [{ name: 'Rack', number: 'ASM-1', bodies: [], instances }] };
}
