// The part of the public API that needs no files and no workers, and so runs in a browser too. index.ts has all of it.

// Reading and writing

export { readModel, writeModel } from './converters/index.js';
export type { ReadOptions, Sink, WriteOptions } from './converters/shared/format.js';
export type { Limits } from './converters/shared/limits.js';
export { type Annotation, listAnnotations, listPmi, type Pmi } from './converters/step/pmi/index.js';
export type { Meaning as PmiMeaning } from './converters/step/pmi/meaning.js';
export type {
  Anchor as CarriedAnchor,
  Carried,
  CarriedLoss,
  CarriedStyle,
  Fingerprint as PartFingerprint,
} from './src/model/carried.js';

// Errors and diagnostics

export { type ErrorDetails, LoftsmanError } from './src/error.js';
export { type Diagnostic, type Level as DiagnosticLevel, Log, type Note } from './src/model/diagnostics.js';

// The model

export type {
  Attributes,
  Body,
  Coedge,
  Colour,
  Edge,
  Face,
  Instance,
  Loop,
  Mesh,
  Model,
  Part,
  Points,
  ProductData,
  Property,
  Provenance,
  Sheet,
  Shell,
  Solid,
  Vertex,
  Wire,
} from './src/model/model.js';
export { modelOf, sheetOf, wireOf } from './src/model/topology.js';
export { parseUnit, type Unit } from './src/model/units.js';
export { bodiesOf, edgesOf, facesOf, type Occurrence, occurrences, partsOf, splinesOf } from './src/model/walk.js';

// Measuring and comparing models

export { type Defect, findDefects } from './src/brep/defects/defects.js';
export { type Measures, measureModel } from './src/brep/measure/measure.js';
export { type Alignment, alignModel, findAlignment } from './src/compare/align/align.js';
export { type Comparison, compareModels, type Furthest } from './src/compare/compare.js';
export {
  type EdgeContinuity,
  type Grade as ContinuityGrade,
  type Join as FaceJoin,
  measureContinuity,
} from './src/compare/continuity.js';
export { type ListedDefect, listDefects } from './src/compare/defect-list.js';
export type { Difference } from './src/compare/differences.js';
export type { ItemName } from './src/compare/place.js';
export type { ChangedRegion } from './src/compare/regions.js';

// Changing models

export { sewModel } from './src/brep/sew/sew.js';
export { type TessellateOptions, tessellateModel } from './src/brep/tessellate/tessellate.js';
export { modelToNurbs } from './src/brep/to-nurbs.js';
export { convertUnit } from './src/brep/transform.js';
export { type Healed, type HealOptions, healModel, type RepairSummary } from './src/heal/heal.js';
export type { RepairCode } from './src/heal/repair.js';
export type { HealingStep } from './src/heal/steps.js';
export { type CleanOptions, cleanModel, cleanSpline } from './src/normalize/clean/clean.js';
export type { DegreeChoice } from './src/normalize/clean/spline/search.js';
export { mapSplines } from './src/normalize/form/map-splines.js';
export { type NormalizeOptions, normalizeModel } from './src/normalize/form/normalize.js';
export type { Limits as SplineLimits } from './src/normalize/restrict/limits.js';
export { type RestrictOptions, restrictModel } from './src/normalize/restrict/restrict.js';
export { type SimplifyOptions, simplifyModel } from './src/normalize/simplify/simplify.js';

// Assemblies

export type { ArrangeOptions } from './src/assembly/arrange.js';
export { type BomOptions, type BomRow, billOfMaterials } from './src/assembly/bom.js';
export { flattenModel, withOneLevel } from './src/assembly/flatten.js';
export { type InstanceOptions, instanceCopies } from './src/assembly/instance.js';
export { mergeModels } from './src/assembly/merge.js';
export { type SelectOptions, selectModel } from './src/assembly/select.js';
export { type SplitModelOptions, type SplitPiece, splitModel } from './src/assembly/split.js';
export { type BakeOptions, transformModel } from './src/assembly/transform.js';

// Points, frames and transforms

export type { Box } from './src/math/box.js';
export { type Frame, frame } from './src/math/frame.js';
export type { Interval } from './src/math/interval.js';
export { compose, rotation, scaling, type Transform, translation } from './src/math/transform.js';
export type { Vec3 } from './src/math/vector.js';

// Curves and surfaces of every kind

export type { Derivatives } from './src/math/derivatives.js';
// From a mesh to a solid
export { type RebuildOptions, type RebuiltModel, rebuildModel } from './src/rebuild/model.js';
export { type ArcLength, arcLength } from './src/shapes/arc-length.js';
export { curvatureVector, type SurfaceCurvature, surfaceCurvature } from './src/shapes/curvature.js';
export {
  type Circle,
  type Conic,
  type Curve,
  curveDerivatives,
  curveDomain,
  curvePoint,
  type Ellipse,
  type Hyperbola,
  type Line,
  type OffsetCurve,
  type Parabola,
  type Segment,
  wholeCurve,
} from './src/shapes/curve.js';
export type { SurfaceFoot } from './src/shapes/descend-surface.js';
export { surfaceDerivatives, surfaceNormal, surfacePoint } from './src/shapes/evaluate-surface.js';
export { isocurve } from './src/shapes/isocurve.js';
export { type CurveFoot, projectToCurve } from './src/shapes/project-curve.js';
export { projectToSurface } from './src/shapes/project-surface.js';
export {
  type Cone,
  type Cylinder,
  type Extrusion,
  type OffsetSurface,
  type Plane,
  type Region,
  type Revolution,
  type Sphere,
  type Surface,
  surfaceDomain,
  type Torus,
} from './src/shapes/surface.js';
export { curveToNurbs, surfaceToNurbs } from './src/shapes/to-nurbs.js';

// Intersections, sections and faces

export { intersectFaces, projectOntoFace } from './src/brep/faces/curves-on-face.js';
export { extendSurface } from './src/brep/faces/extend.js';
export { type FaceBounds, faceOf, solidOf } from './src/brep/faces/make.js';
export { type FaceFoot, faceInParameters, isOnFace, projectToFace } from './src/brep/faces/queries.js';
export { splitFace } from './src/brep/faces/split.js';
export { type Section, type SectionOptions, sectionModel } from './src/brep/section/section.js';
export type { UvFace, UvFaceCoedge, UvFaceLoop } from './src/brep/trimming/uv-face.js';
export {
  type CurveContact,
  type CurveIntersection,
  intersectCurveSurface,
  intersectCurves,
} from './src/intersect/curves.js';
export type { SurfacePatch } from './src/intersect/patch.js';
export { intersectSurfaces, type SurfaceIntersection } from './src/intersect/surfaces.js';

// Splines

export { withArcLength } from './src/normalize/form/arc-length.js';
export { reduceDegreeWithin, withUniformKnots } from './src/normalize/form/refit.js';
export type { Sampled } from './src/nurbs/approximate-function.js';
export type { Basis } from './src/nurbs/basis.js';
export { basisFunctions } from './src/nurbs/basis-values.js';
export { distanceBound } from './src/nurbs/bound.js';
export { derivativeSpline } from './src/nurbs/evaluate.js';
export {
  bezierPieces,
  clampKnots,
  elevateDegree,
  rescaleKnots,
  reverse,
  split,
  swapDirections,
  trim,
  unclampKnots,
  withBezierKnots,
} from './src/nurbs/exact-edits.js';
export { insertControlPoint, insertKnots } from './src/nurbs/insert-knots.js';
export { joinCurves } from './src/nurbs/join.js';
export {
  type BasisInput,
  type Bounded,
  type ControlNet,
  type Direction,
  type Directions,
  type NetInput,
  type Nurbs,
  type NurbsCurve,
  type NurbsSurface,
  nurbsCurve,
  nurbsSurface,
  periodicCurve,
} from './src/nurbs/nurbs.js';
export { reduceDegree, removeKnot, removeKnots } from './src/nurbs/reduce.js';

// Conics

export { type ArcForm, arcInForm } from './src/shapes/conics/circle-forms.js';
export {
  type ConicEquation,
  conicOfEquation,
  type DegenerateConic,
  equationOfConic,
} from './src/shapes/conics/equation.js';
export { conicOfArc, conicOfSpline, type RationalArc } from './src/shapes/conics/rational-arc.js';
export { arcThrough, type ConicEnd, conicOfFocus, conicThrough, tangentArc } from './src/shapes/conics/through.js';

// Editing splines

export { bend } from './src/shapes/edit/bend.js';
export { type BendOptions, bendTowards } from './src/shapes/edit/bend-towards.js';
export { type ConstrainOptions, constrain, type ShapeConstraint } from './src/shapes/edit/constrain.js';
export { type FlattenOptions, flatten } from './src/shapes/edit/flatten.js';
export type { Extent as SplineExtent, Place as SplinePlace } from './src/shapes/edit/influence.js';
export { invertTangent } from './src/shapes/edit/invert-tangent.js';
export { movePoint, pullByWeights } from './src/shapes/edit/move-point.js';
export {
  curveFromPowerBasis,
  curveToPowerBasis,
  type PowerCurve,
  type PowerSurface,
  type Row as PowerRow,
  surfaceFromPowerBasis,
  surfaceToPowerBasis,
} from './src/shapes/edit/power-basis.js';
export {
  mapProjectively,
  type PlaneThrough,
  type ProjectiveMap,
  parallelProjection,
  perspectiveProjection,
} from './src/shapes/edit/projective.js';
export { type ParameterMap, reparameterize } from './src/shapes/edit/reparameterize.js';
export { type WarpOptions, warp } from './src/shapes/edit/warp.js';
export { transformNurbs } from './src/shapes/transform.js';

// Fitting curves and surfaces

export { type AnalyticFit, type AnalyticFitOptions, fitAnalytic } from './src/fit/analytic/fit-analytic.js';
export type { Analytic as AnalyticSurface } from './src/fit/analytic/refine.js';
export { type ApproximationOptions, approximateCurve } from './src/fit/curve/approximate-curve.js';
export type { CurvatureFigures } from './src/fit/curve/bending.js';
export type { CornerRule } from './src/fit/curve/corners.js';
export { type CornuSpiral, cornuCurve } from './src/fit/curve/cornu.js';
export { type CurveFit, type CurveFitOptions, fitCurve } from './src/fit/curve/fit-curve.js';
export type { SpeedMethod } from './src/fit/curve/interpolate-chain.js';
export { type InterpolationOptions, interpolateCurve } from './src/fit/curve/interpolate-curve.js';
export type { LocalShape } from './src/fit/curve/local-curve.js';
export type { Errors as FitErrors } from './src/fit/errors.js';
export type { FitGoal } from './src/fit/goal.js';
export type { KnotMethod } from './src/fit/knots.js';
export type { ParameterMethod } from './src/fit/parameters/parameters.js';
export { type SpacingMethod, type SpacingOptions, spacePoints, thinPoints } from './src/fit/parameters/spacing.js';
export type { TangentMethod } from './src/fit/parameters/tangents.js';
export type { ChainOptions, PointList } from './src/fit/points.js';
export { fitScatter, type ScatterFit, type ScatterFitOptions } from './src/fit/scatter/fit-scatter.js';
export type { StrayOptions, WithStrays } from './src/fit/scatter/strays.js';
export { fitGrid, type GridFitOptions, type SurfaceFit } from './src/fit/surface/fit-grid.js';
export type {
  Both as ByDirection,
  Closure,
  GridParameterOptions,
  Reconciliation,
  SurfaceGoal,
} from './src/fit/surface/grid.js';
export { interpolateSurface, type SurfaceInterpolationOptions } from './src/fit/surface/interpolate-surface.js';
export type { TwistMethod, Twists } from './src/fit/surface/twists.js';

// Building surfaces

export type { Built } from './src/construct/built.js';
export { bicubicCoonsPatch, type CoonsOptions, coonsPatch, type SlopedSide } from './src/construct/coons.js';
export type { Law, Laws } from './src/construct/laws.js';
export { type Lofted, type LoftOptions, loft } from './src/construct/loft.js';
export { type BuiltNetwork, type NetworkOptions, networkSurface } from './src/construct/network.js';
export type { SectionSpacing } from './src/construct/section-sites.js';
export {
  bilinearSurface,
  ruledSurface,
  sphericalTriangle,
  swungSurface,
  translationalSurface,
} from './src/construct/simple-surfaces.js';
export { type SweepOptions, sweep } from './src/construct/sweep.js';
export { extrudeCurve, revolveCurve } from './src/shapes/swept.js';

// Triangular patches and their joins

export { heightBounds, parametricBounds } from './src/patches/bounds.js';
export { type Join, joinAround, joinNets, type Net, type Star, type StarOptions } from './src/patches/joins.js';
export { type Seam, seamBetween } from './src/patches/seam.js';
export { extendedSurface, threeSurfaces } from './src/patches/tensor.js';
export {
  type Barycentric,
  type BezierTriangle,
  bezierTriangle,
  elevateTriangle,
  subTriangle,
  triangleDerivative,
  triangleNormal,
  trianglePoint,
} from './src/patches/triangle.js';
