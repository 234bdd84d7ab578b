import { isPointCurve } from '../../src/construct/built.js';
import { networkSurface } from '../../src/construct/network.js';
import { type Construct, constructionOf } from './construction.js';
import { noteIgnored, splineOf } from './input-curves.js';

/** Curves of a network meet end to end at its corners, so they are taken as the files have them, and never joined. */
export const buildNetwork: Construct<unknown> = (geometry, options, log) => {
  const curves = geometry.inputCurves.map((inputCurve) => splineOf(inputCurve, geometry));
  const built = networkSurface(curves, {
    tolerance: geometry.allowance,
    names: geometry.inputCurves.map(({ name }) => name),
  });
  const points = curves.filter(isPointCurve).length;
  if (points > 0) noteIgnored(points, log);
  if (built.trimmed > 0) {
    const message = 'a curve runs on past the outermost crossing, where the surface ends';
    log.note({ level: 'warning', code: 'curve-overhangs', message, count: built.trimmed });
  }
  return constructionOf([built], geometry.inputCurves, geometry, options);
};
