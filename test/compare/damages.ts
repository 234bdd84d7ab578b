import { tessellateModel } from '../../src/brep/tessellate/tessellate.js';
import { modelToNurbs } from '../../src/brep/to-nurbs.js';
import { convertUnit, transformBody } from '../../src/brep/transform.js';
import { WORLD } from '../../src/math/frame.js';
import { compose, rotation, translation } from '../../src/math/transform.js';
import { packPoints } from '../../src/math/vector.js';
import { mapBodies, mapCoedges, mapFaces } from '../../src/model/rebuild.js';
import { modelOf, sheetOf, wireOf } from '../../src/model/topology.js';
import { parseUnit } from '../../src/model/units.js';
import { clampedBasis, domain, grevilleAbscissae } from '../../src/nurbs/basis.js';
import { elevateDegree, rescaleKnots, reverse, swapDirections } from '../../src/nurbs/exact-edits.js';
import { insertKnots } from '../../src/nurbs/insert-knots.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { curvePoint, lineSegment } from '../../src/shapes/curve.js';
import { reverseSegment } from '../../src/shapes/transform.js';
import { block, cone, cylinder, dome, polyhedron, solidOf, sphere, torus } from '../brep/solids.js';
import { patches, segments, tilted } from '../shapes/samples.js';
import { faceOn, heightField, plate, sheetModel } from './plates.js';

// Pairs of models for seeded tests. `pick(low, high)` gives the next random number.

const whole = (pick, low, high) => Math.min(high, Math.floor(pick(low, high + 1)));
export const oneOf = (pick, items) => items[whole(pick, 0, items.length - 1)];
const wires = (...pieces) => modelOf(pieces.map((piece) => wireOf([piece])));
const flatSheet = (...polygons) =>
  sheetModel(...polygons.flatMap((points) => polyhedron(points, [[...points.keys()]])));
const flat = (...numbers) => numbers.flatMap((x, i) => (i % 2 ? [] : [[x, numbers[i + 1], 0]]));

export function assembly(instances) {
  return { ...modelOf([]), roots: [{ name: 'top', bodies: [], instances }] };
}

/** A square of `cells` by `cells` squares of 10 mm. `keep` chooses triangles by number, and `diagonal` their direction. */
function gridMesh(cells, { height = () => 0, keep = () => true, diagonal = () => false } = {}) {
  const lines = Array.from({ length: cells + 1 }, (_, i) => i);
  const positions = packPoints(lines.flatMap((i) => lines.map((j) => [10 * i, 10 * j, height(i, j)])));
  const triangles = lines.slice(1).flatMap((i) =>
    lines.slice(1).flatMap((j) => {
      const [a, b, c, d] = [cells + 2, 1, 0, cells + 1].map((back) => i * (cells + 1) + j - back);
      return diagonal(i, j)
        ? [
            [a, b, d],
            [b, c, d],
          ]
        : [
            [a, b, c],
            [a, c, d],
          ];
    }),
  );
  return { kind: 'mesh', positions, triangles: Uint32Array.from(triangles.filter((_, i) => keep(i)).flat()) };
}

function bumpyCurve(spans, index, lift) {
  const basis = clampedBasis(
    3,
    Array.from({ length: spans + 1 }, (_, i) => 10 * i),
  );
  const controlPoints = [...grevilleAbscissae(basis)].map((x, i) => [x, i === index ? lift : 0, 0]);
  return { curve: nurbsCurve({ ...basis, controlPoints }), range: domain(basis) };
}

const pin = (radius) => ({ bodies: [cylinder(radius, 10)], instances: [] });
const row = (count, instanceAt) =>
  assembly(Array.from({ length: count }, (_, i) => ({ placement: translation([30 * i, 0, 0]), ...instanceAt(i) })));

/** Each makes two models whose distance is exactly `size`, which is at most 2 mm. */
export const DAMAGES = {
  'a dent in a face': (pick, size) => {
    const spans = whole(pick, 4, 7);
    const [i, j] = [whole(pick, 3, spans - 1), whole(pick, 3, spans - 1)];
    const fields = [0, (9 / 4) * size].map((lift) => heightField(spans, (a, b) => (a === i && b === j ? lift : 0)));
    return fields.map((field) => sheetModel(faceOn(field)));
  },
  'a solid of another radius': (pick, size) => {
    const make = oneOf(pick, [(r) => cylinder(r, 20), sphere, (r) => torus(30, r)]);
    const radius = pick(3, 10);
    return [radius, radius + size].map((each) => modelOf([make(each)]));
  },
  'a block of another height': (pick, size) => {
    const corner = [pick(10, 100), pick(10, 100), pick(10, 100)];
    return [corner, corner.with(2, corner[2] + size)].map((each) => modelOf([block([0, 0, 0], each)]));
  },
  'a new hole': (pick, size) => {
    const others = [[pick(5, 95), 90, 3]];
    return [others, [...others, [pick(5, 95), pick(5, 80), size]]].map((holes) => sheetModel(plate(100, 100, holes)));
  },
  'a moved hole': (pick, size) => {
    const [x, y, radius, angle] = [pick(20, 80), pick(20, 80), pick(3, 10), pick(0, 7)];
    const holes = [0, size].map((shift) => [x + shift * Math.cos(angle), y + shift * Math.sin(angle), radius]);
    return holes.map((hole) => sheetModel(plate(100, 100, [hole])));
  },
  'a slit across a sheet': (pick, size) => {
    const [low, high] = [pick(5, 90)].flatMap((x) => [x, x + 2 * size]);
    const strip = (from, to) => flat(from, 0, to, 0, to, 60, from, 60);
    return [flatSheet(strip(0, 100)), flatSheet(strip(0, low), strip(high, 100))];
  },
  'a notch in a sheet': (pick, size) => {
    const [x, depth] = [pick(5, 90), pick(5, 50)];
    const notch = flat(x, 0, x, depth, x + 2 * size, depth, x + 2 * size, 0);
    const outline = flat(0, 0, 100, 0, 100, 60, 0, 60);
    return [flatSheet(outline), flatSheet(outline.toSpliced(1, 0, ...notch))];
  },
  'a ring missing from a tube': (pick, size) => {
    const tube = (...v) => faceOn({ kind: 'cylinder', frame: WORLD, radius: 8 }, { u: [0, 2 * Math.PI], v });
    const at = pick(5, 90);
    return [sheetModel(tube(0, 100)), sheetModel(tube(0, at), tube(at + 2 * size, 100))];
  },
  'a gap in a line': (pick, size) => {
    const at = pick(5, 990);
    const line = (from, to) => lineSegment([from, 0, 0], [to, 0, 0]);
    return [wires(line(0, 1000)), wires(line(0, at), line(at + 2 * size, 1000))];
  },
  'a gap in a circle': (pick, size) => {
    const [curve, at] = [{ kind: 'circle', frame: WORLD, radius: pick(5, 200) }, pick(0, 6)];
    const half = 2 * Math.asin(size / (2 * curve.radius));
    return [wires({ curve, range: [0, 2 * Math.PI] }), wires({ curve, range: [at + half, at - half + 2 * Math.PI] })];
  },
  'a bump in a curve': (pick, size) => {
    const spans = whole(pick, 4, 40);
    const index = whole(pick, 3, spans - 1);
    return [0, (3 / 2) * size].map((lift) => wires(bumpyCurve(spans, index, lift)));
  },
  'a moved vertex of a mesh': (pick, size) => {
    const [i, j] = [whole(pick, 0, 6), whole(pick, 0, 6)];
    const moved = gridMesh(6, { height: (a, b) => (a === i && b === j ? size : 0), diagonal: () => pick(0, 1) > 0.5 });
    return [oneOf(pick, [modelOf([gridMesh(6)]), sheetModel(plate(60, 60))]), modelOf([moved])];
  },
  'a missing triangle': (pick, size) => {
    // Each triangle of the grid has an inscribed circle of radius 10 − √50, and the inner cells are surrounded.
    const factor = size / (10 - Math.sqrt(50));
    const missing = 2 * (6 * whole(pick, 1, 4) + whole(pick, 1, 4)) + whole(pick, 0, 1);
    const scaled = (mesh) => modelOf([{ ...mesh, positions: mesh.positions.map((each) => each * factor) }]);
    const intact = oneOf(pick, [scaled(gridMesh(6)), sheetModel(plate(60 * factor, 60 * factor))]);
    return [intact, scaled(gridMesh(6, { keep: (number) => number !== missing }))];
  },
  'a shifted instance': (pick, size) => {
    const [part, count] = [pin(5), whole(pick, 2, 20)];
    const odd = whole(pick, 0, count - 1);
    const shifted = (i) => ({ part, placement: translation([30 * i, 0, i === odd ? size : 0]) });
    return [row(count, () => ({ part })), row(count, shifted)];
  },
  'a swapped instance': (pick, size) => {
    const [part, other, count] = [pin(5), pin(5 + size), whole(pick, 2, 20)];
    const odd = whole(pick, 0, count - 1);
    return [row(count, () => ({ part })), row(count, (i) => ({ part: i === odd ? other : part }))];
  },
};

const anyMotion = (pick) =>
  compose(
    translation([pick(-500, 500), pick(-500, 500), pick(-500, 500)]),
    rotation([pick(-1, 1), pick(-1, 1), 1], pick(0, 7)),
  );

/** Both models under one rigid motion: as a placement of the first, and applied to the geometry of the second. */
export function inAnyPose(pick, [first, second]) {
  if (first.unit !== second.unit) return [first, second];
  const placement = anyMotion(pick);
  const placed = ({ roots }) => assembly(roots.map((part) => ({ part, placement })));
  const isFlat = second.roots[0].instances.length === 0;
  const baked = () =>
    assembly(
      mapBodies(second, (body) => transformBody(body, placement, 1e-7)).roots.map((part) => ({
        part,
        placement: WORLD,
      })),
    );
  return [placed(first), isFlat && pick(0, 1) > 0.5 ? baked() : placed(second)];
}

const anySolid = (pick) =>
  oneOf(pick, [
    () => block([0, 0, 0], [pick(1, 90), pick(1, 90), pick(1, 90)]),
    () => cylinder(pick(1, 20), pick(1, 50), tilted),
    () => cone(pick(2, 20), pick(2, 50), tilted),
    () => sphere(pick(1, 20), tilted),
    () => torus(pick(10, 20), pick(1, 8), tilted),
    () => dome(3, pick(0.5, 2), tilted, [0.3, 1, 1]),
  ])();

const anyField = (pick) => heightField(whole(pick, 1, 4), () => pick(-0.3, 0.3));
const within = (pick, [low, high]) => low + pick(0.05, 0.95) * (high - low);

function withSplitEdges(pick, body) {
  const halves = new Map();
  const halvesOf = (edge) => {
    const t = within(pick, edge.range);
    const middle = { point: curvePoint(edge.curve, t) };
    return [
      { ...edge, range: [edge.range[0], t], end: middle },
      { ...edge, range: [t, edge.range[1]], start: middle },
    ];
  };
  return mapFaces(body, (face) =>
    mapCoedges(face, ({ edge, forward }) => {
      if (!halves.has(edge)) halves.set(edge, halvesOf(edge));
      return (forward ? halves.get(edge) : halves.get(edge).toReversed()).map((half) => ({ edge: half, forward }));
    }),
  );
}

/** Each makes two descriptions of one shape. */
export const REWRITES = {
  'a solid as splines': (pick) => [modelOf([anySolid(pick)])].flatMap((model) => [model, modelToNurbs(model)]),
  'a solid in inches': (pick) =>
    [modelOf([anySolid(pick)])].flatMap((model) => [model, convertUnit(model, parseUnit('in'))]),
  'faces in another order': (pick) =>
    [anySolid(pick)]
      .flatMap((solid) => [solid, solidOf(solid.shells[0].faces.toReversed())])
      .map((solid) => modelOf([solid])),
  'split edges': (pick) => {
    const body = oneOf(pick, [
      cylinder(pick(1, 20), 9, tilted),
      sheetOf([plate(100, 100, [[pick(20, 80), 50, pick(1, 9)]])]),
    ]);
    return [body, withSplitEdges(pick, body)].map((each) => modelOf([each]));
  },
  'a cylinder with its seam elsewhere': (pick) => {
    const [radius, height] = [pick(1, 20), pick(1, 50)];
    return [WORLD, rotation([0, 0, 1], pick(0, 7))].map((at) => modelOf([cylinder(radius, height, at)]));
  },
  'more knots and a higher degree': (pick) => {
    const field = anyField(pick);
    const refined = elevateDegree(insertKnots(field, [within(pick, domain(field.u))], 'u'), whole(pick, 3, 5), 'v');
    return [field, refined].map((surface) => sheetModel(faceOn(surface)));
  },
  'other directions and ranges': (pick) => {
    const field = anyField(pick);
    const turned = rescaleKnots(
      reverse(swapDirections(field), oneOf(pick, ['u', 'v'])),
      [pick(-9, 0), pick(1, 9)],
      'u',
    );
    return [field, turned].map((surface) => sheetModel(faceOn(surface)));
  },
  'a face split in two': (pick) => {
    const { surface, region } = oneOf(
      pick,
      patches.filter((each) => each.surface.kind !== 'offset'),
    );
    const direction = oneOf(pick, ['u', 'v']);
    const [[low, high], cut] = [region[direction], within(pick, region[direction])];
    const halves = [
      [low, cut],
      [cut, high],
    ].map((range) => faceOn(surface, { ...region, [direction]: range }));
    return [sheetModel(faceOn(surface, region)), sheetModel(...halves)];
  },
  'a curve cut and reversed': (pick) => {
    const { curve, range } = oneOf(pick, segments);
    const cut = within(pick, range);
    return [
      wires({ curve, range }),
      wires(reverseSegment({ curve, range: [cut, range[1]] }), { curve, range: [range[0], cut] }),
    ];
  },
  'a mesh with other diagonals': (pick) =>
    [gridMesh(5), gridMesh(5, { diagonal: () => pick(0, 1) > 0.5 })].map((mesh) => modelOf([mesh])),
  'triangles in another order': (pick) => {
    const [mesh] = tessellateModel(modelOf([anySolid(pick)]), { chord: 2, angle: 0.8 }).roots[0].bodies;
    const turned = mesh.triangles.map((_, i, all) => all[all.length - 3 - 3 * Math.floor(i / 3) + ((i + 1) % 3)]);
    return [mesh, { ...mesh, triangles: turned }].map((each) => modelOf([each]));
  },
  'instances in another order, as splines': (pick) => {
    const [part, count] = [pin(pick(1, 9)), whole(pick, 2, 20)];
    const model = row(count, () => ({ part }));
    return [model, modelToNurbs(assembly(model.roots[0].instances.toReversed()))];
  },
};
