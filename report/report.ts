// A report is one HTML file: the data that `pageData` gathers, and the script of page/ that draws it. The converter does all
// the geometry, so that the script only shows triangles, lines and words.
import { type Comparison, compareModels, describeEvidence } from '../src/compare/compare.js';
import { measureInMillimetres } from '../src/compare/measures.js';
import type { Box } from '../src/math/box.js';
import { indexOfLargest } from '../src/math/series.js';
import { type Diagnostic, Log } from '../src/model/diagnostics.js';
import type { Model } from '../src/model/model.js';
import { countControlPoints, facesOf, occurrences } from '../src/model/walk.js';
import { formatBound, formatCount, formatLength, formatNumber } from '../src/model/words.js';
import { filled, formatSize, productRows } from './describe.js';
import { NOISE } from './figures.js';
import { listDefectsByCode, listGaps, listPeaks, listRegions, listStrays, peaksOf } from './findings.js';
import { type FittedPoints, fitFinding, packFit } from './fit-points.js';
import { type FitPoints, type PageData, type Peak, packData, type Row } from './page-data.js';
import { listCallouts } from './pmi.js';
import { type Against, hasManyFaces, sceneOf } from './scene.js';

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
  readonly points?: FittedPoints;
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

/** What the page shows. */
export function pageData(report: Report): PageData {
  const { name, model, original, tolerance, points, summary } = report;
  const log = new Log();
  for (const diagnostic of report.diagnostics ?? []) log.note(diagnostic);
  const comparison = original && (report.comparison ?? compareModels(original.model, model, { tolerance }));
  const fit = points?.residuals.length ? packFit(points, model.unit.millimetres) : undefined;
  // A job's summary rounds its distances up. The page then does too, so that one distance has one figure.
  const format = (distance: number): string =>
    (summary || fit ? formatBound : formatLength)(distance > NOISE ? distance : 0);
  const peaks = fit ? [furthestPoint(fit)] : comparison ? peaksOf(comparison, format) : [];
  const against = (other: Model, scene: number): Against => ({
    model: other,
    largest: peaks[scene]?.distance ?? 0,
    tolerance,
  });
  const drawn = original
    ? [
        sceneOf(name, model, log, against(original.model, 0)),
        sceneOf(original.name, original.model, log, against(model, 1)),
      ]
    : [sceneOf(name, model, log)];
  const deviation = fit ? peaks[0]?.distance : comparison?.deviation;
  const sections = [
    { title: 'Result', rows: summary ?? [] },
    { title: 'Deviation', rows: comparison ? deviationRows(comparison, format) : [] },
    {
      title: 'Differences',
      rows: comparison?.differences.map(({ kind, message }): Row => [kind.replace('-', ' '), message]) ?? [],
    },
    { title: 'Product', rows: model.roots.length === 1 ? productRows(model.roots[0]) : [] },
    { title: 'Model', rows: [...modelRows(model, drawn[0].box), ...measureRows(model)] },
  ];
  return {
    name,
    scenes: drawn.map(({ scene }, number) => ({ ...scene, worst: peaks[number] })),
    sections: sections.filter(({ rows }) => rows.length > 0),
    diagnostics: log.diagnostics,
    deviation,
    tolerance,
    verdict:
      deviation === undefined
        ? undefined
        : verdictOf(`${fit ? 'Largest residual' : 'Deviation'} ${format(deviation)}`, deviation, tolerance),
    lists: [
      ...listRegions(comparison?.regions ?? [], format),
      ...(fit ? listStrays(fit, tolerance) : listPeaks(peaks)),
      ...listGaps(drawn[0].gaps),
      ...listDefectsByCode(model),
      ...listCallouts(model, drawn[0].places),
    ],
    fit,
  };
}

function furthestPoint(fit: FitPoints): Peak {
  const index = indexOfLargest(fit.residuals);
  return { ...fitFinding(fit, index), distance: fit.residuals[index] };
}

function verdictOf(figure: string, deviation: number, tolerance: number | undefined): PageData['verdict'] {
  if (tolerance === undefined) return { text: figure };
  const within = deviation <= Math.max(tolerance, NOISE);
  return { text: `${figure}, ${within ? 'within' : 'beyond'} ${formatLength(tolerance)}`, within };
}

function deviationRows(comparison: Comparison, format: (distance: number) => string): Row[] {
  const { forward, backward } = comparison;
  return [
    ['After to before', format(backward.distance)],
    ['Before to after', format(forward.distance)],
    ['Evidence', describeEvidence(comparison)],
  ];
}

function modelRows(model: Model, box: Box): Row[] {
  const bodies = [...occurrences(model)].flatMap(({ part }) => part.bodies);
  const count = (number: number): string => (number > 0 ? formatCount(number) : '');
  const { format = '', version = '', exporter } = model.provenance ?? {};
  return filled([
    ['Format', `${format.toUpperCase()} ${version}`.trim()],
    ['Exporter', exporter],
    ['Author', model.author],
    ['Organisation', model.organisation],
    ['Unit', model.unit.name],
    ['Size', formatSize(box)],
    ['Solids', count(bodies.filter(({ kind }) => kind === 'solid').length)],
    ['Faces', count(bodies.reduce((sum, body) => sum + facesOf(body).length, 0))],
    ['Control points', count(countControlPoints(model))],
  ]);
}

/** Integrating takes longer than all the drawing, so nobody is made to wait for it on a large model. */
function measureRows(model: Model): Row[] {
  if (hasManyFaces(model)) return [['Area, volume', 'not measured: use loftsman inspect --measure']];
  const { area, volume, length } = measureInMillimetres(model);
  const amount = (value: number, unit: string): string => (value ? `${formatNumber(value, 6)} ${unit}` : '');
  return filled([
    ['Area', amount(area, 'mm²')],
    ['Volume', amount(volume, 'mm³')],
    ['Curve length', amount(length, 'mm')],
  ]);
}
