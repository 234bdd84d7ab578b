import { frame } from '../../src/math/frame.js';
import { type Curve, type Segment, wholeCurve } from '../../src/shapes/curve.js';
import type { XmlElement } from '../shared/text/xml.js';
import { lengthOf, type Metrics, type Size } from './lengths.js';
import { subpathsOf } from './path.js';

/** The outlines of a path or a basic shape in its own coordinates. A shape of no size has an empty one, and any other element none. */
export function outlinesOfShape(element: XmlElement, metrics: Metrics): Segment[][] {
  const length = (key: string, otherwise?: number): number => lengthOf(element, key, metrics, otherwise);
  const radii = (): Size => [length('rx', length('ry')), length('ry', length('rx'))];
  const points = element.attributes.get('points')?.trim();
  const name = element.name.toLowerCase();
  switch (name) {
    case 'path':
      return subpathsOf(element.attributes.get('d') ?? '');
    case 'line':
      return subpathsOf(`M${['x1', 'y1', 'x2', 'y2'].map((key) => length(key)).join(' ')}`);
    case 'polyline':
    case 'polygon':
      return points ? subpathsOf(`M${points}${name === 'polygon' ? 'Z' : ''}`) : [];
    case 'circle':
    case 'ellipse':
      return oval(length('cx'), length('cy'), name === 'circle' ? [length('r'), length('r')] : radii());
    case 'rect':
      return rectangle(length('x'), length('y'), [length('width'), length('height')], radii());
    default:
      return [];
  }
}

/** Its normal points down, and so up once the page's y is turned round. */
function oval(x: number, y: number, [xRadius, yRadius]: Size): Segment[][] {
  const placed = frame([x, y, 0], [0, 0, -1]);
  const curve: Curve =
    xRadius === yRadius
      ? { kind: 'circle', frame: placed, radius: xRadius }
      : { kind: 'ellipse', frame: placed, xRadius, yRadius };
  return xRadius > 0 && yRadius > 0 ? [[wholeCurve(curve)]] : [[]];
}

function rectangle(x: number, y: number, [width, height]: Size, radii: Size): Segment[][] {
  if (!(width > 0 && height > 0)) return [[]];
  const [a, b] =
    radii[0] > 0 && radii[1] > 0 ? [Math.min(radii[0], width / 2), Math.min(radii[1], height / 2)] : [0, 0];
  const side = (dx: number, dy: number, cornerX: number, cornerY: number): string =>
    `l${dx} ${dy}a${a} ${b} 0 0 1 ${cornerX} ${cornerY}`;
  const [across, down] = [width - 2 * a, height - 2 * b];
  return subpathsOf(
    `M${x + a} ${y}${side(across, 0, a, b)}${side(0, down, -a, b)}${side(-across, 0, -a, -b)}${side(0, -down, a, -b)}z`,
  );
}
