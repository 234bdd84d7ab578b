// The built package, as a caller in plain JavaScript meets it.
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import * as library from '../../dist/index.js';
import * as portable from '../../dist/portable.js';
import * as source from '../../index.js';
import { cubeFile } from '../jobs/scratch.js';

const { LoftsmanError, Log } = library;
const FLAT = [
  [0, 0],
  [1, 1],
  [2, 0],
  [3, 3],
];
const curve = library.interpolateCurve(FLAT);
const cube = await cubeFile();
const model = await library.readModel(cube);

afterEach(() => vi.restoreAllMocks());

const thrownBy = async (call) => {
  try {
    await call();
  } catch (error) {
    return error;
  }
  return undefined;
};

test('the package exports what index.ts does, and shares it with the portable entry', () => {
  expect(Object.keys(library).sort()).toEqual(Object.keys(source).sort());
  expect({ ...library, ...portable }).toEqual({ ...library });
});

test('every function answers nonsense with a LoftsmanError', async () => {
  vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const nonsense = [undefined, null, Number.NaN, true, Symbol('s'), {}, { kind: 'nurbs' }, [null], [['a']], () => {}];
  const sound = [curve, model, [], [0, 0, 1], 1, 0.5];
  const lists = fc.sample(fc.array(fc.constantFrom(...nonsense, ...sound), { minLength: 1, maxLength: 4 }), 60);
  const functions = Object.entries(library).filter(([name, value]) => /^[a-z]/.test(name) && value.call);
  expect(functions.length).toBeGreaterThan(110);
  const faults = [];
  for (const [name, call] of functions) {
    for (const values of [[], [Symbol('s')], ...lists]) {
      const error = await thrownBy(() => call(...values));
      const mustFail = values.length === 0 || typeof values[0] === 'symbol';
      if (error ? !(error instanceof LoftsmanError) : mustFail) faults.push(`${name}: ${error ?? 'accepted'}`);
    }
  }
  expect(faults).toEqual([]);
});

test.each([
  [() => library.curvePoint(curve), 'curvePoint: t is missing. Give a number.'],
  [() => library.curvePoint({ kind: 'circle' }, 1), 'curvePoint: curve.frame is missing. Give a Frame.'],
  [() => library.fitCurve([...FLAT, [1, 'a']]), 'fitCurve: points[4] is [1, "a"]. Give [x, y, z] or [x, y].'],
  [() => library.trim(curve, [1]), 'trim: range is [1]. Give [low, high].'],
  [() => library.convert(cube, { stepSchema: '242' }), 'convert: options.stepSchema is "242". Give 203, 214 or 242.'],
  [() => library.build('loft', [], { closed: 3 }), 'build: options.closed is 3. Give true or false.'],
  [() => library.batch('clean', ['x'], { angle: '3' }), 'batch: options.angle is "3". Give a number.'],
  [() => library.measureModel(library.readModel(cube)), 'model is a promise that was not awaited. Give a Model.'],
  [() => new Log().note('lost'), 'note'],
  [() => new Log().moved('1'), 'moved'],
])('a wrong argument is named, with what is wanted: %#', async (call, message) => {
  const error = await thrownBy(call);
  expect([error.code, error.message]).toEqual(['bad-argument', expect.stringContaining(message)]);
});

test('a fault deep in a model is found once the call has failed', async () => {
  const body = { kind: 'solid', shells: [{ faces: [{ sameSense: true, loops: [] }] }] };
  const error = await thrownBy(() => library.measureModel({ ...model, roots: [{ bodies: [body], instances: [] }] }));
  expect(error.message).toContain('model.roots[0].bodies[0].shells[0].faces[0].surface is missing');
});

test('a curve that has passed does not let a bad number through', () => {
  expect(library.curvePoint(curve, 0)).toEqual([0, 0, 0]);
  expect(() => library.curvePoint(curve, '0')).toThrow('t is "0"');
  expect(() => library.curvePoint(curve, Number.NaN)).toThrow('t is NaN');
});

test("a callback's own error comes back as it is", async () => {
  const own = new TypeError('mine');
  const sink = () => {
    throw own;
  };
  expect(await thrownBy(() => library.writeModel(model, 'step', sink))).toBe(own);
});

test('2D points lie at z = 0, and the arguments stay as they were', () => {
  expect(curve).toEqual(source.interpolateCurve(FLAT.map(([x, y]) => [x, y, 0])));
  expect(library.projectToCurve(curve, [3, 3]).distance).toBeLessThan(1e-12);
  const line = library.nurbsCurve({ degree: 1, knots: [0, 0, 1, 1], controlPoints: FLAT.slice(0, 2) });
  expect([...line.controlPoints]).toEqual([0, 0, 0, 1, 1, 0]);
  expect(FLAT[0]).toEqual([0, 0]);
});

test('a sound model is passed on itself, so its parts keep their identity', () => {
  expect(library.partsOf(model).at(-1)).toBe(model.roots.at(-1));
});

test.each([
  [{ tol: 1 }, 'tol', 'tolerance'],
  [{ 'iges-mode': 'faces' }, 'iges-mode', 'igesMode'],
  [{ simplfy: true }, 'simplfy', 'simplify'],
  [{ limit: {} }, 'limit', 'limits'],
  [{ limits: { dgree: 3 } }, 'limits.dgree', 'limits.degree'],
])('an unknown option gets a warning that names the right one: %o', async (options, given, meant) => {
  const printed = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const { ok, diagnostics } = await library.convert(cube, { dryRun: true, ...options });
  const message = `convert has no option "${given}", and ignored it`;
  const remedy = `Did you mean "${meant}"?`;
  expect([ok, diagnostics]).toEqual([true, [{ level: 'warning', code: 'unknown-option', message, count: 1, remedy }]]);
  expect(printed.mock.calls).toEqual([[`${message}. ${remedy}`, 'LoftsmanWarning', 'unknown-option']]);
});

test('the warning is printed once, and goes into the log each time', () => {
  const printed = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const log = new Log();
  for (let i = 0; i < 2; i++) library.cleanModel(model, { tol: 0.1 }, log);
  expect(printed).toHaveBeenCalledTimes(1);
  expect(log.diagnostics).toMatchObject([{ code: 'unknown-option', count: 2 }]);
});

test('tessellateModel needs neither options nor a log', () => {
  const [mesh] = library.bodiesOf(library.tessellateModel(model));
  expect(mesh.triangles.length / 3).toBe(12);
});
