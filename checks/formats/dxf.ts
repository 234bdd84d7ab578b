// ezdxf and Loftsman read the same curves from the same files, whichever of them wrote those.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readModel } from '../../converters/index.js';
import { divide } from '../../src/math/interval.js';
import { distance, unpackPoints, type Vec3 } from '../../src/math/vector.js';
import { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import { bodiesOf, splinesOf } from '../../src/model/walk.js';
import { curvePoint } from '../../src/shapes/curve.js';
import { scratch } from '../support/scratch.js';
import { available } from '../support/verdicts.js';
import { furthestFrom, sizeOf, wiresOf } from './curves.js';
import { load, realDrawings, save } from './files.js';

interface Report {
  readonly faults: string[];
  readonly types: string[];
  readonly layers: string[];
  readonly curves: Vec3[][];
}

/** Debian's Python, which has Debian's packages whichever other one is on the path. */
const PYTHON = '/usr/bin/python3';
if (!available(spawnSync(PYTHON, ['-c', 'import ezdxf']).status === 0, 'ezdxf', 'the check of DXF')) process.exit();

const ezdxf = (...words: string[]): string =>
  execFileSync(PYTHON, ['checks/formats/ezdxf_reference.py', ...words], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
const reports = (paths: readonly string[]): Report[] => JSON.parse(ezdxf('read', ...paths));

const AGREEMENT = 1e-9;
/** In millimetres. */
const ARC_TOLERANCE = 0.02;

/** Their points are on our curves, and our curves end at their points. As a fraction of the drawing's size. */
function disagreement(model: Model, { curves }: Report): number {
  const [wires, points] = [wiresOf(model), curves.flat()];
  const ends = wires.flatMap(({ edges }) =>
    edges[0].start === edges.at(-1)?.end ? [] : [edges[0].start, edges[edges.length - 1].end],
  );
  const loose = ends.map(({ point }) =>
    points.reduce((least, other) => Math.min(least, distance(point, other)), Infinity),
  );
  return Math.max(furthestFrom(wires, points), ...loose) / sizeOf(points);
}

ezdxf('make', scratch);
const made = readdirSync(scratch).map((name) => join(scratch, name));
const real = realDrawings('the check of DXF on real drawings');
const paths = [...real, ...made];
const models = await Promise.all(paths.map((path) => load(path)));
let worst = 0;
for (const [i, report] of reports(paths).entries()) {
  const gap = disagreement(models[i], report);
  assert.ok(gap < AGREEMENT, `${paths[i]}: ${gap} of its size from ezdxf's reading`);
  if (made.includes(paths[i]))
    assert.ok(
      bodiesOf(models[i]).some(({ layers }) => layers?.[0] === 'Контур'),
      paths[i],
    );
  worst = Math.max(worst, gap);
}
console.log(`${paths.length} DXF files read as ezdxf reads them, to ${worst.toExponential(0)} of their size`);

const sources = [...paths.keys()].filter((i) => !/binary|R12|R2000/.test(paths[i]));
const releases = ['2000', '2004', '2007', '2010', '2013', '2018'] as const;
const exact = await Promise.all(
  sources.map((i) => save(models[i], `exact-${i}.dxf`, { dxfVersion: releases[i % releases.length] })),
);
for (const [k, report] of reports(exact).entries()) {
  assert.deepEqual(report.faults, [], exact[k]);
  assert.ok(
    disagreement(models[sources[k]], report) < AGREEMENT,
    `${paths[sources[k]]}: ezdxf reads our copy differently`,
  );
}
console.log(`${exact.length} DXF files of ours pass ezdxf's audit, and give it the same points`);

const flat = sources.filter((i) => !made.includes(paths[i]) && !/hatches|uncommon/.test(paths[i]));
const logs = flat.map(() => new Log());
const cut = await Promise.all(
  flat.map((i, k) =>
    save(
      models[i],
      `arcs-${i}.dxf`,
      { arcs: true, tolerance: ARC_TOLERANCE, dxfVersion: k % 2 ? 'r12' : '2018' },
      logs[k],
    ),
  ),
);
for (const [k, { faults, types, curves }] of reports(cut).entries()) {
  const [model, arcs] = [models[flat[k]], wiresOf(await load(cut[k]))];
  const along = wiresOf(model).flatMap(({ edges }) =>
    edges.flatMap(({ curve, range }) => divide(range, 40).map((t) => curvePoint(curve, t))),
  );
  const gap = model.unit.millimetres * Math.max(furthestFrom(wiresOf(model), curves.flat()), furthestFrom(arcs, along));
  assert.deepEqual([...faults, ...types.filter((type) => !/^(LINE|CIRCLE|(LW)?POLYLINE)$/.test(type))], [], cut[k]);
  assert.ok(
    gap <= logs[k].bound + 1e-9 && logs[k].bound <= ARC_TOLERANCE,
    `${paths[flat[k]]}: arcs stray by ${gap} mm, bound ${logs[k].bound}`,
  );
  console.log(
    `  ${basename(paths[flat[k]])}: ${arcs.flatMap(({ edges }) => edges).length} arcs and lines in ${arcs.length} contours, ${gap.toFixed(4)} mm off`,
  );
}

// AutoCAD stores both fit points and the control points that it made of them. Without the latter, ours must be the same.
for (const path of real.filter((each) => /r2013|uncommon/.test(each))) {
  const text = readFileSync(path, 'latin1').replaceAll('\r', '');
  const stripped = text.replace(/\nAcDbSpline\n.*?\n {2}0\n/gs, (spline) =>
    spline.replace(/\n (10|20|30|40)\n.*/g, ''),
  );
  const [theirs, ours] = await Promise.all(
    [text, stripped].map(async (each) =>
      splinesOf(await readModel(Buffer.from(each, 'latin1'))).flatMap((spline) => unpackPoints(spline.controlPoints)),
    ),
  );
  assert.ok(stripped.length < text.length && ours.length === theirs.length, path);
  assert.ok(
    ours.every((point, i) => distance(point, theirs[i]) < AGREEMENT * sizeOf(theirs)),
    `${path}: fit points`,
  );
  console.log(`${basename(path)}: splines through fit points have AutoCAD's own control points`);
}
