import type { Suite } from '../suite.js';
import { convert, convertByOpenCascade, faces, sew, sewExported, step } from './converting.js';
import { volumeMesh } from './gmsh.js';
import { json, multipatch, rhino, toStep } from './other-formats.js';
import { data } from './product-data.js';
import { compare, measure, mesh, read, reference } from './reading.js';
import { heal, rebuild } from './repairing.js';
import {
  analytic,
  clean,
  cleanByOpenCascade,
  cleanLoosely,
  cubic,
  normalize,
  nurbs,
  parasolid,
  simplify,
} from './reshaping.js';
import { sections } from './sections.js';
import { strict } from './strict.js';

export const SUITES: Readonly<Record<string, Suite>> = {
  reference,
  read,
  measure,
  mesh,
  compare,
  convert,
  'convert-by-opencascade': convertByOpenCascade,
  step,
  faces,
  sew,
  'sew-exported': sewExported,
  strict,
  data,
  clean,
  'clean-loosely': cleanLoosely,
  'clean-by-opencascade': cleanByOpenCascade,
  gmsh: volumeMesh,
  normalize,
  nurbs,
  cubic,
  simplify,
  analytic,
  parasolid,
  sections,
  heal,
  rebuild,
  'to-step': toStep,
  json,
  rhino,
  multipatch,
};
