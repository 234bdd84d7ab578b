import { dxf } from './dxf/format.js';
import { gismo } from './gismo/format.js';
import { iges } from './iges/format.js';
import { geomdl, json, verb } from './json/format.js';
import { glb, ply, stl } from './mesh/format.js';
import { obj } from './obj/format.js';
import { points } from './points/format.js';
import { rhino } from './rhino/format.js';
import type { Format } from './shared/format.js';
import { step } from './step/format.js';
import { svg } from './svg/format.js';
import { x3d } from './x3d/format.js';

/** Every format, in the order in which they are tried on a file's content. */
export const FORMATS: readonly Format[] = [
  step,
  iges,
  rhino,
  x3d,
  svg,
  gismo,
  json,
  geomdl,
  verb,
  ply,
  stl,
  dxf,
  obj,
  glb,
  points,
];
