import type { Limits } from './limits.js';

/** A receiving system's limits, as its documentation gives them. None was tried in its system but OpenCascade's. */
export interface Target {
  readonly names: readonly string[];
  readonly limits: Limits;
  /** Set where it reads no B-rep solids from IGES. */
  readonly igesMode?: 'faces';
  /** Set where it reads faces and edges that are offsets, which STEP does not allow in a B-rep. */
  readonly readsOffsets?: true;
  readonly source: string;
}

export const TARGETS: readonly Target[] = [
  {
    names: ['opencascade', 'freecad'],
    limits: { maxDegree: 25 },
    readsOffsets: true,
    source: 'OpenCascade 7.6, Geom_BSplineCurve::MaxDegree',
  },
  {
    names: ['parasolid', 'solidworks'],
    limits: { continuity: 'g1' },
    source: 'Parasolid documentation, "Geometric Restrictions", which states it for foreign geometry',
  },
  {
    names: ['nx'],
    limits: { maxDegree: 24, continuity: 'g1' },
    source: 'NX Open C reference, uf_modl, "Splines"; and Parasolid, its kernel',
  },
  {
    names: ['rhino'],
    limits: { maxDegree: 11 },
    source: "The limit commonly given for Rhino's commands; not confirmed in its help",
  },
  { names: ['autocad'], limits: { maxDegree: 10 }, source: 'AutoCAD 2012 Command Reference, SPLINE' },
  {
    names: ['creo'],
    limits: { degrees: [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15] },
    source: 'Creo Parametric 7 help, Style, "About Curve Degree"',
  },
  {
    names: ['maya'],
    limits: { degrees: [1, 2, 3, 5, 7] },
    igesMode: 'faces',
    source: 'Maya 2011 help, "Degree of NURBS curves and surfaces" and "IGES entities supported in Maya"',
  },
  {
    names: ['alias'],
    limits: { degrees: [1, 2, 3, 5, 7] },
    source: "Taken to have Maya's degrees",
  },
  {
    names: ['cubic'],
    limits: { maxDegree: 3 },
    source: 'Rhino 8 help, ChangeDegree, on what mechanical CAD systems import',
  },
];

export const findTarget = (name: string | undefined): Target | undefined =>
  TARGETS.find(({ names }) => names.includes(name?.toLowerCase() ?? ''));
