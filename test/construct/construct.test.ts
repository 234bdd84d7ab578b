import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bicubicCoonsPatch, coonsPatch } from '../../src/construct/coons.js';
import { loft } from '../../src/construct/loft.js';
import { networkSurface } from '../../src/construct/network.js';
import { sectionThrough } from '../../src/construct/sections/airfoil.js';
import { startAt } from '../../src/construct/sections/match-parameters.js';
import * as simple from '../../src/construct/simple-surfaces.js';
import { sweep } from '../../src/construct/sweep.js';
import { fitCurve } from '../../src/fit/curve/fit-curve.js';
import { along, divide, TURN } from '../../src/math/interval.js';
import { compose, rotation, translation } from '../../src/math/transform.js';
import { angleBetween, distance } from '../../src/math/vector.js';
import { breakpoints, domain } from '../../src/nurbs/basis.js';
import { nurbsIsocurve } from '../../src/nurbs/evaluate.js';
import { reverse } from '../../src/nurbs/exact-edits.js';
import { insertKnots } from '../../src/nurbs/insert-knots.js';
import { controlPointCount, nurbsCurve, periodicCurve } from '../../src/nurbs/nurbs.js';
import { curvePoint } from '../../src/shapes/curve.js';
import { surfaceDerivatives, surfaceNormal, surfacePoint } from '../../src/shapes/evaluate-surface.js';
import { projectToCurve } from '../../src/shapes/project-curve.js';
import { projectToSurface } from '../../src/shapes/project-surface.js';
import { transformNurbs } from '../../src/shapes/transform.js';
import { anyCurve, between, fraction } from '../arbitraries.js';
import { airfoil, bezier, circle, polyline, sampled, squareCorners } from './curves.js';

const { PI, sin, cos, hypot } = Math;
const FRACTIONS = divide([0, 1], 13);
const expectAt = (found, wanted, within = 1e-9) => expect(distance(found, wanted)).toBeLessThan(within);
const pointsOf = (surface) =>
  FRACTIONS.flatMap((s) =>
    FRACTIONS.map((t) => surfacePoint(surface, along(domain(surface.u), s), along(domain(surface.v), t))),
  );
const largest = (surface, f) => Math.max(...pointsOf(surface).map((point) => Math.abs(f(point))));
const shifted = (curve, offset) => transformNurbs(curve, translation(offset));
const deviationOf = (curves, surface) =>
  Math.max(
    ...curves.flatMap((curve) =>
      FRACTIONS.map((s) => projectToSurface(surface, curvePoint(curve, along(domain(curve), s))).distance),
    ),
  );
const offTorus =
  (major, minor) =>
  ([x, y, z]) =>
    hypot(hypot(x, y) - major, z) - minor;

describe('exact surfaces', () => {
  test('a bilinear surface is the saddle through its corners', () => {
    expect(
      largest(simple.bilinearSurface([0, 0, 0], [1, 0, 0], [1, 1, 1], [0, 1, 0]), ([x, y, z]) => z - x * y),
    ).toBeLessThan(1e-12);
  });

  test('lines between two circles, a quarter turn apart, make a hyperboloid', () => {
    const ruled = simple.ruledSurface(
      circle([0, 0, -1], Math.SQRT2),
      circle([0, 0, 1], Math.SQRT2, { start: [0, 1, 0] }),
    );
    expect(largest(ruled, ([x, y, z]) => x * x + y * y - z * z - 1)).toBeLessThan(1e-12);
  });

  test('a half circle, swung round an ellipse, makes an ellipsoid', () => {
    const ellipse = transformNurbs(circle([0, 0, 0], 1), {
      origin: [0, 0, 0],
      x: [3, 0, 0],
      y: [0, 2, 0],
      z: [0, 0, 1],
    });
    const swung = simple.swungSurface(
      circle([0, 0, 0], 1, { axis: [0, -1, 0], start: [0, 0, -1], angle: PI }),
      ellipse,
      2,
    );
    expect(largest(swung, ([x, y, z]) => hypot(x / 6, y / 4, z) - 1)).toBeLessThan(1e-12);
  });

  test('a spherical triangle lies on its sphere, between three great circles', () => {
    const patch = simple.sphericalTriangle([1, 1, 1], [1, 1, 3], [3, 1, 1], [1, 3, 1]);
    expect([patch.u.degree, patch.v.degree]).toEqual([4, 2]);
    expect(largest(patch, (point) => distance(point, [1, 1, 1]) - 2)).toBeLessThan(1e-12);
    for (const s of FRACTIONS) {
      expectAt([surfacePoint(patch, 1, s)[0], surfacePoint(patch, 0, s)[1], surfacePoint(patch, s, 1)[2]], [1, 1, 1]);
    }
  });
});

describe('loft', () => {
  test('sections of any degree, knots and weights lie on it', () => {
    fc.assert(
      fc.property(anyCurve, anyCurve, anyCurve, (...curves) => {
        const sections = curves.map((curve, i) => shifted(curve, [0, 0, 100 * i]));
        const { result } = loft(sections, { degree: 1 });
        for (const [i, v] of breakpoints(result.v).entries()) {
          // Random curves have hairpins, whose two sides projection tells apart only in short spans.
          const held = insertKnots(
            nurbsIsocurve(result, 'v', v),
            sampled(200, (s) => 0.0013 + 0.997 * s),
          );
          for (const s of FRACTIONS)
            expect(projectToCurve(held, curvePoint(sections[i], along(domain(sections[i]), s))).distance).toBeLessThan(
              1e-8,
            );
        }
      }),
      { numRuns: 30 },
    );
  });

  test('circles make a true cone, whatever their seams and directions', () => {
    fc.assert(
      fc.property(
        fc.array(fc.tuple(between(0, TURN), fc.constantFrom(1, -1)), { minLength: 3, maxLength: 3 }),
        (turns) => {
          const rings = turns.map(([a, way], z) =>
            circle([0, 0, z], 3 - z, { axis: [0, 0, way], start: [cos(a), sin(a), 0] }),
          );
          expect(largest(loft([...rings, [0, 0, 3]]).result, ([x, y, z]) => hypot(x, y) + z - 3)).toBeLessThan(1e-9);
        },
      ),
      { numRuns: 20 },
    );
  });

  test('copies of a closed section make a prism, wherever they start', () => {
    const blob = periodicCurve(3, [
      [4, 0, 0],
      [2, 3, 0],
      [-3, 2, 0],
      [-2, -2, 0],
      [1, -1, 0],
    ]);
    const corners = polyline([0, 0, 0], [5, 0, 0], [5, 1, 0], [1, 3, 0], [0, 0, 0]);
    fc.assert(
      fc.property(fc.constantFrom(blob, corners), fraction, (section, s) => {
        const { result } = loft([section, shifted(reverse(startAt(section, along(domain(section), s))), [0, 0, 5])]);
        for (const u of FRACTIONS) expectAt(surfaceDerivatives(result, u, 0.5, 1)[0][1], [0, 0, 5], 0.01);
      }),
      { numRuns: 20 },
    );
  });

  test('the corners of a square go straight to the circle above it', () => {
    const { result } = loft([circle([0, 0, 5], 2, { start: [1, 0.3, 0] }), polyline(...squareCorners(1, 0))]);
    for (const u of [0, 0.25, 0.5, 0.75]) {
      const [x, y] = surfacePoint(result, u, 1);
      expectAt(surfacePoint(result, u, 0), [Math.SQRT2 * x, Math.SQRT2 * y, 5]);
    }
  });

  test('a closed loft closes smoothly, and nears the torus that its sections come from', () => {
    const rings = sampled(12, (s) =>
      circle([5 * cos(TURN * s), 5 * sin(TURN * s), 0], 1, {
        axis: [-sin(TURN * s), cos(TURN * s), 0],
        start: [s, 1, 1],
      }),
    ).slice(1);
    const { result } = loft(rings, { closed: true });
    expect(largest(result, offTorus(5, 1))).toBeLessThan(0.002);
    expectAt(surfaceDerivatives(result, 0.3, 0, 2)[0][2], surfaceDerivatives(result, 0.3, 1, 2)[0][2], 1e-8);
  });

  test('it leaves and arrives along the tangents given', () => {
    const { result } = loft([circle([0, 0, 0], 1), circle([4, 0, 4], 2)], {
      startTangent: [0, 0, 1],
      endTangent: [1, 0, 1],
    });
    for (const u of FRACTIONS) {
      expect(angleBetween(surfaceDerivatives(result, u, 0, 1)[0][1], [0, 0, 1])).toBeLessThan(1e-12);
      expect(angleBetween(surfaceDerivatives(result, u, 1, 1)[0][1], [1, 0, 1])).toBeLessThan(1e-12);
    }
  });

  test('sections whose weights clash are fitted, if there is a tolerance', () => {
    const arches = [0.02, 0.02, 20, 0.02, 0.02].map((weight, z) =>
      nurbsCurve({ ...bezier([0, 0, z], [1, 1, z], [2, 0, z]), weights: [1, weight, 1] }),
    );
    expect(() => loft(arches)).toThrow(/negative one/);
    expect(deviationOf(arches, loft(arches, { tolerance: 1e-3 }).result)).toBeLessThan(1e-3);
  });

  test('between two sections it follows the spine', () => {
    const ends = [5, -5].map((x) => circle([x, 0, 0], 1, { axis: [0, 1, 0] }));
    const { result, error } = loft(ends, { spine: circle([0, 0, 0], 5, { angle: PI }), tolerance: 1e-4 });
    expect(largest(result, offTorus(5, 1))).toBeLessThan(1e-4);
    expect(error).toBeLessThan(1e-4);
  });

  test('a tolerance gives airfoils few shared knots, keeps them within it, and lines up their noses', () => {
    const sections = [40, 54, 62, 86, 70].map((steps, i) =>
      transformNurbs(
        sectionThrough(airfoil(0.08 + 0.02 * i, 0.01 * i, steps)).result,
        compose(translation([0, 0, i]), rotation([0, 0, 1], 0.05 * i)),
      ),
    );
    const { result, error, sampled } = loft(
      sections.map((section, i) => (i % 2 ? reverse(section) : section)),
      { tolerance: 1e-4 },
    );
    expect(controlPointCount(result)).toBeLessThan(controlPointCount(loft(sections).result) / 4);
    expect(deviationOf(sections, result)).toBeLessThan(error);
    expect([error < 1e-4, sampled]).toEqual([true, false]);
    for (const v of FRACTIONS) expect(hypot(...surfacePoint(result, 0.5, v).slice(0, 2))).toBeLessThan(1e-3);
  });
});

describe('sweep', () => {
  const ring = circle([5, 0, 0], 1, { axis: [0, 1, 0] });

  const bead = (v) => 1 + Math.exp(-((150 * (v - 0.33)) ** 2));

  test('along a circle it is exactly a torus', () => {
    const { result, error } = sweep(ring, circle([0, 0, 0], 5));
    expect([error, largest(result, offTorus(5, 1)) < 1e-12]).toEqual([0, true]);
  });

  test('along a helix the profile falls behind the Frenet frame by the torsion', () => {
    const helix = fitCurve(
      sampled(200, (s) => [3 * cos(TURN * s), 3 * sin(TURN * s), 4 * TURN * s]),
      { degree: 5, parameters: 'uniform' },
    ).curve;
    const { result, error } = sweep(polyline([3, 0, 0], [2, 0, 0]), helix, { tolerance: 1e-5 });
    const angle = -(4 / 25) * 5 * TURN;
    expectAt(surfacePoint(result, 1, 1), [3 - cos(angle), -0.8 * sin(angle), 4 * TURN + 0.6 * sin(angle)], 1e-4);
    expect(error).toBeLessThan(1e-5);
  });

  test('scale and twist make a widening helicoid, within the tolerance', () => {
    const { result } = sweep(polyline([0, 0, 0], [1, 0, 0]), polyline([0, 0, 0], [0, 0, 2]), {
      twist: 4,
      scale: 3,
      tolerance: 1e-5,
    });
    for (const v of divide([0, 1], 97))
      expectAt(surfacePoint(result, 1, v), [(1 + 2 * v) * cos(4 * v), (1 + 2 * v) * sin(4 * v), 2 * v], 1e-5);
  });

  test.each([
    ['seven turns', { twist: 7 * TURN }, (v) => [cos(7 * TURN * v), sin(7 * TURN * v)]],
    ['eight turns', { twist: 8 * TURN }, (v) => [cos(8 * TURN * v), sin(8 * TURN * v)]],
    ['seven folds', { scale: (v) => 2 - cos(7 * TURN * v) }, (v) => [2 - cos(7 * TURN * v), 0]],
    ['one narrow bead', { scale: bead }, (v) => [bead(v), 0]],
  ])('no sampling is deceived by %s', (_, laws, tip) => {
    const { result } = sweep(polyline([0, 0, 0], [1, 0, 0]), polyline([0, 0, 0], [0, 0, 20]), laws);
    for (const v of divide([0, 1], 97)) expectAt(surfacePoint(result, 1, v), [...tip(v), 20 * v], 1e-3);
  });

  test('round a closed path in space it closes, and smoothly', () => {
    const path = periodicCurve(3, [
      [9, 0, 0],
      [3, 8, 5],
      [-8, 5, -3],
      [-7, -6, 6],
      [2, -9, 0],
    ]);
    const { result } = sweep(shifted(polyline([0, 0, 0], [0, 0, 1]), curvePoint(path, 0)), path);
    expectAt(surfacePoint(result, 1, 0), surfacePoint(result, 1, 1));
    expectAt(surfaceNormal(result, 1, 0), surfaceNormal(result, 1, 1));
    expect(() => sweep(ring, circle([0, 0, 0], 5), { twist: 1 })).toThrow(/keep the ends from meeting/);
  });

  test('a bend that is tighter than the profile is refused', () => {
    expect(() => sweep(circle([1, 0, 0], 2, { axis: [0, 1, 0] }), circle([0, 0, 0], 1, { angle: 2 }))).toThrow(
      /bends too tightly/,
    );
  });
});

describe('network', () => {
  const height = (x, y) => sin(x) * cos(y);
  // The curves are skewed, so each crosses the others at parameters of its own.
  const place = (s, t) => [s + 0.3 * s * t * t, t + 0.2 * s * s * t];
  const through = (f) =>
    fitCurve(
      sampled(40, f).map(([x, y]) => [x, y, height(x, y)]),
      { parameters: 'uniform' },
    ).curve;
  const curves = [
    ...[0, 0.25, 0.5, 1].map((t) => through((s) => place(s, t))),
    ...[0, 0.4, 0.75, 1].map((s) => through((t) => place(s, t))),
  ];

  test('curves in any order and direction lie on it, and it nears the surface that they came from', () => {
    fc.assert(
      fc.property(fc.shuffledSubarray(curves, { minLength: 8 }), fc.nat(255), (shuffled, turned) => {
        const { result, error } = networkSurface(
          shuffled.map((curve, i) => ((turned >> i) & 1 ? reverse(curve) : curve)),
          { tolerance: 1e-5 },
        );
        expect(Math.max(error, deviationOf(curves, result))).toBeLessThan(1e-5);
        expect(largest(result, ([x, y, z]) => z - height(x, y))).toBeLessThan(1e-4);
      }),
      { numRuns: 5 },
    );
  });

  test('the pair that does not meet is named, with its gap', () => {
    const grid = [0, 1, 2].flatMap((k) => [polyline([0, k, 0], [2, k, 0]), polyline([k, 0, 0], [k, 2, 0])]);
    grid[4] = bezier([0, 2, 0], [1, 2, 0.5], [2, 2, 0]);
    expect(() => networkSurface(grid)).toThrow(/curve 5 and curve 4 do not meet: the gap is 0.25\./);
    expect(networkSurface(grid, { tolerance: 0.3 }).error).toBeCloseTo(0.25, 2);
    expect(() => networkSurface([...grid.slice(0, 4), polyline([0, 0.5, 0], [0.5, 1, 0])])).toThrow(/meet, but/);
  });

  test('curves that run on are cut at the outermost crossings', () => {
    const { result, trimmed } = networkSurface(
      [0, 1].flatMap((k) => [polyline([-1, k, 0], [3, k, 0]), polyline([k, 0, 0], [k, 1, 0])]),
    );
    expect([trimmed, largest(result, ([x]) => x - 0.5)]).toEqual([2, expect.closeTo(0.5, 9)]);
  });
});

describe('Coons patch', () => {
  const sides = [
    bezier([0, 0, 0], [1, -1, 1], [3, 0, 0]),
    nurbsCurve({ ...bezier([3, 0, 0], [4, 1, 1], [3, 2, 1]), weights: [1, 2, 3] }),
    bezier([0, 3, 0], [1, 3, 2], [2, 3, -1], [3, 2, 1]),
    polyline([0, 0, 0], [0, 3, 0]),
  ];

  test.each(['linear', 'cubic'])('with %s blending it holds four sides or three, in any order', (blend) => {
    const three = [sides[0], sides[1], polyline([0, 0, 0], [3, 2, 1])];
    fc.assert(
      fc.property(
        fc.oneof(fc.shuffledSubarray(sides, { minLength: 4 }), fc.shuffledSubarray(three, { minLength: 3 })),
        (ring) => {
          expect(deviationOf(ring, coonsPatch(ring, { blend }).result)).toBeLessThan(1e-7);
        },
      ),
      { numRuns: 10 },
    );
  });

  test('two arcs and two lines give their cylinder', () => {
    const arcs = [0, 3].map((z) => circle([0, 0, z], 2, { angle: PI }));
    const { result } = coonsPatch([...arcs, ...[2, -2].map((x) => polyline([x, 0, 0], [x, 0, 3]))]);
    expect(largest(result, ([x, y]) => hypot(x, y) - 2)).toBeLessThan(1e-12);
  });

  test('cubic neighbours in a smooth net share their normals', () => {
    const shared = bezier([0, 0, 0], [0, 1, 1], [0, 2, 0]);
    const [left, right] = [-1, 1].map((way) => {
      const [low, high] = [
        bezier([0, 0, 0], [way, 0, way], [2 * way, 0, 0]),
        bezier([0, 2, 0], [way, 2, 0], [2 * way, 2, 3]),
      ];
      return coonsPatch([shared, low, high, polyline([2 * way, 0, 0], [2 * way, 2, 3])], { blend: 'cubic' }).result;
    });
    for (const u of FRACTIONS)
      expect(sin(angleBetween(surfaceNormal(left, u, 0), surfaceNormal(right, u, 0)))).toBeLessThan(1e-12);
  });

  test('sides and slopes of z = u²v² give it back', () => {
    const [still, square] = [
      [0, 0, 0],
      [0, 0, 1],
    ];
    const sideOf = (x, y, z) => bezier(...[0, 1, 2].map((i) => [x[i], y[i], z[i]]));
    const [run, ones, twice] = [
      [0, 0.5, 1],
      [1, 1, 1],
      [0, 0, 2],
    ];
    const patch = bicubicCoonsPatch(
      [
        { curve: sideOf(run, still, still), slope: sideOf(still, ones, still) },
        { curve: sideOf(run, ones, square), slope: sideOf(still, ones, twice) },
      ],
      [
        { curve: sideOf(still, run, still), slope: sideOf(ones, still, still) },
        { curve: sideOf(ones, run, square), slope: sideOf(ones, still, twice) },
      ],
    );
    expect(largest(patch, ([x, y, z]) => z - (x * y) ** 2)).toBeLessThan(1e-12);
  });

  test('an open corner is named, with its gap', () => {
    expect(() => coonsPatch(sides.with(3, polyline([0, 0.1, 0], [0, 3, 0])))).toThrow(/side 4 ends 0.1 from side 1/);
  });
});
