import { type Command, InvalidArgumentError, Option } from 'commander';
import type { FittedShape, PatchFigures } from '../../jobs/fit/fitted.js';
import { PATCH_SCHEMES } from '../../jobs/fit/options.js';
import { describeStrays, type FitResult, fit } from '../../jobs/fit.js';
import { ANALYTIC_KINDS } from '../../src/fit/analytic/guess-surface.js';
import type { Analytic } from '../../src/fit/analytic/refine.js';
import { PARAMETER_METHODS } from '../../src/fit/parameters/parameters.js';
import type { Reconciliation } from '../../src/fit/surface/grid.js';
import { DEGREE } from '../../src/math/interval.js';
import { best } from '../../src/math/series.js';
import { counted, formatBound, formatCount, formatLength, formatNumber, formatPoint } from '../../src/model/words.js';
import {
  addExamples,
  addInputOptions,
  addOutputOptions,
  choice,
  cornerValue,
  countValue,
  lengthValue,
  numberValue,
  storedAs,
  toleranceOption,
} from '../options.js';
import { summarise } from '../print/summary.js';
import type { Row } from '../print/table.js';
import { runOnFiles } from '../run-files.js';

export function define(command: Command): void {
  command
    .description('Passes a curve or surface through points, or with --tol the lightest one near them. Smooths a mesh.')
    .addOption(toleranceOption('how far a point may be from the result'))
    .option('--control-points <n|UxV>', 'use exactly so many, by least squares', countOrPair)
    .addOption(
      storedAs(
        'smoothing',
        new Option('--smooth <length>', 'smooth away ripples shorter than this').argParser(lengthValue),
      ),
    )
    .option('--degree <n|UxV>', 'of the spline (default: 3)', countOrPair)
    .option('--surface', 'one surface: to a grid, if blank lines part equal rows, or else to scattered points')
    .option('--grid <UxV>', 'one surface, to U rows of V points', pairValue)
    .option('--closed', 'go on from the last point to the first (default: if the first is repeated)')
    .option('--no-closed', 'leave it open, even if the first point is repeated')
    .addOption(
      storedAs(
        'closed',
        choice('--closed-in <way>', 'close a grid across its rows (u) or along them', ['u', 'v', 'both']),
      ),
    )
    .option('--corners <rule>', 'auto (default for curves), none, or the turn in degrees that makes one', cornerValue)
    .optionsGroup('Points:')
    .option('--scale <factor>', 'multiply the coordinates: the chord, for an airfoil of unit chord', numberValue)
    .optionsGroup('Scans:')
    .addOption(
      choice('--shape <kind>', 'one surface of this kind; auto takes any that fits, or else a spline', [
        'auto',
        ...ANALYTIC_KINDS,
      ]),
    )
    .option('--trim', 'cut the surface to the outline of the points')
    .option('--keep-strays', 'fit even the points that lie far from their neighbours')
    .optionsGroup('Meshes:')
    .option('--crease <degrees>', 'edges that turn by more than this stay sharp (default: 35)', numberValue)
    .option('--angle <degrees>', 'refine until neighbouring patches meet within this', numberValue)
    .option('--relax', 'first move each vertex towards its neighbours, to even out a rough mesh')
    .addOption(choice('--scheme <name>', 'of the patches; heights is for points (default: cubic)', PATCH_SCHEMES))
    .option(
      '--equal-normals <n>',
      'places inside each edge where cubics are made tangent, 0 to 3 (default: 1)',
      numberValue,
    )
    .option('--fullness <gamma>', 'how far the edges of quintics and sextics arch, 0 to 1 (default: 0.5)', numberValue)
    .addOption(
      choice('--faces <kind>', 'one face for each patch, or three untrimmed (default: trimmed)', ['trimmed', 'quads']),
    )
    .optionsGroup('Method:')
    .addOption(
      storedAs(
        'parameters',
        choice('--params <method>', 'how points get their parameters', ['auto', ...PARAMETER_METHODS]),
      ),
    )
    .addOption(choice('--knots <method>', 'where interpolation puts its knots', ['natural', 'averaged', 'uniform']))
    .addOption(
      choice('--speeds <method>', 'how long the derivatives along given tangents are', [
        'local',
        'chord',
        'arc',
        'orthogonal',
        'given',
      ]),
    )
    .option('--thin <n|auto>', 'interpolate only so many well-spaced points of a curve', (text) =>
      text === 'auto' ? text : countValue(text),
    )
    .option(
      '--reconcile <mean>',
      "how a grid's lines agree on parameters, as in geometric or harmonic-intervals",
      reconcileValue,
    )
    .addOption(
      choice('--twists <method>', 'interpolate a grid with edge tangents and these corner twists', [
        'improved',
        'adini',
        'bessel',
        'selesnick',
        'energy',
        'brunet',
        'zero',
      ]),
    )
    .addOption(
      choice('--local <shape>', 'build it from arcs that depend on the nearest points only', [
        'cubic',
        'parabola',
        'conic',
      ]),
    )
    .addOption(
      storedAs(
        'tangentMethod',
        choice('--tangents <method>', 'how --local finds tangents', ['akima', 'bessel', 'circle']),
      ),
    );
  addOutputOptions(command);
  addInputOptions(command);
  runOnFiles(command, { run: fit, describe });
  addExamples(command, [
    'fit airfoil.dat -o airfoil.step --scale 250 --tol 0.01',
    'fit cam.csv -o cam.dxf --closed --tol 0.005',
    'fit scan.xyz -o scan.igs --surface --tol 0.1 --report scan.html',
    'fit mesh.stl -o smooth.step --crease 40 --angle 0.1',
  ]);
}

const countOrPair = (text: string): number | [number, number] =>
  /^\d+$/.test(text) ? countValue(text) : pairValue(text);

function reconcileValue(text: string): Reconciliation {
  const [, mean, of = 'values'] = /^(arithmetic|geometric|harmonic)(?:-(values|intervals))?$/.exec(text) ?? [];
  if (mean) return { mean, of } as Reconciliation;
  throw new InvalidArgumentError(
    'Use arithmetic, geometric or harmonic, with -intervals after it for a mean of those.',
  );
}

function pairValue(text: string): [number, number] {
  const [, u, v] = /^(\d+)[x×](\d+)$/i.exec(text) ?? [];
  if (u) return [countValue(u), countValue(v)];
  throw new InvalidArgumentError('Write it as 20x30.');
}

/** More shapes than this are only counted. */
const MOST_LISTED = 8;

function describe(result: FitResult): string[] {
  const { shapes, maxError, rmsError, worst } = result;
  const where = `${worst.line ? `line ${formatCount(worst.line)}` : `number ${formatCount(worst.number)}`}, at ${formatPoint(worst.point)} mm`;
  const listed = shapes.length <= MOST_LISTED ? shapes : [];
  return summarise(result, [
    ...listed.map(
      (shape, i) =>
        [
          `${shape.kind === 'curve' ? 'Curve' : 'Surface'}${shapes.length > 1 ? ` ${i + 1}` : ''}`,
          describeShape(shape),
        ] as const,
    ),
    ...patchRows(shapes.flatMap(({ patches }) => patches ?? [])),
    ['Largest distance', formatBound(maxError)],
    ['RMS distance', formatLength(rmsError)],
    ['Strays left out', describeStrays(result.strays)],
    ['Worst point', maxError > 0 || !shapes[0].patches ? where : ''],
    ...(result.bound === 0 ? [['Moved', ''] as const] : []),
  ]);
}

function patchRows(all: readonly PatchFigures[]): Row[] {
  if (all.length === 0) return [];
  const most = (figure: 'largestAngle' | 'bulge' | 'triangles'): PatchFigures => best(all, (each) => each[figure]);
  const degrees = (angle: number): string => `${formatNumber(Number(angle.toFixed(6)))}°`;
  const { largestAngle, at } = most('largestAngle');
  return [
    ['Largest angle', at ? `${degrees(largestAngle)} between patches (sampled), at ${formatPoint(at)} mm` : ''],
    ['Typical angle', at ? `${degrees(most('triangles').medianAngle)} (median)` : ''],
    ['From the mesh', `at most ${formatBound(most('bulge').bulge)} (guaranteed)`],
  ];
}

function describePatches({ triangles, flats, creases, openEdges }: PatchFigures, degree: number): string {
  const kept = Object.entries({ 'plane face': flats, 'sharp edge': creases, 'open edge': openEdges });
  const listed = kept.flatMap(([noun, count]) => (count ? [counted(count, noun)] : []));
  return [`from ${counted(triangles, 'triangle')}`, `degree ${degree}`, ...listed].join(', ');
}

/** Radii are what a scan is measured for, so they get more digits than a distance does. */
const SIZE_DIGITS = 5;

function describeAnalytic(surface: Analytic): string {
  const size = (value: number): string => formatNumber(value, SIZE_DIGITS);
  const rounded = (vector: readonly number[]): string =>
    formatPoint(vector.map((value) => Number(value.toFixed(SIZE_DIGITS))));
  const [origin, axis] = [`${rounded(surface.frame.origin)} mm`, rounded(surface.frame.z)];
  switch (surface.kind) {
    case 'plane':
      return `a plane through ${origin} with normal ${axis}`;
    case 'cylinder':
      return `a cylinder of radius ${size(surface.radius)} mm through ${origin} along ${axis}`;
    case 'cone':
      return `a cone of half angle ${size(surface.halfAngle / DEGREE)}° through ${origin} along ${axis}`;
    case 'sphere':
      return `a sphere of radius ${size(surface.radius)} mm about ${origin}`;
    case 'torus':
      return `a torus of radii ${size(surface.majorRadius)} and ${size(surface.minorRadius)} mm about ${origin}, with axis ${axis}`;
  }
}

function describeShape(shape: FittedShape): string {
  const { kind, points, degree, controlPoints, closed, corners = [], parameters, inflections, leastRadius } = shape;
  if (kind === 'patches') return describePatches(shape.patches as PatchFigures, degree[0]);
  if (kind === 'analytic') return `from ${counted(points, 'point')}, ${describeAnalytic(shape.analytic as Analytic)}`;
  const creases = shape.creases?.flat().length ?? 0;
  const source = {
    curve: counted(points, 'point'),
    grid: `a grid of ${counted(points, 'point')}`,
    scatter: counted(points, 'scattered point'),
  };
  return [
    `from ${source[kind]}`,
    `degree ${degree.join(' × ')}`,
    kind !== 'curve' && `net ${controlPoints.join(' × ')}`,
    closed.includes(true) && 'closed',
    corners.length > 0 && counted(corners.length, 'corner'),
    creases > 0 && counted(creases, 'crease'),
    inflections !== undefined && (inflections > 0 ? counted(inflections, 'inflection') : 'no inflection'),
    leastRadius && `least radius ${formatLength(leastRadius)}`,
    parameters.length > 0 && `${parameters.join(' and ')} parameters`,
  ]
    .filter(Boolean)
    .join(', ');
}
