import { NOTHING_CHOSEN, type Store } from '../state.js';
import { VIEWS } from './camera.js';
import type { Stage } from './stage.js';

/** What one press does: an angle in radians, a fraction of the view, and a factor. */
const STEP = { turn: Math.PI / 12, pan: 0.1, zoom: 1.25 };

const ARROWS: Readonly<Record<string, readonly [right: number, up: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Arrows turn the view, or pan it with Shift; + and − zoom; F fits; digits choose the standard views; Escape lets go. */
export function listenToKeys(store: Store, stage: Stage): void {
  addEventListener('keydown', (event) => {
    const { key, target, shiftKey } = event;
    const typing = target instanceof HTMLInputElement && target.type !== 'checkbox';
    if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
    const view = /^\d$/.test(key) && !stage.flat && Object.values(VIEWS)[Number(key)];
    if (key in ARROWS) {
      const [right, up] = ARROWS[key];
      if (shiftKey || stage.flat) stage.orbit.pan(STEP.pan * right, STEP.pan * up);
      else stage.orbit.turn(STEP.turn * right, STEP.turn * up);
    } else if (key === '+' || key === '=') stage.orbit.magnify(STEP.zoom);
    else if (key === '-') stage.orbit.magnify(1 / STEP.zoom);
    else if (key.toLowerCase() === 'f') stage.fit();
    else if (key === 'Escape') store.set(NOTHING_CHOSEN);
    else if (view) stage.fit(view);
    else return;
    event.preventDefault();
  });
}
