import type { Box } from '../../math/box.js';
import { IDENTITY } from '../../math/transform.js';
import type { Log } from '../../model/diagnostics.js';
import type { Body, Model, Shell, Solid } from '../../model/model.js';
import { mapParts, once } from '../../model/rebuild.js';
import { flipFace, sheetOf } from '../../model/topology.js';
import { bodiesOf } from '../../model/walk.js';
import { extentOf } from '../measure/extent.js';
import { closeUvLoops } from '../trimming/uv-face.js';
import { type ClosedShell, groupShells, outwardShell } from './nest.js';
import { facesOver, isPlainOutside } from './plain-outside.js';

/**
 * The model with the shells of each solid ordered and turned as their geometry says, whatever the file said: the same
 * object if they were. Shells that lie apart become solids of their own. `turnedCode` reports a shell that was turned.
 */
export function nestSolids(model: Model, log: Log, turnedCode = 'shell-turned'): Model {
  const nested = once((body: Body): readonly Body[] =>
    body.kind === 'solid' && body.shells.length > 1 ? nestSolid(body, model.accuracy, log, turnedCode) : [body],
  );
  if (bodiesOf(model).every((body) => nested(body)[0] === body)) return model;
  return mapParts(model, (part) => ({ ...part, bodies: part.bodies.flatMap(nested) }));
}

function nestSolid(solid: Solid, accuracy: number, log: Log, turnedCode: string): Solid[] {
  const [first, ...rest] = solid.shells;
  const others = rest.map((shell) => [outwardShell(shell.faces, accuracy), shell] as const);
  const boxOf = ({ faces }: Shell): Box => extentOf(sheetOf(faces), closeUvLoops(faces, accuracy))(IDENTITY);
  const isPlain = isPlainOutside(first, rest);
  // Points of the other shells are classified by rays, which meet only some of the outside's faces.
  const outside = isPlain
    ? { faces: facesOver(first.faces, rest.map(boxOf)), volume: Infinity }
    : outwardShell(first.faces, accuracy);
  const given = new Map([[outside, first], ...others]);
  // Geometry says nothing of a shell that encloses nothing.
  if (![...given.keys()].every(({ volume }) => volume > 0)) return [solid];
  const repaired = (code: string, message: string): void =>
    log.note({ level: 'info', code, message, entity: solid.entity === undefined ? undefined : `#${solid.entity}` });
  const facing = (closed: ClosedShell, outwards: boolean): Shell => {
    const shell = given.get(closed) as Shell;
    if ((closed.faces === shell.faces || (isPlain && shell === first)) === outwards) return shell;
    repaired(turnedCode, 'a shell faced into its material, and was turned round');
    return { ...shell, faces: shell.faces.map(flipFace) };
  };
  const groups = groupShells([...given.keys()], accuracy, 'void');
  if (groups.length > 1) repaired('shells-nested', 'a solid with more than one outside became a solid for each');
  else if (given.get(groups[0][0]) !== solid.shells[0])
    repaired('shells-nested', 'a solid named a void as its outside, and its shells were put in order');
  const solids = groups.map((group) => ({ ...solid, shells: group.map((closed, i) => facing(closed, i === 0)) }));
  const isAsGiven = solids.length === 1 && solids[0].shells.every((shell, i) => shell === solid.shells[i]);
  return isAsGiven ? [solid] : solids;
}
