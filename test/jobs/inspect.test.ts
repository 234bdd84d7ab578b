import { expect, test } from 'vitest';
import { describeInspection } from '../../cli/print/inspection.js';
import { inspect } from '../../jobs/inspect.js';
import { translation } from '../../src/math/transform.js';
import { modelOf, sheetOf } from '../../src/model/topology.js';
import { parseUnit } from '../../src/model/units.js';
import { block, cylinder } from '../brep/solids.js';
import { BLADE, fileOf } from './scratch.js';

test('an assembly is counted once a part, and measured as placed, in millimetres', async () => {
  const placed = (part, ...xs) => xs.map((x) => ({ part, placement: translation([x, 0, 0]) }));
  const pin = { name: 'Pin', bodies: [cylinder(1, 2)], instances: [] };
  const pair = { name: 'Pair', bodies: [], instances: placed(pin, 0, 3) };
  const top = { name: 'Top', bodies: [], instances: placed(pair, 0, 10, 20) };
  const file = await fileOf({ roots: [top], unit: parseUnit('cm'), accuracy: 1e-6 });
  const result = await inspect(file, { continuity: true });
  expect(result).toMatchObject({ unit: 'cm', contents: { parts: 3, instances: 5, solids: 1, faces: 3 }, defects: [] });
  expect(result.surfaces).toEqual({ cylinder: 1, plane: 2 });
  expect(result.measures.volume).toBeCloseTo(6 * Math.PI * 100 * 20, 2);
  expect(result.measures.box.max[0]).toBeCloseTo(240, 4);
  expect(new Set(result.continuity.edges.map(({ grade, angle }) => `${grade} ${angle.toFixed(6)}`))).toEqual(
    new Set(['G0 90.000000']),
  );
  const tree = describeInspection(result).slice(-3);
  expect(tree.map((line) => line.slice(tree[0].indexOf('Top')))).toEqual([
    'Top',
    '└─ 3 × Pair',
    '   └─ 2 × Pin: 1 solid, 3 faces',
  ]);
});

test('the heaviest splines come first', async () => {
  const { splines, measures } = await inspect(BLADE, { measure: false });
  expect(splines).toMatchObject({ count: 8, controlPoints: 1796, maxDegree: 3, rational: 0 });
  expect(splines.heaviest.map(({ size }) => size)).toEqual([[35, 23], [35, 23], [35], [35], [35]]);
  expect(measures).toBeUndefined();
});

test('a box without its lid has four open edges', async () => {
  const open = sheetOf(block([0, 0, 0], [1, 1, 1]).shells[0].faces.slice(1));
  expect((await inspect(await fileOf(modelOf([open])))).defects).toMatchObject([{ code: 'open-edge', count: 4 }]);
});
