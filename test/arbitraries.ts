import fc from 'fast-check';
import { basisSize } from '../src/nurbs/basis.js';
import { nurbsCurve, nurbsSurface } from '../src/nurbs/nurbs.js';

/** Spread evenly over the range, where fc.double would crowd round zero. */
export const between = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((n) => low + ((high - low) * n) / 1e6);

export const fraction = between(0, 1);
export const anyPoint = fc.tuple(between(-10, 10), between(-10, 10), between(-10, 10));

/** Clamped or not, with uneven spans and repeated knots. */
export const anyBasis = ({ maxDegree = 5, maxSpans = 6 } = {}) =>
  fc.integer({ min: 1, max: maxDegree }).chain((degree) =>
    fc
      .record({
        start: between(-3, 3),
        clamped: fc.boolean(),
        spans: fc.array(fc.tuple(between(0.1, 2), fc.integer({ min: 1, max: degree })), {
          minLength: 1,
          maxLength: maxSpans,
        }),
      })
      .map(({ start, clamped, spans }) => {
        const beyond = clamped ? 0 : 0.7;
        const knots = Array.from({ length: degree + 1 }, (_, i) => start - (degree - i) * beyond);
        let end = start;
        for (const [i, [width, multiplicity]] of spans.entries()) {
          end += width;
          knots.push(...Array(i === spans.length - 1 ? 1 : multiplicity).fill(end));
        }
        for (let i = 1; i <= degree; i++) knots.push(end + i * beyond);
        return { degree, knots: Float64Array.from(knots) };
      }),
  );

const anyNet = (count) =>
  fc.record({
    controlPoints: fc.array(anyPoint, { minLength: count, maxLength: count }),
    weights: fc.option(fc.array(between(0.5, 2), { minLength: count, maxLength: count }), { nil: undefined, freq: 2 }),
  });

export const anyCurve = anyBasis().chain((basis) =>
  anyNet(basisSize(basis)).map((net) => nurbsCurve({ ...basis, ...net })),
);

export const anySurface = fc
  .tuple(anyBasis({ maxDegree: 4, maxSpans: 3 }), anyBasis({ maxDegree: 4, maxSpans: 3 }))
  .chain(([u, v]) => anyNet(basisSize(u) * basisSize(v)).map((net) => nurbsSurface({ u, v, ...net })));
