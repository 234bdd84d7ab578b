// The dimensions, tolerances, datums and notes of a STEP file, each at the first instance of its part.
import { type Annotation, listAnnotations, listPmi, type Pmi } from '../converters/step/pmi/index.js';
import { boxOf, centreOf, diagonal } from '../src/math/box.js';
import { best } from '../src/math/series.js';
import { type Transform, transformCoordinates, transformPoint } from '../src/math/transform.js';
import {
  cross,
  distance,
  norm,
  normalize,
  ORIGIN,
  packPoints,
  subtract,
  unpackPoints,
  type Vec3,
} from '../src/math/vector.js';
import type { Attributes, Model, Part } from '../src/model/model.js';
import { edgesOf, edgesOfFaces, facesOf } from '../src/model/walk.js';
import { pointAlong } from '../src/shapes/curve.js';
import type { Finding, FindingList } from './page-data.js';
import type { PlacedPart } from './scene.js';
import { chordsOf } from './sketch.js';

export function listCallouts(model: Model, places: ReadonlyMap<Part, PlacedPart>): FindingList[] {
  const drawn = listAnnotations(model);
  const undrawn = listPmi(model).filter(
    ({ part, text }) => !drawn.some((annotation) => annotation.part === part && annotation.text.includes(text)),
  );
  const findings = [...drawn, ...undrawn].map((callout): Finding => {
    const { index, toWorld, path } = places.get(callout.part) as PlacedPart;
    const place =
      'polylines' in callout ? drawingOf(callout, toWorld) : { point: transformPoint(toWorld, anchorOf(callout)) };
    return {
      label: callout.text,
      note: [
        callout.kind,
        path.length > 1 && `of ${path.join(' / ')}`,
        !('drawing' in place) && '(not drawn in the file)',
      ]
        .filter(Boolean)
        .join(' '),
      scene: 0,
      attached: { part: index, entities: callout.entities },
      ...place,
    };
  });
  return findings.length > 0 ? [{ title: 'Dimensions and notes', total: findings.length, findings }] : [];
}

function drawingOf(annotation: Annotation, toWorld: Transform): Pick<Finding, 'point' | 'reach' | 'drawing'> {
  const ends = annotation.polylines.flatMap((points) => chordsOf(unpackPoints(transformCoordinates(toWorld, points))));
  const corners = unpackPoints(transformCoordinates(toWorld, annotation.triangles));
  const box = boxOf(packPoints([...ends, ...corners]));
  const point = centreOf(box);
  const [chords, triangles] = [ends, corners].map((points) => points.map((each) => subtract(each, point)));
  return {
    point,
    reach: diagonal(box),
    drawing: {
      chords: Float32Array.from(packPoints(chords)),
      triangles: Float32Array.from(packPoints(triangles)),
      normal: normalOf([...chords, ...triangles]),
    },
  };
}

/** Of the plane of a wide triangle among the points. Zero if they are in a line. */
function normalOf(points: readonly Vec3[]): Vec3 {
  const [first] = points;
  const across = subtract(
    best(points, (point) => distance(point, first)),
    first,
  );
  return normalize(
    best(
      points.map((point) => cross(across, subtract(point, first))),
      norm,
    ),
  );
}

/** A point on the first edge of what it applies to. */
function anchorOf({ part, entities }: Pmi): Vec3 {
  const applies = ({ entity, absorbed = [] }: Attributes): boolean =>
    [entity, ...absorbed].some((each) => entities.includes(each as number));
  const edges = part.bodies.flatMap(edgesOf);
  const edge = edgesOfFaces(part.bodies.flatMap(facesOf).filter(applies))[0] ?? edges.find(applies) ?? edges[0];
  return edge ? pointAlong(edge, 1 / 2) : ORIGIN;
}
