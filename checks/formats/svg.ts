// Chromium draws our SVG where the curves are and at their real size, and draws a drawing where we read it to be.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import type { Vec3 } from '../../src/math/vector.js';
import { CHROMIUM, launchChromium } from '../support/browsers.js';
import { available } from '../support/verdicts.js';
import { furthestFrom, sizeOf, wiresOf } from './curves.js';
import { bytesOf, load, realDrawings } from './files.js';

const PIXEL = 25.4 / 96;
/** Chromium walks along a path in single precision, and draws arcs as cubics. */
const AGREEMENT = 5e-4;

if (!available(CHROMIUM, 'Chromium', 'the check of SVG')) process.exit();
const browser = await launchChromium();
const page = await browser.newPage();

/** Points along every shape in millimetres from the drawing's origin, with y up, and how many pixels have ink. */
async function drawn(svg: string): Promise<{ points: Vec3[]; ink: number }> {
  await page.setContent(`<body style="margin:0">${svg.replace(/<\?xml.*?>/, '')}`);
  const { pixels, ink } = await page.evaluate(async (source) => {
    const origin = document.querySelector('svg')?.getScreenCTM() as DOMMatrix;
    const pixels = [
      ...document.querySelectorAll<SVGGeometryElement>('path, rect, circle, ellipse, polygon, line'),
    ].flatMap((shape) =>
      Array.from({ length: 41 }, (_, i) => {
        const { x, y } = shape
          .getPointAtLength((shape.getTotalLength() * i) / 40)
          .matrixTransform(shape.getScreenCTM() as DOMMatrix);
        return [x - origin.e, origin.f - y];
      }),
    );
    const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(source)}` });
    await image.decode();
    const canvas = new OffscreenCanvas(400, 400).getContext('2d') as OffscreenCanvasRenderingContext2D;
    canvas.drawImage(image, 0, 0, 400, 400);
    return {
      pixels,
      ink: canvas.getImageData(0, 0, 400, 400).data.filter((value, at) => at % 4 === 3 && value > 0).length,
    };
  }, svg);
  return { points: pixels.map(([x, y]) => [PIXEL * x, PIXEL * y, 0]), ink };
}

try {
  const fixture = 'fixtures/formats/shapes.svg';
  const paths = [
    fixture,
    ...realDrawings('the check of SVG on real drawings').filter((path) => /r2013|solidworks|27b|squircle/.test(path)),
  ];
  for (const path of paths) {
    const model = await load(path);
    const ours = String(await bytesOf(model, 'svg'));
    for (const svg of path === fixture ? [ours, readFileSync(path, 'utf8')] : [ours]) {
      const { points, ink } = await drawn(svg);
      const inUnit = points.map(([x, y]): Vec3 => [x / model.unit.millimetres, y / model.unit.millimetres, 0]);
      const gap = furthestFrom(wiresOf(model), inUnit) / sizeOf(inUnit);
      assert.ok(ink > 500 && gap < AGREEMENT, `${path}: ${ink} pixels of ink, ${gap} of its size off`);
    }
  }
  console.log(`Chromium draws ${paths.length} SVG files of ours on their curves, at true scale`);
} finally {
  await browser.close();
}
