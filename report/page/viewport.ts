import { Vector3 } from 'three';
import { formatLength } from '../../src/model/words.js';
import type { PageData } from '../page-data.js';
import { VIEWS } from './camera.js';
import { button, html, svg } from './dom.js';
import { legend } from './legend.js';
import type { Stage } from './stage.js';
import { type Store, scenesShown } from './state.js';

/** A press that moves further than this many pixels is a drag, and picks nothing. */
const CLICK = 4;

/** The canvas, and all that floats over it. */
export function viewport(data: PageData, store: Store, stage: Stage): HTMLElement {
  const { canvas } = stage;
  let pressed = { x: 0, y: 0 };
  canvas.addEventListener('pointerdown', ({ x, y }) => {
    pressed = { x, y };
  });
  canvas.addEventListener('click', ({ x, y, offsetX, offsetY }) => {
    if (Math.hypot(x - pressed.x, y - pressed.y) <= CLICK) store.set({ selection: stage.pick(offsetX, offsetY) });
  });
  addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
    if (key === 'Escape') store.set({ selection: undefined });
    if (key === 'f' && !ctrlKey && !metaKey) stage.fit();
  });
  const views = Object.entries(VIEWS).map(([name, direction]) =>
    button(name, `${name} view`, () => stage.fit(direction)),
  );
  const floating = [...data.scenes.map((_, number) => worstMark(data, number, store, stage)), triad(stage)];
  stage.onDrawn = (): void => {
    for (const { follow } of floating) follow();
    document.body.dataset.frames = String(Number(document.body.dataset.frames ?? 0) + 1);
  };
  return html(
    'div',
    { class: 'viewport' },
    canvas,
    data.scenes.length > 1 && captions(data, store),
    ...floating.map(({ element }) => element),
    html(
      'div',
      { class: 'views segments' },
      button('Fit', 'Fit the model in the view (F)', () => stage.fit()),
      ...views,
    ),
    legend(data, store, stage.scales),
  );
}

function captions({ scenes }: PageData, store: Store): HTMLElement {
  const element = html('div', { class: 'captions' });
  store.watch((state) => {
    const caption = (number: number): HTMLElement =>
      html('div', {}, html('b', {}, number ? 'Before' : 'After'), ` ${scenes[number].name}`);
    element.replaceChildren(...scenesShown(state).map(caption));
  });
  return element;
}

interface Floating {
  readonly element: Element;
  /** Moves it with the camera. */
  readonly follow: () => void;
}

/** Of two scenes, the lesser peak is marked only if it is this share of the greater. */
const NOTABLE = 0.5;

function worstMark(data: PageData, number: number, store: Store, stage: Stage): Floating {
  const { worst } = data.scenes[number];
  const element = button(
    '',
    'The largest distance. Click to move closer.',
    () => worst && stage.orbit.approach(worst.point, 3),
  );
  element.className = 'worst';
  element.append(html('span', {}, formatLength(worst?.distance ?? 0)));
  const notable = worst && worst.distance >= NOTABLE * (stage.scales.deviation?.limit ?? 0);
  const follow = (): void => {
    const at = notable && store.state.mode === 'deviation' ? stage.locate(number, worst.point) : undefined;
    element.hidden = !at;
    if (at) element.style.translate = `${at.x}px ${at.y}px`;
  };
  return { element, follow };
}

const AXES = { x: '#d6453d', y: '#2f9e57', z: '#2b6fe0' };

function triad(stage: Stage): Floating {
  const element = svg('svg', { class: 'triad', viewBox: '-40 -40 80 80', 'aria-hidden': 'true' });
  const follow = (): void => {
    const arms = Object.entries(AXES).flatMap(([name, colour], i) => {
      const { x, y } = new Vector3().setComponent(i, 1).transformDirection(stage.orbit.camera.matrixWorldInverse);
      const label = svg('text', { x: 33 * x, y: 4 - 33 * y, fill: colour }, name);
      return Math.hypot(x, y) < 0.1 ? [] : [svg('line', { x2: 24 * x, y2: -24 * y, stroke: colour }), label];
    });
    element.replaceChildren(...arms);
  };
  return { element, follow };
}
