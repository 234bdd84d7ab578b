import type { Transform } from '../../src/math/transform.js';
import { malformed } from '../shared/reading.js';
import { numbersIn, type XmlElement } from '../shared/text/xml.js';
import type { Size } from './lengths.js';
import { planeMap } from './transform.js';

/** Nothing if it has none, or one of no size. */
export function viewBoxOf({ attributes }: XmlElement): readonly number[] | undefined {
  const box = numbersIn(attributes.get('viewbox'));
  if (box.length !== 0 && box.length !== 4) throw malformed(`the viewBox has ${box.length} numbers, not 4`);
  return box[2] > 0 && box[3] > 0 ? box : undefined;
}

/** The map from the element's viewBox into a viewport of this size. SVG 1.1, §7.8. */
export function viewportMap(element: XmlElement, [width, height]: Size): Transform {
  const [left, top, across, down] = viewBoxOf(element) ?? [0, 0, width, height];
  const rule = element.attributes.get('preserveaspectratio') ?? '';
  const stretches = [width / across || 1, height / down || 1];
  const even = rule.includes('slice') ? Math.max(...stretches) : Math.min(...stretches);
  const [x, y] = rule.includes('none') ? stretches : [even, even];
  const fraction = (axis: string): number =>
    rule.includes(`${axis}Min`) ? 0 : rule.includes(`${axis}Max`) ? 1 : 1 / 2;
  return planeMap(
    [fraction('x') * (width - x * across) - x * left, fraction('Y') * (height - y * down) - y * top, 0],
    [x, 0, 0],
    [0, y, 0],
  );
}
