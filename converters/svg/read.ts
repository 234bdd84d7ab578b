import { LoftsmanError } from '../../src/error.js';
import type { Transform } from '../../src/math/transform.js';
import { ORIGIN } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import { MILLIMETRE } from '../../src/model/units.js';
import type { ReadOptions } from '../shared/format.js';
import { malformed, Reading } from '../shared/reading.js';
import { parseXml, type XmlElement } from '../shared/text/xml.js';
import { SvgReader } from './drawing.js';
import { defaultMetrics, lengthOf, PIXEL, type Size } from './lengths.js';
import { planeMap } from './transform.js';
import { viewBoxOf, viewportMap } from './viewport.js';

/** The drawing's own origin stays the origin, and y points up. With a unit given, one user unit is one of those. */
export function readSvg(bytes: Uint8Array, options: ReadOptions, log: Log): Model {
  const reading = new Reading(options, log);
  const root = parseXml(bytes, reading);
  const drawing = new SvgReader(root, reading);
  const page = pageOf(root, drawing.rootFontSize());
  const sized = /(mm|cm|in|pt|pc)\s*$/i.test(root.attributes.get('width') ?? root.attributes.get('height') ?? '');
  if (!sized && !options.unit) {
    const message = 'the drawing is sized in pixels, which were read as 96 to the inch';
    const remedy = 'If one of its units is something else, pass --in-unit.';
    log.note({ level: 'info', code: 'unit-assumed', message, remedy });
  }
  const map = options.unit ? planeMap(ORIGIN, [1, 0, 0], [0, -1, 0]) : page.map;
  drawing.draw(root, { ...defaultMetrics(page.size), map, style: {} });
  const provenance = { format: 'svg', unitSource: sized ? 'the width' : undefined };
  return reading.model({ bodies: drawing.bodies }, provenance, MILLIMETRE);
}

/** The page's size in user units, and the map from those to millimetres. A wrong one would spoil all, so it is never skipped. */
function pageOf(root: XmlElement, fontSize: number): { size: Size; map: Transform } {
  try {
    const [, , across = 0, down = 0] = viewBoxOf(root) ?? [];
    const [width, height] = ['width', 'height'].map((key) =>
      lengthOf(root, key, { size: [across, down], fontSize, rootFontSize: fontSize }),
    );
    if (width < 0 || height < 0) throw malformed('its size is negative');
    const page: Size = [width || (height * across) / down || across, height || (width * down) / across || down];
    const { x, y } = viewportMap(root, page);
    return { size: across ? [across, down] : page, map: planeMap(ORIGIN, [PIXEL * x[0], 0, 0], [0, -PIXEL * y[1], 0]) };
  } catch (error) {
    throw error instanceof LoftsmanError ? error.at({ ...root.where, remedy: 'Export it again.' }) : error;
  }
}
