import { expect, test } from 'vitest';
import { readModel } from '../../converters/index.js';
import { convert } from '../../jobs/convert.js';
import { Job } from '../../jobs/pipeline/job.js';
import { WorkerPool } from '../../jobs/threads/worker-pool.js';
import { verify } from '../../jobs/verify.js';
import { translation } from '../../src/math/transform.js';
import { mapBodies, mapEdges, mapFaces } from '../../src/model/rebuild.js';
import { flipFace, modelOf, sheetOf, wireOf } from '../../src/model/topology.js';
import { facesOf } from '../../src/model/walk.js';
import { lineSegment } from '../../src/shapes/curve.js';
import { verifySubject } from '../../verify/verify.js';
import { block, cylinder } from '../brep/solids.js';
import { assembly } from '../compare/damages.js';
import { faceOn, heightField } from '../compare/plates.js';
import { fileOf as stepFileOf } from '../converters/step/files.js';
import { BLADE, cubeFile, fileOf } from './scratch.js';

const CUBE = await cubeFile();
const blade = await readModel(BLADE);
const discard = () => {};
const failures = ({ verification }) => verification.checks.flatMap(({ ok, code }) => (ok ? [] : code));

/** The spline with one control point moved along y. */
const nudged = (spline, index, by) => ({
  ...spline,
  controlPoints: spline.controlPoints.map((each, i) => (i === 3 * index + 1 ? each + by : each)),
});

test('a sound conversion passes, with the figures of the closed forms', async () => {
  const can = await fileOf(modelOf([cylinder(3, 8)]));
  const { ok, verification } = await convert(can, { output: discard, to: 'iges', verify: true });
  expect([ok, verification.verdict]).toEqual([true, 'passed']);
  expect(verification.findings).toMatchObject({ solids: 1, faces: 3, valid: true });
  expect(verification.findings.area).toBeCloseTo(66 * Math.PI, 4);
  expect(verification.findings.volume).toBeCloseTo(72 * Math.PI, 4);
});

test('a solid that is written as loose faces is not missed, and nor is its volume', async () => {
  const result = await convert(CUBE, { output: discard, to: 'iges', igesMode: 'faces', verify: true });
  expect([result.verification.findings.solids, failures(result)]).toEqual([0, []]);
});

test('one control point out of 1,796 that moved too far fails, and is found', async () => {
  const [skin] = facesOf(blade.roots[0].bodies[0]);
  const index = 20 * 23 + 9;
  const dented = mapBodies(blade, (body) =>
    mapFaces(body, (face) => (face === skin ? { ...face, surface: nudged(face.surface, index, 0.05) } : face)),
  );
  const result = await verify(await fileOf(dented, 'iges'), { against: BLADE, tolerance: 0.01 });
  expect([result.ok, result.verification.verdict, failures(result)]).toEqual([false, 'failed', ['verify-distance']]);
  // A bicubic control point carries 4/9 of its move, and this one moved nearly along the normal.
  const { distance, at } = result.verification.original.geometry;
  expect(distance).toBeGreaterThan(0.8 * (4 / 9) * 0.05);
  expect(distance).toBeLessThan((4 / 9) * 0.05);
  expect(at[2]).toBeCloseTo(skin.surface.controlPoints[3 * index + 2], -1);
});

test('a moved control point of an edge fails, though its flat face stays in its plane', async () => {
  const cap = modelOf([sheetOf([facesOf(blade.roots[0].bodies[0]).at(-1)])]);
  const moved = mapBodies(cap, (body) => mapEdges(body, (edge) => ({ ...edge, curve: nudged(edge.curve, 17, 0.05) })));
  const [file, against] = [await fileOf(moved), await fileOf(cap)];
  expect(failures(await verify(file, { against, tolerance: 0.01 }))).toEqual(['verify-edges']);
  expect(failures(await verify(file, { against, tolerance: 0.05 }))).toEqual([]);
});

test('a narrow gap, a turned face and a swapped instance fail, though OpenCascade samples past them', async () => {
  const failuresOf = async (file, original) =>
    failures(await verify(await fileOf(file), { against: await fileOf(original), tolerance: 0.01 }));
  const lines = (...ends) => modelOf(ends.map(([from, to]) => wireOf([lineSegment([from, 0, 0], [to, 0, 0])])));
  expect(await failuresOf(lines([0, 371], [371.2, 1000]), lines([0, 1000]))).toEqual(['verify-distance']);

  const [bottom, top] = facesOf(block([0, 0, 0], [10, 10, 10]));
  const sheets = (...faces) => modelOf(faces.map((face) => sheetOf([face])));
  expect(await failuresOf(sheets(bottom, flipFace(top)), sheets(bottom, top))).toEqual(['verify-orientation']);

  const [flat, dented] = [0, 0.1].map((lift) => ({
    bodies: [sheetOf([faceOn(heightField(16, (i, j) => (i === 3 && j === 3 ? lift : 0)))])],
    instances: [],
  }));
  const row = (...parts) => assembly(parts.map((part, i) => ({ part, placement: translation([20 * i, 0, 0]) })));
  expect(await failuresOf(row(flat, dented, dented), row(flat, dented, flat))).toEqual(['verify-distance']);
});

test('readers that differ on the original alike do not fail a file that each finds unchanged', async () => {
  // OpenCascade ignores the scale of a replica.
  const replica = Buffer.from(
    stepFileOf(`<GEOMETRIC_CURVE_SET('',(<CURVE_REPLICA('',<POLYLINE('',([0,0,0],[9,0,0]))>,
      <CARTESIAN_TRANSFORMATION_OPERATOR_3D('','',$,$,$,[0,1,0],3.,$)>)>))>`),
  );
  const { ok, diagnostics } = await verify(replica, { against: replica });
  expect([ok, diagnostics]).toMatchObject([true, [{ level: 'warning', code: 'verify-original-differs' }]]);
  expect(failures(await verify(replica))).toEqual(['verify-readers-differ']);
});

test('sewing may turn a face to agree with its neighbours', async () => {
  const faces = facesOf(block([0, 0, 0], [10, 10, 10])).map((face, i) => (i ? face : flipFace(face)));
  const loose = await fileOf(modelOf(faces.map((face) => sheetOf([face]))), 'iges', { igesMode: 'faces' });
  const result = await convert(loose, { output: discard, to: 'step', sew: true, tolerance: 0.01, verify: true });
  expect([result.verification.findings.solids, failures(result)]).toEqual([1, []]);
});

test('a missing face fails, with an original and without', async () => {
  const whole = block([0, 0, 0], [10, 10, 10]);
  const open = await fileOf(modelOf([{ ...whole, shells: [{ faces: facesOf(whole).slice(1) }] }]));
  const expected = ['verify-count', 'verify-area', 'verify-distance'];
  expect(failures(await verify(open, { against: CUBE }))).toEqual(expect.arrayContaining(expected));
  expect((await verify(open)).verification.verdict).toBe('failed');
});

test('a format that OpenCascade does not read is checked through STEP, and a mesh is not checked', async () => {
  const indirect = await convert(CUBE, { output: discard, to: 'json', verify: true });
  expect(indirect.verification.verdict).toBe('passed');
  expect(indirect.diagnostics.map(({ code }) => code)).toContain('verify-indirect');
  const mesh = await convert(CUBE, { output: discard, to: 'stl', verify: true });
  expect([mesh.ok, mesh.verification.verdict]).toEqual([false, 'unchecked']);
});

test.each([
  ['crash', 'stopped'],
  ['hang', 'took more than'],
])('a %s is "could not check", never a pass', async (fault, words) => {
  const pool = new WorkerPool(new URL('faulty-worker.js', import.meta.url), 1);
  const job = new Job({});
  const input = await job.open(CUBE);
  const subject = { input, model: await job.load(input) };
  const examiner = (_, timeout) => pool.run(fault, { timeout });
  const options = { tolerance: 0, timeout: fault === 'hang' ? 0.2 : undefined };
  const { verdict, checks } = await verifySubject(subject, undefined, options, job.log, examiner);
  expect([verdict, job.log.ok]).toEqual(['unchecked', false]);
  expect(checks).toEqual([{ code: 'verify-unchecked', ok: false, message: expect.stringContaining(words) }]);
});
