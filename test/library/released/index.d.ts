// The exports of version 0.1.0, from its api.txt. This file changes only with a release.

export interface BatchOptions {
  readonly outDir?: string;
  readonly jobs?: number;
  readonly timeout?: number;
  readonly resume?: boolean;
  readonly shard?: Shard;
  readonly onPlan?: (files: readonly PlannedFile[], passedOver: readonly string[]) => void;
  readonly onResult?: (result: BatchResult, file: PlannedFile) => void;
}
export type BatchResult = Outcome & {
  readonly resumed?: true;
};
export type BuildOptions<Kind extends ConstructionKind> = OutputOptions & SolidOption & ConstructionOptions[Kind];
export interface BuildResult extends JobResult {
  readonly curves: number;
}
export interface CleanFileOptions extends OutputOptions, Omit<CleanOptions, 'keepSpans'> {}
export interface CleanResult extends JobResult {
  readonly tolerance: number;
  readonly patched: boolean;
}
export interface CompareOptions extends InputOptions {
  readonly tolerance?: number;
  readonly strict?: boolean;
  readonly report?: string;
}
export interface CompareResult extends Outcome, Comparison {
  readonly against: string;
  readonly tolerance?: number;
  readonly report?: string;
}
export interface Failure extends Outcome {
  readonly ok: false;
  readonly error: ErrorDetails & {
    readonly code: string;
    readonly message: string;
  };
}
export interface FitOptions
  extends OutputOptions,
    FitGoal,
    PatchOptions,
    Pick<CurveFitOptions, 'corners' | 'local' | 'tangentMethod'> {
  readonly scale?: number;
  readonly controlPoints?: number | readonly [u: number, v: number];
  readonly closed?: boolean | Closure;
  readonly surface?: boolean;
  readonly grid?: readonly [rows: number, columns: number];
}
export interface FitResult extends JobResult {
  readonly maxError: number;
  readonly rmsError: number;
  readonly worst: {
    readonly number: number;
    readonly line?: number;
    readonly point: Vec3;
  };
  readonly shapes: readonly FittedShape[];
}
export interface InspectOptions extends InputOptions {
  readonly measure?: boolean;
  readonly continuity?: boolean;
}
export interface InspectResult extends Outcome, Provenance, Census {
  readonly title: string;
  readonly bytes: number;
  readonly unit: string;
  readonly accuracy: number;
  readonly contents: Contents;
  readonly parts: readonly PartOutline[];
  readonly roots: readonly number[];
  readonly measures?: Measures;
  readonly defects?: readonly Defect[];
  readonly continuity?: ContinuityReport;
}
export interface JobResult extends Outcome {
  readonly output?: string;
  readonly format: string;
  readonly bytes: number;
  readonly contents: Contents;
  readonly controlPoints: {
    readonly before: number;
    readonly after: number;
  };
  readonly bound: number;
  readonly sampled: boolean;
  readonly verification?: Verification;
  readonly report?: string;
}
export interface OutputOptions extends DestinationOptions, ReshapeOptions, Omit<WriteOptions, 'name'> {
  readonly verify?: boolean;
  readonly verifyTimeout?: number;
  readonly jobs?: number;
}
export interface PatchFigures {
  readonly triangles: number;
  readonly flats: number;
  readonly creases: number;
  readonly openEdges: number;
  readonly bulge: number;
  readonly largestAngle: number;
  readonly medianAngle: number;
  readonly at?: Vec3;
  readonly overLimit?: readonly {
    readonly angle: number;
    readonly at: Vec3;
  }[];
}
export interface PatchOptions {
  readonly scheme?: (typeof PATCH_SCHEMES)[number];
  readonly crease?: number;
  readonly angle?: number;
  readonly relax?: boolean;
  readonly faces?: 'trimmed' | 'quads';
}
export interface RoundtripOptions extends CompareOptions, Pick<WriteOptions, 'igesMode' | 'stepSchema'> {
  readonly via: readonly string[];
  readonly tolerance?: number;
  readonly verify?: boolean;
  readonly verifyTimeout?: number;
}
export interface RoundtripResult extends Outcome {
  readonly tolerance: number;
  readonly legs: readonly Leg[];
  readonly deviation?: number;
  readonly comparison?: Comparison;
  readonly report?: string;
}
export type Source =
  | string
  | Uint8Array
  | {
      readonly name: string;
      readonly bytes: Uint8Array;
    };
export interface Verification extends Omit<Examination, 'size'> {
  readonly verdict: 'passed' | 'failed' | 'unchecked';
  readonly checks: readonly Check[];
  readonly ours?: Reading;
}
export interface VerifyOptions extends InputOptions {
  readonly against?: Source;
  readonly tolerance?: number;
  readonly verifyTimeout?: number;
}
export interface VerifyResult extends Outcome {
  readonly against?: string;
  readonly verification: Verification;
}
export interface ViewOptions extends InputOptions {
  readonly output: string;
  readonly against?: Source;
  readonly tolerance?: number;
}
export interface ViewResult extends Outcome {
  readonly output: string;
  readonly bytes: number;
  readonly against?: string;
  readonly deviation?: number;
}
export declare function assertRoundtrip(source: Source, options: RoundtripOptions): Promise<RoundtripResult>;
export declare function assertSameShape(
  actual: Source,
  expected: Source,
  options: CompareOptions & {
    readonly tolerance: number;
  },
): Promise<CompareResult>;
export declare function batch<Options extends BatchOptions & JobOptions>(
  job: FileJobName,
  inputs: readonly string[],
  given: Options,
): Promise<BatchResult[]>;
export declare function build<Kind extends ConstructionKind>(
  kind: Kind,
  sources: readonly Source[],
  options: BuildOptions<Kind>,
): Promise<BuildResult>;
export declare function clean(source: Source, options: CleanFileOptions): Promise<CleanResult>;
export declare function compare(first: Source, second: Source, options?: CompareOptions): Promise<CompareResult>;
export declare function convert(source: Source, options: OutputOptions): Promise<JobResult>;
export declare function fit(source: Source, options: FitOptions): Promise<FitResult>;
export declare function inspect(source: Source, options?: InspectOptions): Promise<InspectResult>;
export declare const isFailure: (outcome: Outcome) => outcome is Failure;
export declare function roundtrip(source: Source, options: RoundtripOptions): Promise<RoundtripResult>;
export declare function verify(source: Source, options?: VerifyOptions): Promise<VerifyResult>;
export declare function view(source: Source, options: ViewOptions): Promise<ViewResult>;
export interface ApproximationOptions extends ChainOptions {
  readonly controlPoints: number;
  readonly degree?: number;
  readonly parameters?: ParameterMethod | ArrayLike<number>;
  readonly weights?: ArrayLike<number>;
  readonly tangents?: PointList;
  readonly tangentWeights?: ArrayLike<number>;
}
export interface Attributes {
  readonly name?: string;
  readonly colour?: Colour;
  readonly transparency?: number;
  readonly layers?: readonly string[];
  readonly hidden?: boolean;
  readonly entity?: number;
}
export interface Basis {
  readonly degree: number;
  readonly knots: Float64Array;
}
export interface BezierTriangle {
  readonly degree: number;
  readonly points: readonly Vec3[];
}
export type Body = Solid | Sheet | Wire | Points | Mesh;
export interface Bounded<Result> {
  readonly result: Result;
  readonly bound: number;
}
export interface Built {
  readonly result: NurbsSurface;
  readonly error: number;
  readonly sampled: boolean;
}
export interface CleanOptions extends DegreeChoice {
  readonly tolerance?: number;
  readonly angle?: number;
}
export interface Coedge {
  readonly edge: Edge;
  readonly forward: boolean;
  readonly pcurve?: Segment;
}
export type Colour = readonly [red: number, green: number, blue: number];
export interface Comparison {
  readonly deviation: number;
  readonly sampled: boolean;
  readonly samples: number;
  readonly forward: Furthest;
  readonly backward: Furthest;
  readonly differences: readonly Difference[];
}
export interface CoonsOptions {
  readonly tolerance?: number;
  readonly blend?: 'linear' | 'cubic';
  readonly names?: readonly string[];
}
export interface CornuSpiral {
  readonly length: number;
  readonly startCurvature: number;
  readonly endCurvature: number;
  readonly shape?: number;
}
export type Curve = Line | Conic | OffsetCurve | NurbsCurve;
export interface CurveFit extends Errors {
  readonly curve: NurbsCurve;
  readonly distances: Float64Array;
  readonly closed: boolean;
  readonly corners: readonly number[];
  readonly repeats: number;
  readonly parameters: readonly ParameterMethod[];
  readonly smoothing?: number;
}
export interface CurveFitOptions extends Omit<FitGoal, 'parameters'>, ChainOptions {
  readonly parameters?: FitGoal['parameters'] | ArrayLike<number>;
  readonly controlPoints?: number;
  readonly closed?: boolean;
  readonly corners?: CornerRule;
  readonly local?: LocalShape;
  readonly tangentMethod?: TangentMethod;
  readonly speeds?: SpeedMethod;
}
export interface Defect {
  readonly code: keyof typeof MESSAGES;
  readonly message: string;
  readonly count: number;
  readonly worst?: {
    readonly value: number;
    readonly unit: 'mm' | 'degrees';
  };
  readonly place: Vec3;
  readonly entity?: number;
}
export interface Diagnostic {
  readonly level: Level;
  readonly code: string;
  readonly message: string;
  readonly count: number;
  readonly entity?: string;
  readonly remedy?: string;
}
export type Direction = 'u' | 'v';
export interface Edge extends Segment, Attributes {
  readonly start: Vertex;
  readonly end: Vertex;
}
export interface EdgeContinuity extends EdgeJoin {
  readonly part: Part;
}
export interface Face extends Attributes {
  readonly surface: Surface;
  readonly sameSense: boolean;
  readonly loops: readonly Loop[];
}
export interface Frame {
  readonly origin: Vec3;
  readonly x: Vec3;
  readonly y: Vec3;
  readonly z: Vec3;
}
export interface GridFitOptions extends FitGoal {
  readonly controlPoints?: readonly [u: number, v: number];
  readonly closed?: Closure;
  readonly reconcile?: Reconciliation;
  readonly local?: 'cubic';
  readonly tangentMethod?: TangentMethod;
}
export interface Instance extends Attributes {
  readonly part: Part;
  readonly placement: Transform;
}
export interface InterpolationOptions extends Omit<ChainOptions, 'weights'> {
  readonly degree?: number;
  readonly parameters?: ParameterMethod | 'auto' | ArrayLike<number>;
  readonly knots?: KnotMethod;
  readonly tangentsAt?: 'all' | 'ends';
  readonly speeds?: SpeedMethod;
  readonly relaxedEnds?: boolean;
}
export type Interval = readonly [low: number, high: number];
export interface Join {
  readonly order: 0 | 1 | 2;
  readonly alpha?: number;
  readonly beta?: number;
  readonly gamma?: number;
  readonly eta?: number;
  readonly sigma?: number;
  readonly upsilon?: number;
}
export interface Limits {
  readonly size: number;
  readonly decompression: number;
  readonly nesting: number;
  readonly degree: number;
  readonly count: number;
  readonly instances: number;
}
export interface LoftOptions {
  readonly tolerance?: number;
  readonly degree?: number;
  readonly closed?: boolean;
  readonly startTangent?: Vec3;
  readonly endTangent?: Vec3;
  readonly spine?: NurbsCurve;
  readonly align?: boolean;
  readonly names?: readonly string[];
}
export declare class LoftsmanError extends Error {
  readonly name = 'LoftsmanError';
  readonly code: string;
  readonly reason: string;
  readonly details: ErrorDetails;
  constructor(code: string, reason: string, details?: ErrorDetails);
  at(details: ErrorDetails): LoftsmanError;
}
export declare class Log {
  note(note: Note): void;
  moved(millimetres: number, how?: 'bound' | 'sampled'): void;
  get diagnostics(): Diagnostic[];
  get bound(): number;
  get sampled(): boolean;
  get ok(): boolean;
}
export interface Loop {
  readonly coedges: readonly Coedge[];
  readonly outer?: boolean;
}
export interface Measures {
  readonly area: number;
  readonly volume: number;
  readonly length: number;
  readonly centroid: Vec3;
  readonly box: Box;
}
export interface Mesh extends Attributes {
  readonly kind: 'mesh';
  readonly positions: Float64Array;
  readonly normals?: Float64Array;
  readonly triangles: Uint32Array;
}
export interface Model {
  readonly roots: readonly Part[];
  readonly unit: Unit;
  readonly accuracy: number;
  readonly provenance?: Provenance;
}
export type Net = readonly (readonly Vec3[])[];
export interface NetworkOptions {
  readonly tolerance?: number;
  readonly names?: readonly string[];
}
export type Nurbs = NurbsCurve | NurbsSurface;
export interface NurbsCurve extends Basis, ControlNet {
  readonly kind: 'nurbs';
}
export interface NurbsSurface extends ControlNet {
  readonly kind: 'nurbs';
  readonly u: Basis;
  readonly v: Basis;
}
export type ParameterMethod = (typeof PARAMETER_METHODS)[number];
export interface Part extends Attributes {
  readonly bodies: readonly Body[];
  readonly instances: readonly Instance[];
  readonly stated?: {
    readonly volume?: number;
    readonly area?: number;
    readonly centroid?: Vec3;
  };
}
export type PointList = readonly Vec3[] | Float64Array;
export interface Points extends Attributes {
  readonly kind: 'points';
  readonly positions: Float64Array;
}
export interface ReadOptions {
  readonly name?: string;
  readonly unit?: Unit;
  readonly tolerance?: number;
  readonly codePage?: string;
  readonly columns?: string;
  readonly skipBad?: boolean;
  readonly limits?: Partial<Limits>;
  readonly openSibling?: (path: string) => Uint8Array;
}
export interface Region {
  readonly u: Interval;
  readonly v: Interval;
}
export interface RestrictOptions extends SplineLimits {
  readonly target?: string;
  readonly tolerance?: number;
}
export interface Sampled<Result> {
  readonly result: Result;
  readonly sampledError: number;
}
export interface ScatterFitOptions extends Pick<FitGoal, 'tolerance' | 'smoothing' | 'degree'> {
  readonly controlPoints?: readonly [u: number, v: number];
  readonly closed?: boolean;
  readonly weights?: ArrayLike<number>;
}
export interface Seam {
  readonly edge: readonly Vec3[];
  readonly left: readonly Vec3[];
  readonly right: readonly Vec3[];
}
export interface Segment {
  readonly curve: Curve;
  readonly range: Interval;
}
export interface ShapeConstraint {
  readonly at: Place;
  readonly derivative?: Place;
  readonly value?: Vec3;
}
export interface Sheet extends Attributes {
  readonly kind: 'sheet';
  readonly shells: readonly Shell[];
}
export interface Shell {
  readonly faces: readonly Face[];
}
export interface SimplifyOptions {
  readonly tolerance?: number;
  readonly angle?: number;
}
export type Sink = (chunk: Uint8Array) => void;
export interface Solid extends Attributes {
  readonly kind: 'solid';
  readonly shells: readonly Shell[];
}
export interface SpacingOptions {
  readonly count?: number;
  readonly method?: SpacingMethod;
}
export type Surface = Plane | Cylinder | Cone | Sphere | Torus | Revolution | Extrusion | OffsetSurface | NurbsSurface;
export interface SurfaceFit extends Errors {
  readonly surface: NurbsSurface;
  readonly distances: Float64Array;
  readonly closed: Both<boolean>;
  readonly parameters: readonly ParameterMethod[];
  readonly smoothing?: number;
}
export interface SurfaceInterpolationOptions extends GridParameterOptions {
  readonly closed?: Closure;
  readonly knots?: KnotMethod;
  readonly tangents?: Partial<Both<readonly [start: PointList, end: PointList]>>;
  readonly speeds?: 'chord' | 'given';
  readonly twists?: TwistMethod | Twists;
}
export interface SweepOptions extends Laws {
  readonly tolerance?: number;
}
export interface TessellateOptions {
  readonly chord?: number;
  readonly angle?: number;
  readonly byColour?: boolean;
}
export interface Transform {
  readonly origin: Vec3;
  readonly x: Vec3;
  readonly y: Vec3;
  readonly z: Vec3;
}
export interface Unit {
  readonly name: string;
  readonly millimetres: number;
}
export type Vec3 = readonly [x: number, y: number, z: number];
export interface Vertex {
  readonly point: Vec3;
}
export interface Wire extends Attributes {
  readonly kind: 'wire';
  readonly edges: readonly Edge[];
}
export interface WriteOptions {
  readonly name?: string;
  readonly date?: Date;
  readonly tolerance?: number;
  readonly igesMode?: 'solids' | 'faces';
  readonly stepSchema?: 203 | 214 | 242;
  readonly validationProperties?: boolean;
  readonly unit?: string;
  readonly mesh?: boolean;
  readonly arcs?: boolean;
  readonly dxfVersion?: 'r12' | '2000' | '2004' | '2007' | '2010' | '2013' | '2018';
}
export declare function approximateCurve(points: PointList, options: ApproximationOptions): NurbsCurve;
export declare function arcInForm(conic: Circle | Ellipse, range: Interval, { degree, pieces }: ArcForm): NurbsCurve;
export declare function arcThrough(start: Vec3, between: Vec3, end: Vec3): Segment;
export declare function bend<Shape extends Nurbs>(nurbs: Shape, guide: Segment, tolerance: number): Sampled<Shape>;
export declare function bezierPieces<Shape extends Nurbs>(nurbs: Shape, direction?: Direction): Shape[];
export declare function bezierTriangle(
  degree: number,
  pointOf: (i: number, j: number, k: number) => Vec3,
): BezierTriangle;
export declare function bicubicCoonsPatch(
  alongU: readonly [SlopedSide, SlopedSide],
  alongV: readonly [SlopedSide, SlopedSide],
): NurbsSurface;
export declare function bilinearSurface(a: Vec3, b: Vec3, c: Vec3, d: Vec3): NurbsSurface;
export declare const bodiesOf: (model: Model) => Body[];
export declare function clampKnots<Shape extends Nurbs>(nurbs: Shape): Shape;
export declare function cleanModel(model: Model, options?: CleanOptions, log?: Log): Model;
export declare function cleanSpline<Shape extends Nurbs>(
  spline: Shape,
  tolerance: number,
  options?: Omit<CleanOptions, 'tolerance'>,
): Bounded<Shape>;
export declare function compareModels(
  first: Model,
  second: Model,
  options?: {
    readonly tolerance?: number;
  },
): Comparison;
export declare function compose(outer: Transform, inner: Transform): Transform;
export declare function conicOfArc({ start, middle, weight, end }: RationalArc): Segment;
export declare function conicOfEquation({ xx, xy, yy, x, y, constant }: ConicEquation): Conic | DegenerateConic;
export declare function conicOfFocus(
  focus: Vec3,
  directrix: {
    point: Vec3;
    direction: Vec3;
  },
  eccentricity: number,
): Conic;
export declare function conicOfSpline(spline: NurbsCurve, tolerance: number): Segment | undefined;
export declare function conicThrough(start: ConicEnd, between: Vec3, end: ConicEnd): Segment;
export declare function constrain<Shape extends Nurbs>(
  nurbs: Shape,
  constraints: readonly ShapeConstraint[],
  { movable }?: ConstrainOptions,
): Shape;
export declare function convertUnit(model: Model, unit: Unit): Model;
export declare function coonsPatch(sides: readonly NurbsCurve[], options?: CoonsOptions): Built;
export declare function cornuCurve(spiral: CornuSpiral, tolerance: number): Sampled<NurbsCurve>;
export declare function curveDerivatives(curve: Curve, t: number, order: number): Vec3[];
export declare function curveDomain(curve: Curve): Interval;
export declare const curveFromPowerBasis: ({ breaks, pieces }: PowerCurve) => NurbsCurve;
export declare function curvePoint(curve: Curve, t: number): Vec3;
export declare function curveToNurbs(segment: Segment, tolerance: number): Sampled<NurbsCurve>;
export declare function curveToPowerBasis(curve: NurbsCurve): PowerCurve;
export declare function distanceBound<Shape extends Nurbs>(a: Shape, b: Shape, slack?: number): number;
export declare const edgesOf: (body: Body) => readonly Edge[];
export declare function elevateDegree<Shape extends Nurbs>(nurbs: Shape, degree: number, direction?: Direction): Shape;
export declare function elevateTriangle({ degree, points }: BezierTriangle): BezierTriangle;
export declare function equationOfConic(conic: Conic): ConicEquation;
export declare const extendedSurface: (patch: BezierTriangle, corner?: number) => NurbsSurface;
export declare function extrudeCurve(profile: NurbsCurve, direction: Vec3, range?: Interval): NurbsSurface;
export declare const facesOf: (body: Body) => Face[];
export declare function findDefects(model: Model): Defect[];
export declare function fitCurve(points: PointList, options?: CurveFitOptions): CurveFit;
export declare function fitGrid(rows: readonly PointList[], options?: GridFitOptions): SurfaceFit;
export declare function fitScatter(points: PointList, options?: ScatterFitOptions): SurfaceFit;
export declare function flatten<Shape extends Nurbs>(nurbs: Shape, options: FlattenOptions): Shape;
export declare function frame(origin: Vec3, axis?: Vec3, reference?: Vec3): Frame;
export declare function heightBounds(seam: Seam): [first: number, second: number];
export declare function insertKnots<Shape extends Nurbs>(
  nurbs: Shape,
  values: readonly number[],
  direction?: Direction,
): Shape;
export declare function interpolateCurve(points: PointList, options?: InterpolationOptions): NurbsCurve;
export declare function interpolateSurface(
  rows: readonly PointList[],
  options?: SurfaceInterpolationOptions,
): NurbsSurface;
export declare function invertTangent(surface: Surface, u: number, v: number, tangent: Vec3): [du: number, dv: number];
export declare function joinAround(given: readonly Net[], { order, keepSpokes, keepRim }?: StarOptions): Star;
export declare function joinCurves(curves: readonly NurbsCurve[]): NurbsCurve;
export declare function joinNets(first: Net, second: Net, join: Join): Net;
export declare function loft(sections: readonly (NurbsCurve | Vec3)[], options?: LoftOptions): Built;
export declare function mapProjectively<Shape extends Nurbs>(nurbs: Shape, map: ProjectiveMap): Shape;
export declare function measureContinuity(model: Model): EdgeContinuity[];
export declare function measureModel(model: Model): Measures;
export declare function modelOf(bodies: readonly Body[], unit?: Unit, name?: string): Model;
export declare function modelToNurbs(
  model: Model,
  options?: {
    readonly tolerance?: number;
  },
  log?: Log,
): Model;
export declare function movePoint<Shape extends Nurbs>(nurbs: Shape, at: Place, target: Vec3, count?: number): Shape;
export declare function networkSurface(
  curves: readonly NurbsCurve[],
  { tolerance, names }?: NetworkOptions,
): BuiltNetwork;
export declare function nurbsCurve(input: BasisInput & NetInput): NurbsCurve;
export declare function nurbsSurface(
  input: {
    readonly u: BasisInput;
    readonly v: BasisInput;
  } & NetInput,
): NurbsSurface;
export declare function occurrences(model: Model): Generator<Occurrence>;
export declare const parallelProjection: (plane: PlaneThrough, direction?: Vec3) => ProjectiveMap;
export declare function parametricBounds(seam: Seam, equalNormals?: number): [first: number, second: number];
export declare function parseUnit(text: string): Unit;
export declare function partsOf(model: Model): Part[];
export declare function periodicCurve(
  degree: number,
  controlPoints: readonly Vec3[],
  breaks?: ArrayLike<number>,
  weights?: ArrayLike<number>,
): NurbsCurve;
export declare const perspectiveProjection: (plane: PlaneThrough, eye: Vec3) => ProjectiveMap;
export declare function projectToCurve(curve: Curve, point: Vec3, range?: Interval): CurveFoot;
export declare function projectToSurface(surface: Surface, point: Vec3): SurfaceFoot;
export declare function pullByWeights<Shape extends Nurbs>(
  nurbs: Shape,
  at: Place,
  controlPoints: readonly number[],
  length: number,
): Shape;
export declare function readModel(bytes: Uint8Array, options?: ReadOptions, log?: Log): Promise<Model>;
export declare function reduceDegree<Shape extends Nurbs>(
  nurbs: Shape,
  degree: number,
  direction?: Direction,
): Bounded<Shape>;
export declare function removeKnots<Shape extends Nurbs>(nurbs: Shape, tolerance?: number): Bounded<Shape>;
export declare function reparameterize<Shape extends Nurbs>(
  nurbs: Shape,
  map: ParameterMap,
  direction?: Direction,
): Shape;
export declare function rescaleKnots<Shape extends Nurbs>(nurbs: Shape, range: Interval, direction?: Direction): Shape;
export declare function restrictModel(model: Model, options: RestrictOptions, log?: Log): Model;
export declare function reverse<Shape extends Nurbs>(nurbs: Shape, direction?: Direction): Shape;
export declare function revolveCurve(profile: NurbsCurve, origin: Vec3, axis: Vec3, angles: Interval): NurbsSurface;
export declare function rotation(axis: Vec3, angle: number, centre?: Vec3): Transform;
export declare function ruledSurface(first: NurbsCurve, second: NurbsCurve): NurbsSurface;
export declare function scaling(x: number, y?: number, z?: number): Transform;
export declare function seamBetween(left: BezierTriangle, side: number, right: BezierTriangle, otherSide: number): Seam;
export declare function sewModel(
  model: Model,
  options?: {
    readonly tolerance?: number;
  },
  log?: Log,
): Model;
export declare const sheetOf: (faces: readonly Face[]) => Sheet;
export declare function simplifyModel(model: Model, options?: SimplifyOptions, log?: Log): Model;
export declare function spacePoints(segment: Segment, options?: SpacingOptions): number[];
export declare function sphericalTriangle(centre: Vec3, apex: Vec3, second: Vec3, third: Vec3): NurbsSurface;
export declare function splinesOf(model: Model): Nurbs[];
export declare function split<Shape extends Nurbs>(nurbs: Shape, t: number, direction?: Direction): [Shape, Shape];
export declare function subTriangle(patch: BezierTriangle, corners: readonly Barycentric[]): BezierTriangle;
export declare function surfaceDerivatives(surface: Surface, u: number, v: number, order: number): Derivatives;
export declare function surfaceDomain(surface: Surface): Region;
export declare function surfaceFromPowerBasis({ uBreaks, vBreaks, patches }: PowerSurface): NurbsSurface;
export declare function surfaceNormal(surface: Surface, u: number, v: number): Vec3;
export declare function surfacePoint(surface: Surface, u: number, v: number): Vec3;
export declare function surfaceToNurbs(surface: Surface, region: Region, tolerance: number): Sampled<NurbsSurface>;
export declare function surfaceToPowerBasis(surface: NurbsSurface): PowerSurface;
export declare function swapDirections({ u, v, controlPoints, weights }: NurbsSurface): NurbsSurface;
export declare function sweep(profile: NurbsCurve, along: NurbsCurve, options?: SweepOptions): Built;
export declare function swungSurface(
  profile: NurbsCurve,
  trajectory: NurbsCurve,
  factor?: number,
  frame?: Frame,
): NurbsSurface;
export declare function tangentArc(start: Vec3, tangent: Vec3, end: Vec3): Segment;
export declare function tessellateModel(model: Model, options: TessellateOptions, log: Log): Model;
export declare function thinPoints(points: PointList, options?: SpacingOptions): number[];
export declare const threeSurfaces: (patch: BezierTriangle) => NurbsSurface[];
export declare function transformNurbs<Shape extends Nurbs>(nurbs: Shape, map: Transform): Shape;
export declare const translation: (offset: Vec3) => Transform;
export declare function translationalSurface(profile: NurbsCurve, path: NurbsCurve): NurbsSurface;
export declare function triangleDerivative(patch: BezierTriangle, direction: Barycentric): BezierTriangle;
export declare function triangleNormal(patch: BezierTriangle, at: Barycentric): Vec3;
export declare const trianglePoint: (patch: BezierTriangle, at: Barycentric) => Vec3;
export declare function trim<Shape extends Nurbs>(nurbs: Shape, range: Interval, direction?: Direction): Shape;
export declare function unclampKnots<Shape extends Nurbs>(nurbs: Shape, direction?: Direction): Shape;
export declare function warp<Shape extends Nurbs>(nurbs: Shape, options: WarpOptions): Shape;
export declare const wholeCurve: (curve: Curve) => Segment;
export declare function wireOf(segments: readonly (Segment & Attributes)[], accuracy?: number): Wire;
export declare function writeModel(
  model: Model,
  format: string,
  sink: Sink,
  options?: WriteOptions,
  log?: Log,
): Promise<void>;

// Not exported.

interface ArcForm {
  readonly degree: number;
  readonly pieces: number;
}
type Barycentric = Vec3;
interface BasisInput {
  readonly degree: number;
  readonly knots: ArrayLike<number>;
}
type Both<Value> = Readonly<Record<Direction, Value>>;
interface Box {
  readonly min: Vec3;
  readonly max: Vec3;
}
interface BuiltNetwork extends Built {
  readonly trimmed: number;
}
interface Census {
  readonly surfaces: Readonly<Record<string, number>>;
  readonly curves: Readonly<Record<string, number>>;
  readonly splines: {
    readonly count: number;
    readonly rational: number;
    readonly maxDegree: number;
    readonly controlPoints: number;
    readonly heaviest: readonly SplineOutline[];
  };
  readonly colours: readonly string[];
  readonly layers: readonly string[];
}
interface ChainOptions {
  readonly closed?: boolean;
  readonly tangents?: PointList;
  readonly weights?: ArrayLike<number>;
}
interface Check {
  readonly code: string;
  readonly ok: boolean;
  readonly message: string;
}
interface Circle {
  readonly kind: 'circle';
  readonly frame: Frame;
  readonly radius: number;
}
type Closure = 'u' | 'v' | 'both' | 'none';
interface Cone {
  readonly kind: 'cone';
  readonly frame: Frame;
  readonly radius: number;
  readonly halfAngle: number;
}
type Conic = Circle | Ellipse | Parabola | Hyperbola;
interface ConicEnd {
  readonly point: Vec3;
  readonly tangent: Vec3;
}
interface ConicEquation {
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
  readonly x: number;
  readonly y: number;
  readonly constant: number;
}
interface ConstrainOptions {
  readonly movable?: (index: number) => boolean;
}
type ConstructionKind = keyof ConstructionOptions;
interface ConstructionOptions {
  readonly loft: LoftJobOptions;
  readonly sweep: SweepJobOptions;
  readonly revolve: RevolveJobOptions;
  readonly extrude: ExtrudeJobOptions;
  readonly network: unknown;
  readonly fill: FillJobOptions;
}
interface Contents {
  readonly parts: number;
  readonly instances: number;
  readonly solids: number;
  readonly sheets: number;
  readonly faces: number;
  readonly curves: number;
  readonly points: number;
  readonly triangles: number;
}
interface ContinuityReport {
  readonly grades: Readonly<Record<Grade, number>>;
  readonly edges: readonly JoinOutline[];
}
interface ControlNet {
  readonly controlPoints: Float64Array;
  readonly weights?: Float64Array;
}
type CornerRule = 'auto' | 'none' | number;
interface CurveFoot {
  readonly t: number;
  readonly point: Vec3;
  readonly distance: number;
}
interface Cylinder {
  readonly kind: 'cylinder';
  readonly frame: Frame;
  readonly radius: number;
}
interface DegenerateConic {
  readonly kind: 'crossing-lines' | 'parallel-lines' | 'line' | 'point' | 'empty' | 'plane';
}
interface DegreeChoice {
  readonly keepDegree?: boolean;
  readonly raiseDegree?: number;
  readonly keepSpans?: boolean;
}
type Derivatives<Value = Vec3> = Value[][];
interface DestinationOptions extends InputOptions {
  readonly output?: string | Sink;
  readonly to?: string;
  readonly inPlace?: boolean;
  readonly dryRun?: boolean;
  readonly report?: string;
}
interface Difference {
  readonly kind:
    | 'solids'
    | 'faces'
    | 'area'
    | 'volume'
    | 'length'
    | 'centroid'
    | 'tree'
    | 'names'
    | 'colours'
    | 'layers'
    | 'visibility'
    | 'unit';
  readonly message: string;
}
interface Ellipse {
  readonly kind: 'ellipse';
  readonly frame: Frame;
  readonly xRadius: number;
  readonly yRadius: number;
}
interface ErrorDetails {
  readonly file?: string;
  readonly place?: string;
  readonly entity?: string;
  readonly remedy?: string;
}
interface Errors {
  readonly maxError: number;
  readonly rmsError: number;
  readonly worst: number;
}
interface Examination {
  readonly findings?: Findings;
  readonly size: number;
  readonly fromOurs?: SampledDistance;
  readonly original?: {
    readonly findings: Findings;
    readonly geometry: SampledDistance;
    readonly edges: SampledDistance;
    readonly edgeLength: number;
  };
}
type Extent = readonly Interval[];
interface ExtrudeJobOptions extends PlacementOptions {
  readonly length?: number;
  readonly direction?: Vec3;
}
interface Extrusion {
  readonly kind: 'extrusion';
  readonly profile: Curve;
  readonly direction: Vec3;
}
type FileJobName = 'clean' | 'convert' | 'fit' | 'inspect' | 'roundtrip' | 'verify';
type FillJobOptions = Pick<CoonsOptions, 'blend'>;
interface Findings extends Reading {
  readonly valid: boolean;
  readonly invalidFaces: number;
  readonly tolerance: number;
  readonly doubt?: {
    readonly area: number;
    readonly volume: number;
  };
}
interface FitGoal {
  readonly tolerance?: number;
  readonly smoothing?: number;
  readonly degree?: number;
  readonly parameters?: ParameterMethod | 'auto';
  readonly knots?: KnotMethod;
}
interface FittedShape {
  readonly kind: 'curve' | 'grid' | 'scatter' | 'patches';
  readonly points: number;
  readonly degree: readonly number[];
  readonly controlPoints: readonly number[];
  readonly closed: readonly boolean[];
  readonly corners?: readonly number[];
  readonly parameters: readonly ParameterMethod[];
  readonly patches?: PatchFigures;
}
interface FlattenOptions {
  readonly extent: Extent;
  readonly onto: PlaneThrough;
  readonly direction?: Vec3;
  readonly where?: (point: Vec3, landing: Vec3) => boolean;
  readonly spans?: number;
}
interface FoundFile {
  readonly input: string;
  readonly relative: string;
  readonly size: number;
}
interface Furthest {
  readonly distance: number;
  readonly point: Vec3;
  readonly nearest: Vec3;
  readonly kind: 'face' | 'curve' | 'mesh' | 'points';
  readonly name?: string;
  readonly entity?: number;
  readonly path: readonly string[];
  readonly beyond: number;
}
type Grade = 'gap' | 'G0' | 'G1' | 'G2';
interface GridParameterOptions {
  readonly parameters?: ParameterMethod | 'auto' | Both<ArrayLike<number>>;
  readonly reconcile?: Reconciliation;
  readonly degree?: number;
}
interface Hyperbola {
  readonly kind: 'hyperbola';
  readonly frame: Frame;
  readonly xRadius: number;
  readonly yRadius: number;
}
interface InputOptions extends Omit<ReadOptions, 'name' | 'unit' | 'openSibling'> {
  readonly inUnit?: string;
  readonly onStage?: (stage: Stage) => void;
}
type JobOptions = Omit<OutputOptions, 'output' | 'report' | 'onStage'>;
interface EdgeJoin {
  readonly edge: Edge;
  readonly faces: readonly [Face, Face];
  readonly gap: number;
  readonly angle: number;
  readonly curvatureJump: number;
  readonly grade: Grade;
  readonly at: Vec3;
}
interface JoinOutline extends Omit<EdgeJoin, 'edge' | 'faces'> {
  readonly part?: string;
  readonly edge?: number;
  readonly faces: readonly (number | undefined)[];
}
type KnotMethod = 'natural' | 'averaged' | 'uniform';
type Law = number | ((share: number) => number);
interface Laws {
  readonly scale?: Law;
  readonly twist?: Law;
}
interface Leg extends Omit<Outcome, 'input'> {
  readonly from: string;
  readonly to: string;
  readonly comparison?: Comparison;
  readonly verification?: Verification;
}
type Level = 'info' | 'warning' | 'error';
interface SplineLimits {
  readonly maxDegree?: number;
  readonly degrees?: readonly number[];
  readonly nonRational?: boolean;
  readonly continuity?: 'g1' | 'c1' | 'c2';
  readonly maxSpans?: number;
}
interface Line {
  readonly kind: 'line';
  readonly origin: Vec3;
  readonly direction: Vec3;
}
type LocalShape = 'cubic' | 'parabola' | 'conic';
interface LoftJobOptions
  extends PlacementOptions,
    Pick<LoftOptions, 'degree' | 'closed' | 'startTangent' | 'endTangent' | 'align'> {
  readonly spine?: Source;
}
declare const MESSAGES: {
  readonly 'open-edge': 'edges that only one face has';
  readonly 'non-manifold-edge': 'edges that more than two faces have';
  readonly 'flipped-face': 'edges whose two faces point opposite ways';
  readonly 'unbounded-face': 'faces whose loops bound no region of their surface';
  readonly 'edge-gap': "faces with an edge further from their surface than the file's accuracy";
  readonly 'vertex-gap': "edges that end further from their vertex than the file's accuracy";
  readonly 'tiny-edge': 'tiny edges';
  readonly kink: 'kinks inside splines';
};
interface NetInput {
  readonly controlPoints: readonly Vec3[] | Float64Array;
  readonly weights?: ArrayLike<number>;
}
type Note = Omit<Diagnostic, 'count'> & {
  readonly count?: number;
};
interface Occurrence {
  readonly part: Part;
  readonly placement: Transform;
  readonly path: readonly Instance[];
  readonly root: Part;
}
interface OffsetCurve {
  readonly kind: 'offset';
  readonly base: Curve;
  readonly distance: number;
  readonly direction: Vec3;
}
interface OffsetSurface {
  readonly kind: 'offset';
  readonly base: Surface;
  readonly distance: number;
}
interface Outcome {
  readonly input: string;
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly references?: readonly string[];
}
declare const PARAMETER_METHODS: readonly [
  'uniform',
  'chord',
  'centripetal',
  'foley',
  'geometric',
  'harmonic',
  'arc',
  'zhang',
  'zhang-equal-ends',
  'farin',
  'circle-orthogonal',
  'orthogonal-0',
  'orthogonal-0-planar',
  'orthogonal-0-circular',
  'orthogonal-1',
  'orthogonal-2a',
  'orthogonal-2b',
  'orthogonal-2c',
];
declare const PATCH_SCHEMES: readonly ['cubic', 'quintic', 'sextic', 'heights'];
interface Parabola {
  readonly kind: 'parabola';
  readonly frame: Frame;
  readonly focalLength: number;
}
interface ParameterMap extends BasisInput {
  readonly values: readonly number[];
  readonly weights?: readonly number[];
}
interface PartOutline {
  readonly name?: string;
  readonly contents: Contents;
  readonly holds: readonly {
    readonly part: number;
    readonly count: number;
  }[];
}
type Place = number | readonly [u: number, v: number];
interface PlacementOptions {
  readonly scale?: readonly number[];
  readonly twist?: readonly number[];
  readonly pivot?: readonly [x: number, y: number];
  readonly x?: readonly number[];
  readonly y?: readonly number[];
  readonly z?: readonly number[];
  readonly trailingEdge?: number;
}
interface Plane {
  readonly kind: 'plane';
  readonly frame: Frame;
}
interface PlaneThrough {
  readonly point: Vec3;
  readonly normal: Vec3;
}
interface PlannedFile extends FoundFile {
  readonly output?: string;
}
interface PowerCurve {
  readonly breaks: readonly number[];
  readonly pieces: readonly (readonly Row[])[];
}
interface PowerSurface {
  readonly uBreaks: readonly number[];
  readonly vBreaks: readonly number[];
  readonly patches: readonly (readonly (readonly (readonly Row[])[])[])[];
}
type ProjectiveMap = readonly number[];
interface Provenance {
  readonly format: string;
  readonly version?: string;
  readonly exporter?: string;
  readonly unitSource?: string;
}
interface RationalArc {
  readonly start: Vec3;
  readonly middle: Vec3;
  readonly weight: number;
  readonly end: Vec3;
}
interface Reading {
  readonly solids: number;
  readonly faces: number;
  readonly area: number;
  readonly volume: number;
  readonly length: number;
}
interface Reconciliation {
  readonly mean?: 'arithmetic' | 'geometric' | 'harmonic';
  readonly of?: 'values' | 'intervals';
}
interface ReshapeOptions extends InputOptions, Pick<WriteOptions, 'igesMode' | 'stepSchema'> {
  readonly unit?: string;
  readonly sew?: boolean;
  readonly nurbs?: boolean;
  readonly simplify?: boolean;
  readonly target?: string;
  readonly maxDegree?: number;
  readonly nonRational?: boolean;
  readonly continuity?: 'g1' | 'c1' | 'c2';
  readonly maxSpans?: number;
}
interface Revolution {
  readonly kind: 'revolution';
  readonly profile: Curve;
  readonly origin: Vec3;
  readonly axis: Vec3;
}
interface RevolveJobOptions {
  readonly axis?: Vec3;
  readonly through?: Vec3;
  readonly angle?: number;
}
type Row = readonly number[];
interface SampledDistance {
  readonly distance: number;
  readonly samples: number;
  readonly at?: Vec3;
}
type Shard = readonly [index: number, count: number];
interface SlopedSide {
  readonly curve: NurbsCurve;
  readonly slope: NurbsCurve;
}
interface SolidOption {
  readonly solid?: boolean;
}
type SpacingMethod = 'distance' | 'angle' | 'weighted' | 'area' | 'projected' | 'projected-inflecting';
type SpeedMethod = 'local' | 'chord' | 'arc' | 'orthogonal' | 'given';
interface Sphere {
  readonly kind: 'sphere';
  readonly frame: Frame;
  readonly radius: number;
}
interface SplineOutline {
  readonly kind: 'curve' | 'surface';
  readonly entity?: number;
  readonly controlPoints: number;
  readonly size: readonly number[];
  readonly degree: readonly number[];
  readonly rational: boolean;
}
type Stage = 'reading' | 'working' | 'writing' | 'verifying' | 'reporting';
interface Star {
  readonly nets: readonly Net[];
  readonly defect: number;
}
interface StarOptions {
  readonly order?: 1 | 2;
  readonly keepSpokes?: boolean;
  readonly keepRim?: boolean;
}
interface SurfaceFoot {
  readonly u: number;
  readonly v: number;
  readonly point: Vec3;
  readonly distance: number;
}
interface SweepJobOptions {
  readonly scale?: readonly number[];
  readonly twist?: readonly number[];
  readonly translate?: boolean;
}
type TangentMethod = 'circle' | 'bessel' | 'akima';
interface Torus {
  readonly kind: 'torus';
  readonly frame: Frame;
  readonly majorRadius: number;
  readonly minorRadius: number;
}
type TwistMethod = 'zero' | 'adini' | 'bessel' | 'selesnick' | 'energy' | 'brunet' | 'improved';
type Twists = readonly Vec3[];
interface WarpOptions {
  readonly extent: Extent;
  readonly distance: number;
  readonly direction: Vec3 | ((...parameters: number[]) => Vec3);
  readonly shape?: (...shares: number[]) => number;
  readonly spans?: number;
}

// biome-ignore lint/complexity/noUselessEmptyExport: without it, a .d.ts file exports all that it declares.
export {};
