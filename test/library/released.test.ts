// Every line of the released API still holds: a program that was written against it keeps working.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describing } from '../../scripts/api/describe.js';
import { grammar } from '../../scripts/api/grammar.js';

const RELEASED = 'test/library/released';
const read = (name) => readFileSync(`${RELEASED}/${name}`, 'utf8').trim();

/**
 * Where the schema `now` fails a program that knows the schema `then`. What a program gives may gain optional fields and
 * further values. What it gets may gain any field, and new codes and kinds of a kind that it knows.
 */
function breaks(schemas, then, now, way, path, seen = new Set()) {
  const key = `${then} ${now} ${way}`;
  if (seen.has(key)) return [];
  const inner = (a, b, step, own = seen) => breaks(schemas, a, b, way, path + step, own);
  seen.add(key);
  const [old, current] = [schemas[then], schemas[now]];
  const membersOf = (id) => (schemas[id].is === 'union' ? schemas[id].of : [id]);
  if (old.is === 'union' || current.is === 'union') {
    const kindOf = (id) => schemas[schemas[id].fields?.find(([name]) => name === 'kind')?.[1]]?.value;
    return membersOf(then).flatMap((member) => {
      const rivals = membersOf(now).filter((id) => kindOf(id) === kindOf(member));
      const tries = rivals.map((id) => inner(member, id, '', rivals.length > 1 ? new Set(seen) : seen));
      return tries.some((faults) => faults.length === 0) ? [] : (tries[0] ?? [`${path} lost a kind`]);
    });
  }
  if (old.is === 'literal')
    return current.value === old.value || current.is === typeof old.value ? [] : [`${path} lost ${old.value}`];
  if (way === 'given' && current.is === 'anything') return [];
  if (old.is === 'point' && current.items?.length === 3) return [];
  if (old.is !== current.is || (old.is === 'instance' && old.of !== current.of)) return [`${path} has another type`];
  if (old.is === 'list' || old.is === 'record') return inner(old.of, current.of, '[]');
  const [before, after] = [old, current].map(
    ({ fields, items }) => fields ?? items?.map(([, ...rest], i) => [i, ...rest]) ?? [],
  );
  return slotBreaks(before, after, way, path, inner);
}

function slotBreaks(before, after, way, path, inner) {
  const added = after.filter(([name, , optional]) => !optional && !before.some(([old]) => old === name));
  return [
    ...(way === 'given' ? added.map(([name]) => `${path}.${name} is new and required`) : []),
    ...before.flatMap(([name, id, optional]) => {
      const [, current, nowOptional] = after.find(([each]) => each === name) ?? [];
      if (current === undefined) return [`${path}.${name} is gone`];
      if (way === 'given' && optional && !nowOptional) return [`${path}.${name} has become required`];
      if (way === 'got' && !optional && nowOptional) return [`${path}.${name} may now be absent`];
      return inner(id, current, `.${name}`);
    }),
  ];
}

function breaksOfExport(describer, then, now) {
  const { name } = then;
  if (!now || (then.isValue && !now.isValue)) return [`${name} is gone`];
  const compare = (a, b, way, path) => breaks(describer.schemas, describer.idOf(a), describer.idOf(b), way, path);
  if (!then.call) {
    const [before, after] = [then, now].map(({ type }) => type());
    const lost = describer.fieldsOf(before).filter(([key]) => then.isValue && !after.getProperty(key));
    return [...lost.map(([key]) => `${name}.${key} is gone`), ...compare(before, after, 'got', name)];
  }
  const [before, after] = [then, now].map(({ call }) => describer.signatureOf(call));
  const numbered = ({ parameters }) => parameters.map(([, ...rest], i) => [`argument ${i + 1}`, ...rest]);
  const inner = (a, b, step) => breaks(describer.schemas, a, b, 'given', name + step);
  return [
    ...(before.async === after.async ? [] : [`${name} has changed whether it is asynchronous`]),
    ...slotBreaks(numbered(before), numbered(after), 'given', name, inner),
    ...compare(then.call.getReturnType(), now.call.getReturnType(), 'got', `${name}()`),
  ];
}

const files = [`${RELEASED}/index.d.ts`, `${RELEASED}/changes.d.ts`, 'index.ts'];
const found = describing(files, (describer) => {
  const byName = (file) => new Map(describer.exportsOf(file).map((each) => [each.name, each]));
  const [released, changes, current, portable] = [...files, 'portable.ts'].map(byName);
  const nodeOnly = read('node-only.txt').split('\n');
  const judge = (version) => breaksOfExport(describer, changes.get('before'), changes.get(version));
  return {
    count: released.size,
    breaks: [...released.values()].flatMap((then) =>
      breaksOfExport(describer, then, (nodeOnly.includes(then.name) ? current : portable).get(then.name)),
    ),
    widened: judge('widened'),
    narrowed: judge('narrowed'),
  };
});

test('every released export takes what it took, and gives what it gave', () => {
  expect(found.count).toBeGreaterThan(200);
  expect(found.breaks).toEqual([]);
});

test('the comparison tells a break from an addition', () => {
  expect(found.widened).toEqual([]);
  expect(found.narrowed).toEqual([
    'before.argument 2 is new and required',
    'before.argument 1.mode lost b',
    'before.argument 1.size has become required',
    'before().bound may now be absent',
    'before().count is gone',
  ]);
});

test('every released command takes its flags, with all their values', async () => {
  const parse = (commands) =>
    commands.flatMap((command) => {
      const [head, ...flags] = command.split('\n    ');
      const name = head.replace(/ <.*/, '');
      return flags.flatMap((line) => {
        const [, flag, takes, values = '', required] =
          /^(.*?--[\w-]+)( <.*>| \[.*\])?(?: ([\w|-]+))?( \(required\))?$/.exec(line);
        const spelt = `${name} ${flag}${takes ? ' VALUE' : ''}`;
        return [
          spelt,
          ...(values ? values.split('|').map((value) => `${spelt} ${value}`) : []),
          ...(required ? [`${spelt}!`] : []),
        ];
      });
    });
  const [then, now] = [read('commands.txt').split(/\n(?=\S)/), await grammar()].map(parse);
  const isOld = (line) => then.some((each) => each.startsWith(`${line.split(' -')[0]} -`));
  expect(then.filter((line) => !line.endsWith('!') && !now.includes(line))).toEqual([]);
  expect(now.filter((line) => line.endsWith('!') && isOld(line) && !then.includes(line))).toEqual([]);
});
