// What points findings out in the view: dots, boxes and bold edges.
import type { Box } from '../../../src/math/box.js';
import { packPoints, subtract, type Vec3 } from '../../../src/math/vector.js';
import type { Colour } from '../../../src/model/model.js';
import { GRADES } from '../../page-data.js';
import { GRADE_LOOKS, PICKED } from '../scales.js';
import type { State } from '../state.js';
import type { Figure } from './figure.js';
import { type Drawn, dots, lines, paint, placeAt } from './primitives.js';

const MARK: Colour = [0.8, 0.1, 0.6];
/** In pixels. */
const WIDTH = { dot: 11, box: 1.5, edge: 5 };
/** How strongly a mark shows through what is in front of it. */
const THROUGH = 0.28;

/** Two copies: one in full where it is in sight, and a faint one that shows through the model. */
function seenThrough(draw: () => Drawn, colour: Colour): Drawn[] {
  const [plain, faint] = [draw(), draw()].map((drawn) => paint(drawn, () => colour));
  Object.assign(faint.material, { transparent: true, depthTest: false, depthWrite: false });
  faint.material.uniforms.opacity.value = THROUGH;
  return [plain, faint];
}

/** The findings of the open lists, and in the continuity mode the gaps and the picked edge. */
export function marksOf(scene: number, figures: readonly Figure[], state: State): Drawn[] {
  const lists = [...state.listed];
  const boxes = lists.flatMap(({ findings }) => findings.flatMap(({ box }) => box ?? []));
  // The deviation's own map shows where its findings are.
  const points = lists
    .flatMap(({ findings, mode }) => (mode === 'deviation' ? [] : findings))
    .flatMap((finding) => (finding.scene === scene && !finding.attached ? [finding.point] : []));
  const edged = state.mode === 'continuity' ? figures.filter(({ node }) => !state.hidden.has(node)) : [];
  return [
    ...drawAt(boxes.flatMap(edgesOfBox), (ends) => lines(ends, WIDTH.box)),
    ...drawAt(points, (positions) => dots(positions, WIDTH.dot)),
    ...edged.flatMap((figure) => boldEdges(figure, state)),
  ];
}

/** Coordinates are taken from the first point, to suit single precision. */
function drawAt(points: readonly Vec3[], draw: (positions: Float32Array) => Drawn): Drawn[] {
  if (points.length === 0) return [];
  const positions = Float32Array.from(packPoints(points.map((point) => subtract(point, points[0]))));
  const drawn = seenThrough(() => draw(positions), MARK);
  for (const { position } of drawn) position.set(...points[0]);
  return drawn;
}

/** The two ends of each of the twelve. */
function edgesOfBox({ min, max }: Box): Vec3[] {
  const corner = (bits: number): Vec3 => [
    (bits & 1 ? max : min)[0],
    (bits & 2 ? max : min)[1],
    (bits & 4 ? max : min)[2],
  ];
  return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) =>
    [1, 2, 4].flatMap((axis) => (bits & axis ? [] : [corner(bits), corner(bits | axis)])),
  );
}

function boldEdges({ shape: { edges }, node, group }: Figure, { selection }: State): Drawn[] {
  if (!edges) return [];
  const picked = selection?.kind === 'edge' && selection.node === node ? selection.edge : undefined;
  const draw = (isWanted: (edge: number) => boolean, colour: Colour): Drawn[] => {
    const ends = edges.chords.filter((_, i) => isWanted(edges.numbers[Math.floor(i / 6)]));
    return ends.length > 0 ? seenThrough(() => lines(ends, WIDTH.edge), colour) : [];
  };
  return [
    ...draw((edge) => edge !== picked && GRADES[edges.figures[4 * edge]] === 'gap', GRADE_LOOKS.gap.colour),
    ...draw((edge) => edge === picked, PICKED),
  ].map((drawn) => placeAt(drawn, group.matrix));
}
