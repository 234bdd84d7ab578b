// The number of arcs beside what theory allows, and the readers of DXF and STL beside ezdxf's and three.js's.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { mergeVertices } from 'three/addons/utils/BufferGeometryUtils.js';
import { CORPUS } from '../checks/support/corpus.js';
import { scratch } from '../checks/support/scratch.js';
import { readModel } from '../converters/index.js';
import { toArcs } from '../src/arcs/to-arcs.js';
import { modelOf } from '../src/model/topology.js';
import { wholeCurve } from '../src/shapes/curve.js';
import { ELLIPSE, fewestArcs } from '../test/converters/dxf/ellipse.js';
import { read, write } from '../test/converters/files.js';

async function cpuSeconds(work: () => unknown): Promise<number> {
  const start = process.cpuUsage();
  await work();
  return process.cpuUsage(start).user / 1e6;
}

const compare = (what: string, ours: number, peer: string, theirs: number): void =>
  console.log(
    `${what}: ${ours.toFixed(2)} s of CPU; ${peer} ${theirs.toFixed(2)} s, ${(theirs / ours).toFixed(1)} times that`,
  );

for (const tolerance of [0.1, 0.01, 0.001, 0.0001]) {
  const [count, fewest] = [toArcs([wholeCurve(ELLIPSE)], tolerance).result.length, fewestArcs(tolerance)];
  console.log(
    `An ellipse within ${tolerance} mm: ${count} arcs, ${(count / fewest).toFixed(2)} times the ${fewest.toFixed(0)} of theory`,
  );
}

const { model: drawing } = await read(readFileSync(`${CORPUS}/dxf/reported-issue53.dxf`));
const { bytes: dxf } = await write(modelOf(Array(200).fill(drawing.roots[0].bodies).flat()), 'dxf');
const path = join(scratch, 'splines.dxf');
writeFileSync(path, dxf);
const script =
  'import ezdxf, sys, time; t = time.process_time(); ezdxf.readfile(sys.argv[1]); print(time.process_time() - t)';
const ezdxf = Number(execFileSync('/usr/bin/python3', ['-c', script, path]));
compare(`${(dxf.length / 1e6).toFixed(0)} MB of DXF`, await cpuSeconds(() => readModel(dxf)), 'ezdxf', ezdxf);

const { model: bunny } = await read(readFileSync(`${CORPUS}/mesh/stanford-bunny.obj`));
const { bytes: stl } = await write(modelOf(Array(5).fill(bunny.roots[0].bodies[0])), 'stl');
const three = await cpuSeconds(() =>
  mergeVertices(new STLLoader().parse(new Uint8Array(stl).buffer).deleteAttribute('normal'), 1e-9),
);
compare(
  `${(stl.length / 1e6).toFixed(0)} MB of STL, welded`,
  await cpuSeconds(() => readModel(stl)),
  'three.js',
  three,
);
