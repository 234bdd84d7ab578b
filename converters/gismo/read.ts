import type { Log } from '../../src/model/diagnostics.js';
import type { Body, Model } from '../../src/model/model.js';
import { type Basis, basis } from '../../src/nurbs/basis.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { wholeCurve } from '../../src/shapes/curve.js';
import type { ReadOptions } from '../shared/format.js';
import { checkLimit } from '../shared/limits.js';
import { malformed, Reading, unitInComment } from '../shared/reading.js';
import { surfaceWithUFastest, triples } from '../shared/splines/nets.js';
import { trimmedSheet } from '../shared/splines/read-trims.js';
import { decodeText } from '../shared/text/decode.js';
import { numbersIn, parseXml, type XmlElement } from '../shared/text/xml.js';
import { flattenHierarchy, type RefinedBox } from './hierarchical.js';

// Weights are not multiplied into the coefficients, and the first parameter runs fastest.

/** A comment that names the unit is looked for in so many of the first bytes. */
const COMMENT_BYTES = 128;

export function readGismo(bytes: Uint8Array, options: ReadOptions, log: Log): Model {
  const reading = new Reading(options, log);
  const root = parseXml(bytes, reading);
  const bodies = descendants(root, /^(Geometry|TrimSurface|Solid|Mesh|SurfMesh)$/i).flatMap(
    (element) => reading.attempt(element.where, () => geometry(element, reading)) ?? [],
  );
  const unit = unitInComment(root.attributes.get('comment') ?? decodeText(bytes.subarray(0, COMMENT_BYTES)));
  return reading.model({ bodies }, { format: 'gismo', unitSource: unit && 'a comment' }, unit);
}

/** The outermost elements below `element` with such a name. */
const descendants = (element: XmlElement, name: RegExp): XmlElement[] =>
  element.children.flatMap((child) => (name.test(child.name) ? child : descendants(child, name)));

const numberIn = ({ attributes }: XmlElement, key: string): number => Number(attributes.get(key) ?? Number.NaN);

const KNOT_VECTOR = /^KnotVector$/i;

function basesOf(element: XmlElement, count: number, reading: Reading): Basis[] {
  const holders = (parent: XmlElement): XmlElement[] =>
    parent.children.some(({ name }) => KNOT_VECTOR.test(name)) ? [parent] : parent.children.flatMap(holders);
  const found = holders(element).sort((a, b) => numberIn(a, 'index') - numberIn(b, 'index') || 0);
  if (found.length !== count) throw malformed(`${found.length} knot vectors where ${count} are needed`);
  return found.map((holder) => {
    const [vector] = descendants(holder, KNOT_VECTOR);
    const checked = basis(numberIn(vector, 'degree'), numbersIn(vector.text));
    checkLimit('degree', checked.degree, reading.options.limits);
    return checked;
  });
}

/** The types of geometry that are read. */
const TYPES = {
  curve: /^(BSpline|Nurbs|Tensor(BSpline|Nurbs)1)$/i,
  tensor: /^Tensor(BSpline|Nurbs)2$/i,
  hierarchical: /^T?HBSpline2$/i,
};

function geometry(element: XmlElement, reading: Reading): Body[] {
  const type = element.attributes.get('type') ?? '';
  if (!/^Geometry$/i.test(element.name) || !Object.values(TYPES).some((names) => names.test(type))) {
    const what = type.endsWith('3') ? `a spline volume (${type})` : `${element.name} ${type}`.trim();
    reading.leaveOut(what.slice(0, 60), element.where.place);
    return [];
  }
  const [[coefficients], [weights]] = [/^coefs$/i, /^weights$/i].map((name) => descendants(element, name));
  if (!coefficients) throw malformed('it has no coefs');
  if (/Nurbs/i.test(type) && !weights) throw malformed('it is rational, but has no weights');
  const net = {
    controlPoints: triples(numbersIn(coefficients.text), numberIn(coefficients, 'geodim')),
    weights: weights && Float64Array.from(numbersIn(weights.text)),
  };
  const [u, v] = basesOf(element, TYPES.curve.test(type) ? 1 : 2, reading);
  const named = (bodies: Body[]): Body[] => bodies.map((body) => ({ ...body, name: element.attributes.get('label') }));
  if (TYPES.curve.test(type)) return named(reading.wire([wholeCurve(nurbsCurve({ ...u, ...net }))]));
  if (TYPES.tensor.test(type)) return named(trimmedSheet(surfaceWithUFastest(u, v, net), [], reading));
  const hierarchy = { u, v, boxes: descendants(element, /^box$/i).map(boxFrom), truncated: /^T/i.test(type) };
  const surface = flattenHierarchy(hierarchy, net.controlPoints, reading.options.limits);
  const message = 'a hierarchical spline became the tensor spline of its finest level, which has the same shape';
  reading.log.note({ level: 'info', code: 'hierarchy-flattened', message });
  return named(trimmedSheet(surface, [], reading));
}

function boxFrom(element: XmlElement): RefinedBox {
  const [level, corners] = [Number(element.attributes.get('level') ?? 0), numbersIn(element.text)];
  if (corners.length === 4 && [level, ...corners].every((each) => Number.isInteger(each) && each >= 0))
    return { level, corners };
  throw malformed('a box needs a level and four knot numbers, all whole', element.where);
}
