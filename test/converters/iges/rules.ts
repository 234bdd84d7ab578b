// Rules of IGES 5.3, checked on a file's text. It shares no code with the reader or the writer.

/** A record's parameters. Hollerith strings stay whole. */
function parametersOf(text) {
  const values = [];
  for (let at = 0; text[at - 1] !== ';'; at++) {
    const string = /^ *(\d+)H/.exec(text.slice(at, at + 20));
    const end = string ? at + string[0].length + Number(string[1]) : at + text.slice(at).search(/[,;]/);
    if (!/[,;]/.test(text[end])) throw new Error(`no delimiter in ${text}`);
    values.push(string ? text.slice(at + string[0].length, end) : Number(text.slice(at, end).replace('D', 'E')));
    at = end;
  }
  return values;
}

const sectionOf = (text, letter) => text.split('\n').filter((line) => line[72] === letter);

export const globalOf = (text) =>
  parametersOf(
    sectionOf(text, 'G')
      .map((line) => line.slice(0, 72))
      .join(''),
  );

/** The entities by number. Their parameters `p` are numbered from one, as the standard numbers them. */
export function entitiesOf(text) {
  const [directory, data] = ['D', 'P'].map((letter) => sectionOf(text, letter));
  const entities = new Map();
  for (let at = 0; at < directory.length; at += 2) {
    const field = (n) => directory[at + Math.floor((n - 1) / 10)].substr(8 * ((n - 1) % 10), 8);
    const [type, first, matrix, colour, count, form] = [1, 2, 7, 13, 14, 15].map((n) => Number(field(n)));
    const lines = data.slice(first - 1, first - 1 + count);
    const [, dependence, , hierarchy] = field(9).replaceAll(' ', '0').match(/../g).map(Number);
    const p = parametersOf(lines.map((line) => line.slice(0, 64)).join(''));
    entities.set(at + 1, { number: at + 1, type, form, matrix, colour, dependence, hierarchy, lines, p });
  }
  return entities;
}

const listAt = (p, countAt, each = 1, first = countAt + 1) =>
  Array.from({ length: p[countAt] }, (_, i) => p.slice(first + each * i, first + each * (i + 1)));

const CURVES = [100, 102, 104, 110, 126];
const SURFACES = [120, 122, 128, 140, 190, 192, 194, 196, 198];
const SHOWN = [...CURVES, 116, 144, 186, 402, 408, 514];
const all = (pointers, types) => pointers.flat().map((pointer) => [pointer, types]);

/** By type, the pointers that an entity holds, each with the types that it may lead to. */
const POINTERS = {
  102: (p) => all(listAt(p, 1), CURVES),
  120: (p) => [...all([p[1]], [110]), ...all([p[2]], CURVES)],
  122: (p) => all([p[1]], CURVES),
  140: (p) => all([p[5]], SURFACES),
  142: (p) => [...all([p[2]], SURFACES), ...all([p[3], p[4]], CURVES)],
  144: (p) => [...all([p[1]], SURFACES), ...all([p[2] ? p[4] : [], ...listAt(p, 3, 1, 5)], [142])],
  186: (p) => all([p[1], ...listAt(p, 3, 2).map(([shell]) => shell)], [514]),
  308: (p) => all(listAt(p, 3), SHOWN),
  402: (p) => all(listAt(p, 1), SHOWN),
  408: (p) => all([p[1]], [308]),
  504: (p) =>
    listAt(p, 1, 5).flatMap(([curve, start, , end]) => [...all([curve], CURVES), ...all([start, end], [502])]),
  508: (p) => listAt(p, 1, 5).map(([isVertex, list]) => [list, [isVertex ? 502 : 504]]),
  510: (p) => [...all([p[1]], SURFACES), ...all(listAt(p, 2, 1, 4), [508])],
  514: (p) =>
    all(
      listAt(p, 1, 2).map(([face]) => face),
      [510],
    ),
};

function* layoutFaults(text) {
  if (!/^([ -~]{72}[SGDPT][ \d]{7}\n)+$/.test(text)) yield 'a line is not 80 printable columns';
  const counts = [...'SGDP'].map((letter) => {
    const lines = sectionOf(text, letter);
    return lines.every((line, i) => Number(line.slice(73)) === i + 1) ? `${letter} *0*${lines.length}` : 'misnumbered';
  });
  if (!new RegExp(`^${counts.join('')} `).test(sectionOf(text, 'T')[0])) yield 'the lines are miscounted';
}

/** A loop's uses of edges, each with its first and last vertex. */
const usesOf = (loop, entities) =>
  listAt(loop.p, 1, 5)
    .filter(([isVertex]) => !isVertex)
    .map(([, list, index, forward]) => {
      const [, , start, , end] = listAt(entities.get(list).p, 1, 5)[index - 1];
      return { edge: `${list} ${index}`, forward, from: forward ? start : end, to: forward ? end : start };
    });

function* shellFaults({ p, form }, entities) {
  const uses = listAt(p, 1, 2).flatMap(([face, agrees]) =>
    listAt(entities.get(face).p, 2, 1, 4)
      .flatMap(([loop]) => usesOf(entities.get(loop), entities))
      .map(({ edge, forward }) => ({ face, edge, way: forward === agrees })),
  );
  const others = (use) => uses.filter((other) => other !== use && other.edge === use.edge);
  if (uses.some((use) => others(use).some(({ way }) => way === use.way))) yield 'an edge is used twice the same way';
  if (uses.every((use) => others(use).length === 1) !== (form === 1)) yield 'its form belies its edges';
  const reached = new Set([p[2]]);
  for (const face of reached)
    for (const other of uses.filter((use) => use.face === face).flatMap(others)) reached.add(other.face);
  if (reached.size < p[1]) yield 'it is not connected';
}

function* entityFaults(entity, entities) {
  const { number, type, p, lines, hierarchy, colour, matrix } = entity;
  if (p[0] !== type || lines.some((line) => Number(line.slice(64, 72)) !== number)) yield "it has another's lines";
  const pointers = POINTERS[type]?.(p) ?? [];
  const definitions = [...all(matrix ? [matrix] : [], [124]), ...all(colour < 0 ? [-colour] : [], [314])];
  if ([...pointers, ...definitions].some(([pointer, types]) => !types.includes(entities.get(pointer)?.type)))
    return yield 'a pointer leads astray';
  const children = pointers.map(([pointer]) => entities.get(pointer));
  if (type !== 408 && children.some(({ dependence }) => !(dependence & (type === 402 ? 2 : 1))))
    yield 'a child does not say that it is one (§2.2.4.4.9.2)';
  if (
    type !== 402 &&
    type !== 408 &&
    hierarchy === 0 &&
    children.some((child) => child.colour && child.colour !== colour)
  )
    yield "it overrides a child's colour (§2.2.4.4.9.4)";
  if (type === 504 && hierarchy !== 1) yield 'it does not defer (§4.144.1)';
  if (type === 514) yield* shellFaults(entity, entities);
  if (type === 508) {
    const uses = usesOf(entity, entities);
    if (uses.some(({ from }, i) => from !== uses.at(i - 1).to)) yield 'it does not close';
  }
  if (type === 308) {
    const grouped = children.filter((child) => child.type === 402).flatMap((group) => listAt(group.p, 1).flat());
    if (grouped.some((member) => !children.includes(entities.get(member)))) yield "it does not list a group's members";
  }
}

/** Each rule that the file breaks. */
export function faultsOf(text) {
  const entities = entitiesOf(text);
  const named = (entity) => [...entityFaults(entity, entities)].map((fault) => `${entity.type}: ${fault}`);
  return [...layoutFaults(text), ...[...entities.values()].flatMap(named)];
}
