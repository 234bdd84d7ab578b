import { listAnnotations, listPmi } from '../converters/step/pmi/index.js';
import { proveNear } from '../src/compare/compare.js';
import { type Statement, statementChanges } from '../src/compare/product-data.js';
import { boxOf, EMPTY_BOX, uniteBoxes } from '../src/math/box.js';
import { groupBy } from '../src/math/partition.js';
import { packPoints } from '../src/math/vector.js';
import type { Attributes, Body, Model, Part } from '../src/model/model.js';
import { sheetOf } from '../src/model/topology.js';
import { edgesOf, facesOf } from '../src/model/walk.js';

/** A dimension, a tolerance, a datum or a drawn note, with the geometry that it applies to or is drawn at. */
interface PlacedStatement extends Statement {
  readonly part: Part;
  readonly place?: Model;
}

/** Which PMI is lost, changed or gained, or is more than `reach` millimetres from where it was. */
export function pmiChanges(first: Model, second: Model, reach: number): string | false {
  const isInPlace = ({ place: before }: PlacedStatement, { place: after }: PlacedStatement): boolean =>
    before && after ? (proveNear(before, after, reach).furthest?.distance ?? 0) <= reach : before === after;
  return statementChanges([first, second], statementsOf, isInPlace);
}

function statementsOf(model: Model): (part: Part) => PlacedStatement[] {
  const { unit, accuracy } = model;
  const placeOf = (bodies: Body[]): Model | undefined =>
    bodies.length > 0 ? { roots: [{ bodies, instances: [] }], unit, accuracy } : undefined;
  const meanings = listPmi(model).map(({ part, kind, text, entities }) => {
    return { part, label: kind, value: text, place: placeOf(geometryOf(part, entities)) };
  });
  const drawn = listAnnotations(model).map(({ part, text, polylines, triangles }) => {
    const { min, max } = [...polylines, triangles].map(boxOf).reduce(uniteBoxes, EMPTY_BOX);
    return {
      part,
      label: 'drawn note',
      value: text,
      place: placeOf([{ kind: 'points', positions: packPoints([min, max]) }]),
    };
  });
  const byPart = groupBy<PlacedStatement, Part>([...meanings, ...drawn], ({ part }) => part);
  return (part) => byPart.get(part) ?? [];
}

/** The part's bodies, faces and edges that were read from these records. */
function geometryOf({ bodies }: Part, entities: readonly number[]): Body[] {
  const isMeant = ({ entity, absorbed = [] }: Attributes): boolean =>
    entities.some((each) => each === entity || absorbed.includes(each));
  return bodies.flatMap((body): Body[] => {
    if (isMeant(body)) return [body];
    const faces = facesOf(body).filter(isMeant);
    const wires = edgesOf(body)
      .filter(isMeant)
      .map((edge): Body => ({ kind: 'wire', edges: [edge] }));
    return faces.length > 0 ? [sheetOf(faces), ...wires] : wires;
  });
}
