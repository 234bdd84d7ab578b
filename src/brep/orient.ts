import type { Solid } from '../model/model.js';
import { flipFace } from '../model/topology.js';
import { enclosedVolume } from './measure/measure.js';
import { closeUvLoops } from './trimming/uv-face.js';

/**
 * The solid with its voids facing in, or the same object if they do. Exporters disagree on
 * whether a void's faces are turned round before its shell is, so readers go by the volumes.
 */
export function orientShells(solid: Solid, accuracy: number): Solid {
  const shells = solid.shells.map((shell, i) =>
    i > 0 && enclosedVolume(closeUvLoops(shell.faces, accuracy)) > 0 ? { faces: shell.faces.map(flipFace) } : shell,
  );
  return shells.every((shell, i) => shell === solid.shells[i]) ? solid : { ...solid, shells };
}
