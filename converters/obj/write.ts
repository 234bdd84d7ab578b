import { unpackPoints } from '../../src/math/vector.js';
import { weld } from '../../src/mesh/indexed.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Attributes, Body, Mesh, Model } from '../../src/model/model.js';
import { domain } from '../../src/nurbs/basis.js';
import type { ControlNet, NurbsCurve } from '../../src/nurbs/nurbs.js';
import type { Sink, WriteOptions } from '../shared/format.js';
import { ALL_BUT_NAMES, faceEdgesOf, noteLosses, noteLossesOf } from '../shared/losses.js';
import { netWithUFastest } from '../shared/splines/nets.js';
import { curvesOf, type Patch, patchesOf } from '../shared/splines/patches.js';
import { TextWriter } from '../shared/text/text-writer.js';
import { Allowance, flatBodies, inAgreedUnit } from '../shared/writing.js';

export function writeObj(source: Model, sink: Sink, options: WriteOptions, log: Log): void {
  const model = inAgreedUnit(source, options);
  const allowance = new Allowance(model, options, log);
  const out = new ObjWriter(sink);
  out.line('# Loftsman, unit:', model.unit.name);
  for (const body of flatBodies(model, log, options)) writeBody(out, body, allowance, log);
  out.flush();
  allowance.report();
  noteLosses(model, 'OBJ', ALL_BUT_NAMES, log);
  noteLossesOf(faceEdgesOf(model), 'on the edges of faces, OBJ', ['names'], log);
}

/** A backslash would join the next line to this one. */
function legalName({ name = '' }: Attributes, log: Log): string {
  const legal = name.replace(/[\p{Cc}\u2028\u2029\\]/gu, '_');
  const message = 'OBJ cannot hold backslashes or control characters, so they were replaced in names';
  if (legal !== name) log.note({ level: 'warning', code: 'renamed', message, entity: legal });
  return legal.trim();
}

function writeBody(out: ObjWriter, body: Body, allowance: Allowance, log: Log): void {
  let named = legalName(body, log) || body.kind;
  out.line('o', named);
  /** A face or a curve with a name of its own is a group in the object. */
  const begin = (attributes: Attributes): void => {
    const name = legalName(attributes, log) || body.kind;
    if (name !== named) out.line('g', name);
    named = name;
  };
  if (body.kind === 'mesh') out.mesh(weld(body.positions, body.triangles));
  else if (body.kind === 'points') {
    out.line('p', out.vertices('v', { controlPoints: body.positions }).join(' '));
  } else if (body.kind === 'wire') {
    for (const { curve, attributes } of curvesOf(body, allowance)) {
      begin(attributes);
      out.curve(curve, 'v');
    }
  } else {
    for (const patch of patchesOf(body, allowance, log)) {
      begin(patch.attributes);
      out.surface(patch);
    }
    const message = 'faces were written as free-form surfaces, which most viewers do not show';
    log.note({ level: 'info', code: 'free-form', message, remedy: 'Pass --mesh for triangles.' });
  }
}

class ObjWriter {
  readonly #text: TextWriter;
  readonly #counts = { v: 0, vp: 0, curv2: 0 };

  constructor(sink: Sink) {
    this.#text = new TextWriter(sink);
  }

  line(...words: (string | number)[]): void {
    this.#text.write(`${words.join(' ')}\n`);
  }

  flush(): void {
    this.#text.flush();
  }

  /** Writes them, and gives their numbers. */
  vertices(keyword: 'v' | 'vp', { controlPoints, weights }: ControlNet): number[] {
    return unpackPoints(controlPoints).map((point, i) => {
      this.line(keyword, ...point.slice(0, keyword === 'v' ? 3 : 2), ...(weights ? [weights[i]] : []));
      return ++this.#counts[keyword];
    });
  }

  mesh({ positions, triangles }: Mesh): void {
    const numbers = this.vertices('v', { controlPoints: positions });
    for (let at = 0; at < triangles.length; at += 3)
      this.line('f', numbers[triangles[at]], numbers[triangles[at + 1]], numbers[triangles[at + 2]]);
  }

  curve(curve: NurbsCurve, space: 'v' | 'vp'): void {
    const numbers = this.vertices(space, curve).join(' ');
    this.#type(curve, curve.degree);
    this.line(space === 'v' ? `curv ${domain(curve).join(' ')}` : 'curv2', numbers);
    this.line('parm u', curve.knots.join(' '));
    this.line('end');
  }

  surface({ surface, loops }: Patch): void {
    const trims = loops.map((loop) =>
      loop.map((curve) => {
        this.curve(curve, 'vp');
        return `${domain(curve).join(' ')} ${++this.#counts.curv2}`;
      }),
    );
    const numbers = this.vertices('v', netWithUFastest(surface)).join(' ');
    this.#type(surface, surface.u.degree, surface.v.degree);
    this.line('surf', ...domain(surface.u), ...domain(surface.v), numbers);
    this.line('parm u', surface.u.knots.join(' '));
    this.line('parm v', surface.v.knots.join(' '));
    for (const [i, loop] of trims.entries()) this.line(i === 0 ? 'trim' : 'hole', loop.join(' '));
    this.line('end');
  }

  #type({ weights }: ControlNet, ...degrees: number[]): void {
    this.line(weights ? 'cstype rat bspline' : 'cstype bspline');
    this.line('deg', ...degrees);
  }
}
