import { expect, test, vi } from 'vitest';
import { Log } from '../../../src/model/diagnostics.js';
import { modelOf, wireOf } from '../../../src/model/topology.js';
import { bodiesOf } from '../../../src/model/walk.js';
import { clampedBasis } from '../../../src/nurbs/basis.js';
import { nurbsCurve } from '../../../src/nurbs/nurbs.js';
import { wholeCurve } from '../../../src/shapes/curve.js';
import { bytesOf, collect, read } from './decks.js';

// The writers as if lines were numbered in two digits, not seven. Test files share their modules, so these are copies.
const COLUMNS = '../../../converters/iges/syntax/columns.js';
vi.resetModules();
vi.doMock(COLUMNS, async (real) => ({ ...(await real()), SEQUENCE_LIMIT: 100 }));
const { patchIges } = await import('../../../converters/iges/patch.js');
const { writeIges } = await import('../../../converters/iges/write/model.js');
vi.doUnmock(COLUMNS);
vi.resetModules();

const write = (model, log = new Log()) => collect((sink) => writeIges(model, sink, {}, log));

/** Takes about a line for each point. */
function path(count) {
  const controlPoints = Array.from({ length: count }, (_, i) => [Math.sin(i), Math.cos(i), Math.sqrt(i)]);
  return nurbsCurve({ ...clampedBasis(1, [...controlPoints.keys()]), controlPoints });
}
const wire = (count) => wireOf([wholeCurve(path(count))]);
const points = (count) => ({ kind: 'points', positions: new Float64Array(3 * count) });

test('lines of parameters start their numbers again, with a warning, and are still pointed to by their place', () => {
  const log = new Log();
  const text = write(modelOf([wire(200), wire(3)]), log);
  const section = (letter) => text.split('\n').filter((line) => line[72] === letter);
  const second = Number(section('D')[2].slice(8, 16));
  expect(second).toBeGreaterThan(200);
  expect(section('P')[second - 1]).toMatch(new RegExp(`^126,2,.* 3P +${second % 100}$`));
  expect(log.diagnostics).toMatchObject([{ level: 'warning', code: 'too-many-lines' }]);
  expect(bodiesOf(read(text)).map(({ edges }) => edges[0].curve)).toEqual([path(200), path(3)]);
});

test.each([
  ['entities', points(50)],
  ['lines of parameters', wire(1200)],
])('more %s than can be pointed to are refused before a byte is written', (what, body) => {
  const sink = vi.fn();
  expect(() => writeIges(modelOf([body]), sink, {}, new Log())).toThrow(`more ${what} than IGES can number`);
  expect(sink).not.toHaveBeenCalled();
});

test('the same holds for a file whose splines are replaced', () => {
  const [log, sink] = [new Log(), vi.fn()];
  const file = patchIges(bytesOf(write(modelOf([wire(3)]))), {}, log);
  const replacing = (count) => (to) => file.write(new Map([[file.splines[0], path(count)]]), undefined, to);
  expect(() => replacing(1200)(sink)).toThrow('than IGES can number');
  expect(sink).not.toHaveBeenCalled();
  expect(collect(replacing(200))).toMatch(/P {6}0\n/);
  expect(log.diagnostics).toMatchObject([{ code: 'too-many-lines' }]);
});
