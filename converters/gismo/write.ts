import type { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import type { Basis } from '../../src/nurbs/basis.js';
import { isSurface, type Nurbs } from '../../src/nurbs/nurbs.js';
import type { Sink, WriteOptions } from '../shared/format.js';
import { ALL_BUT_NAMES, noteLeftOut, noteLosses } from '../shared/losses.js';
import { netWithUFastest, rowsOf } from '../shared/splines/nets.js';
import { curvesOf, noteUntrimmed, patchesOf } from '../shared/splines/patches.js';
import { XmlWriter } from '../shared/text/xml-writer.js';
import { Allowance, flatBodies, inAgreedUnit } from '../shared/writing.js';
import { topologyOf } from './interfaces.js';

const TITLE = 'G+Smo XML';

export function writeGismo(source: Model, sink: Sink, options: WriteOptions, log: Log): void {
  const model = inAgreedUnit(source, options);
  const allowance = new Allowance(model, options, log);
  const splines = [...flatBodies(model, log, options)].flatMap((body): Nurbs[] => {
    if (body.kind === 'wire') return curvesOf(body, allowance).map(({ curve }) => curve);
    if ('positions' in body) noteLeftOut(body, TITLE, log);
    return patchesOf(body, allowance, log).map(({ surface, loops }) => {
      if (loops.length > 0) noteUntrimmed(TITLE, log);
      return surface;
    });
  });
  const surfaces = splines.filter(isSurface);
  // A flat domain must have two coordinates, or G+Smo takes it for a shell in space.
  const dimension = splines.every(({ controlPoints }) => controlPoints.every((value, at) => at % 3 < 2 || value === 0))
    ? 2
    : 3;
  const out = new XmlWriter(sink);
  out.element('xml', { comment: `unit: ${model.unit.name}` }, () => {
    for (const [id, spline] of [...surfaces, ...splines.filter((each) => !isSurface(each))].entries())
      writeGeometry(out, spline, id, dimension);
    if (surfaces.length === 0) return;
    const { interfaces, boundary } = topologyOf(surfaces, model.accuracy);
    out.element('MultiPatch', { parDim: 2, id: splines.length }, () => {
      out.element('patches', { type: 'id_range' }, `0 ${surfaces.length - 1}`);
      if (interfaces.length > 0) out.element('interfaces', {}, lines(interfaces));
      if (boundary.length > 0) out.element('boundary', {}, lines(boundary));
    });
  });
  allowance.report();
  noteLosses(model, TITLE, ['names', ...ALL_BUT_NAMES], log);
}

const lines = (rows: readonly (readonly number[])[]): string => rows.map((row) => row.join(' ')).join('\n');

function writeGeometry(out: XmlWriter, spline: Nurbs, id: number, dimension: number): void {
  const { controlPoints, weights } = isSurface(spline) ? netWithUFastest(spline) : spline;
  const typed = (name: string): string => (isSurface(spline) ? `Tensor${name}2` : name);
  const univariate = ({ degree, knots }: Basis, index?: number): void =>
    out.element('Basis', { type: 'BSplineBasis', index }, () => out.element('KnotVector', { degree }, knots.join(' ')));
  const polynomial = (): void => {
    if (!isSurface(spline)) univariate(spline);
    else out.element('Basis', { type: typed('BSplineBasis') }, () => [spline.u, spline.v].forEach(univariate));
  };
  const rational = (): void => {
    polynomial();
    out.element('weights', {}, weights?.join(' '));
  };
  out.element('Geometry', { type: typed(weights ? 'Nurbs' : 'BSpline'), id }, () => {
    if (weights) out.element('Basis', { type: typed('NurbsBasis') }, rational);
    else polynomial();
    out.element('coefs', { geoDim: dimension }, lines(rowsOf(controlPoints, dimension)));
  });
}
