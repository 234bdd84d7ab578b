import { type Comparison, compareModels, describePlace } from '../src/compare/compare.js';
import { RESOLUTION } from '../src/compare/deviation.js';
import { measureInMillimetres } from '../src/compare/measures.js';
import { indexOfLargest } from '../src/math/series.js';
import { pointAt, scale, subtract } from '../src/math/vector.js';
import { type Diagnostic, Log } from '../src/model/diagnostics.js';
import type { Model } from '../src/model/model.js';
import { countControlPoints, facesOf, occurrences } from '../src/model/walk.js';
import { formatCount, formatLength, formatNumber } from '../src/model/words.js';
import { type PageData, packData, type Row, type Scene } from './page-data.js';
import { sceneOf } from './scene.js';

export interface Report {
  /** The file's name. */
  readonly name: string;
  readonly model: Model;
  /** What the model was made from. The page then maps the deviation, and shows the two side by side. */
  readonly original?: { readonly name: string; readonly model: Model };
  /** Of the original with the model, if it is at hand. */
  readonly comparison?: Comparison;
  /** In millimetres. */
  readonly tolerance?: number;
  readonly summary?: readonly Row[];
  readonly diagnostics?: readonly Diagnostic[];
  /** The points of a fit, in the model's unit, and their distances from it in millimetres. */
  readonly points?: { readonly positions: Float64Array; readonly residuals: Float64Array };
}

/** One HTML page that shows the report and needs no network. */
export async function renderReport(report: Report): Promise<string> {
  const [{ json, bytes }, { SCRIPT, STYLE }] = await Promise.all([
    packData(pageData(report)),
    import('./page-bundle.js'),
  ]);
  const title = report.name.replace(/[&<>\p{Cc}]/gu, (letter) => `&#${letter.charCodeAt(0)};`);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${await digest(SCRIPT)}'">
<title>${title} · Loftsman</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<body>
<noscript>This report draws with JavaScript. Open it in a browser, not in a mail program's preview.</noscript>
<script id="data" type="application/json">${json}</script>
<script id="arrays" type="text/plain">${base64(bytes)}</script>
<script type="module">${SCRIPT}</script>
</html>
`;
}

/** The policy names the page's own script by this, so that no other can run. */
async function digest(script: string): Promise<string> {
  return base64(new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(script))));
}

/** A multiple of three, so that the pieces join without padding, and few enough to pass as arguments. */
const BASE64_PIECE = 3 << 12;

function base64(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += BASE64_PIECE)
    text += btoa(String.fromCharCode(...bytes.subarray(at, at + BASE64_PIECE)));
  return text;
}

function pageData(report: Report): PageData {
  const { name, model, original, tolerance, points } = report;
  const log = new Log();
  for (const diagnostic of report.diagnostics ?? []) log.note(diagnostic);
  const comparison = original && (report.comparison ?? compareModels(original.model, model, { tolerance }));
  const scenes: Scene[] =
    original && comparison
      ? [
          {
            ...sceneOf(name, model, log, { model: original.model, largest: comparison.backward.distance }),
            worst: comparison.backward,
          },
          {
            ...sceneOf(original.name, original.model, log, { model, largest: comparison.forward.distance }),
            worst: comparison.forward,
          },
        ]
      : [sceneOf(name, model, log)];
  const fitted = points && points.residuals.length > 0 ? fitData(points, model.unit.millimetres) : undefined;
  const sections = [
    { title: 'Result', rows: report.summary ?? [] },
    { title: 'Deviation', rows: comparison ? deviationRows(comparison) : [] },
    { title: 'Differences', rows: comparison?.differences.map(({ kind, message }): Row => [kind, message]) ?? [] },
    { title: 'Model', rows: modelRows(model) },
  ];
  return {
    name,
    scenes: fitted ? scenes.with(0, { ...scenes[0], worst: fitted.worst }) : scenes,
    sections: sections
      .map(({ title, rows }) => ({ title, rows: rows.filter(([, value]) => value) }))
      .filter(({ rows }) => rows.length > 0),
    diagnostics: log.diagnostics,
    deviation: fitted?.worst?.distance ?? comparison?.deviation,
    tolerance,
    fit: fitted?.fit,
  };
}

function fitData(
  { positions, residuals }: NonNullable<Report['points']>,
  unit: number,
): Pick<PageData, 'fit'> & Pick<Scene, 'worst'> {
  const origin = scale(pointAt(positions, 0), unit);
  const worst = indexOfLargest(residuals);
  return {
    fit: {
      origin,
      positions: Float32Array.from(positions, (value, i) => value * unit - origin[i % 3]),
      residuals: Float32Array.from(residuals),
    },
    worst: { point: scale(pointAt(positions, worst), unit), distance: residuals[worst] },
  };
}

function deviationRows({ forward, backward, samples }: Comparison): Row[] {
  const way = (furthest: Comparison['forward']): string =>
    furthest.distance > RESOLUTION
      ? `${formatLength(furthest.distance)}\n${describePlace(furthest)}`
      : `under ${formatLength(RESOLUTION)}`;
  return [
    ['After to before', way(backward)],
    ['Before to after', way(forward)],
    ['Measured', `at ${formatCount(samples)} samples`],
  ];
}

function modelRows(model: Model): Row[] {
  const { area, volume, length, box } = measureInMillimetres(model);
  const bodies = [...occurrences(model)].flatMap(({ part }) => part.bodies);
  const count = (number: number): string => (number > 0 ? formatCount(number) : '');
  const amount = (value: number, unit: string): string => (value ? `${formatNumber(value, 6)} ${unit}` : '');
  const { format = '', version = '', exporter = '' } = model.provenance ?? {};
  return [
    ['Format', `${format.toUpperCase()} ${version}`.trim()],
    ['Exporter', exporter],
    ['Unit', model.unit.name],
    [
      'Size',
      `${subtract(box.max, box.min)
        .map((side) => formatNumber(Number(side.toFixed(6)), 4))
        .join(' × ')} mm`,
    ],
    ['Solids', count(bodies.filter(({ kind }) => kind === 'solid').length)],
    ['Faces', count(bodies.reduce((sum, body) => sum + facesOf(body).length, 0))],
    ['Control points', count(countControlPoints(model))],
    ['Area', amount(area, 'mm²')],
    ['Volume', amount(volume, 'mm³')],
    ['Curve length', amount(length, 'mm')],
  ];
}
