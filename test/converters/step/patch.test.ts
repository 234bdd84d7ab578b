import { expect, test } from 'vitest';
import { patchStep } from '../../../converters/step/patch.js';
import { Log } from '../../../src/model/diagnostics.js';
import { nurbsCurve } from '../../../src/nurbs/nurbs.js';
import { bytesOf, fileOf, read } from './files.js';

const spline = (name, points) => `<${name}=QUASI_UNIFORM_CURVE('${name}',1,(${points}),.POLYLINE_FORM.,.F.,.F.)>`;
const source = fileOf(
  `<TRIMMED_CURVE('',${spline('used', "[0,0,7],<shared=CARTESIAN_POINT('',(1.,0.,7.))>,[2,0,7]")},(2.),(0.),.F.,.PARAMETER.)>,@shared`,
  'inch',
  `<PCURVE('',<CYLINDRICAL_SURFACE('',@world,2.)>,<DEFINITIONAL_REPRESENTATION('',(${spline('flat', '[0,5],[1,5],[2,5]')}),$)>)>
   ${spline('spare', '[0,0,9],[1,0,9]')} <UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-3),@in,'','')>
   <DATUM( 'kept' , /* as it is */ 'ä' )>`,
).replaceAll('\n', '\r\n');

function patched(replace, accuracy, from = source) {
  const log = new Log();
  const file = patchStep(bytesOf(from), {}, log);
  let text = '';
  file.write(new Map(replace(file.splines)), accuracy, (chunk) => (text += new TextDecoder().decode(chunk)));
  return { ...file, text, log };
}

const straight = (...controlPoints) => nurbsCurve({ degree: 1, knots: [0, 0, 2, 2], controlPoints });

test('with nothing to replace, every byte stays and nothing is reported lost', () => {
  expect(patched(() => [])).toMatchObject({ text: source, log: { diagnostics: [] } });
});

test('every spline is listed, with what the model made of it', () => {
  const { splines, model } = patched(() => []);
  const [used, flat, spare] = splines;
  expect(used.uses.map((use) => use.spline)).toEqual([model.roots[0].bodies[0].edges[0].curve]);
  expect(flat.trims.on).toMatchObject({ surface: { kind: 'cylinder' }, parameters: { x: [Math.PI / 180, 0, 0] } });
  expect(spare).toMatchObject({ millimetres: 25.4, uses: [] });
});

test('only the replaced splines and the points that were theirs alone change', () => {
  const { text } = patched(([used, flat]) => [
    [used, straight([0, 0, 8], [2, 0, 8])],
    [flat, straight([0, 6, 0], [2, 6, 0])],
  ]);
  const lost = source.split('\r\n').filter((line) => !text.includes(`${line}\r\n`));
  expect(lost.map((line) => /\(([\d.,]+)\)\)|'\w+'/.exec(line)?.[0])).toEqual([
    '(0.,0.,7.))',
    '(2.,0.,7.))',
    "'used'",
    '(0.,5.))',
    '(1.,5.))',
    '(2.,5.))',
    "'flat'",
  ]);
  expect(text).toContain("CARTESIAN_POINT('',(2.,6.));");
  expect(text).not.toMatch(/[^\r]\n/);
  const [wire, point] = read(text).bodies;
  expect([wire.edges[0].start.point, [...point.positions]]).toEqual([
    [2, 0, 8],
    [1, 0, 7],
  ]);
});

const straightened = ([used]) => [[used, straight([0, 0, 8], [2, 0, 8])]];

test('a record that the file repeats changes once', () => {
  const twice = source.replace(/#\d+=(QUASI|UNCERT).*\r\n/g, '$&$&');
  expect(read(patched(straightened, 12.7, twice).text).bodies[0].edges[0].start.point).toEqual([2, 0, 8]);
});

test('a name keeps its bytes, whatever its code page', () => {
  const { text } = patched(
    straightened,
    undefined,
    Buffer.from(source.replace("'used'", "'\xd0\x91\\S\\D'"), 'latin1'),
  );
  expect(text).toContain("KNOTS('Б\\S\\D',");
});

test('the uncertainty is raised in its own unit, and never lowered', () => {
  expect(patched(() => [], 12.7).text).toBe(source.replace('1.E-3', '0.5'));
  expect(patched(() => [], 0.01).text).toBe(source);
});
