import { Vector3 } from 'three';
import { NOISE } from '../../figures.js';
import type { Finding, PageData } from '../../page-data.js';
import { button, html, svg } from '../dom.js';
import { legend } from '../panels/legend.js';
import { type Store, scenesShown } from '../state.js';
import { VIEWS } from './camera.js';
import { listenToKeys } from './keys.js';
import type { Stage } from './stage.js';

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
    if (Math.hypot(x - pressed.x, y - pressed.y) <= CLICK) stage.pick(offsetX, offsetY);
  });
  listenToKeys(store, stage);
  const views = Object.entries(VIEWS).map(([name, direction], key) =>
    button(name, `${name} view (${key})`, () => stage.fit(direction)),
  );
  const floating = [...data.scenes.map((_, number) => ring(data, number, store, stage)), triad(stage)];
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
      ...(stage.flat ? [] : views),
    ),
    legend(data, store, stage.scales),
  );
}

function captions({ scenes }: PageData, store: Store): HTMLElement {
  const element = html('div', { class: 'captions' });
  store.watch((state) => {
    const caption = (number: number): HTMLElement =>
      html('div', {}, html('span', {}, html('b', {}, number ? 'Before' : 'After'), ` ${scenes[number].name}`));
    element.replaceChildren(...scenesShown(state).map(caption));
  });
  return element;
}

interface Floating {
  readonly element: Element;
  /** Moves it with the camera. */
  readonly follow: () => void;
}

/** Of two scenes, the lesser peak is ringed only if it is this fraction of the greater. */
const NOTABLE = 0.5;
/** A ray through a large model is too slow for each frame, so it is cast once the camera has rested this long. */
const REST_MILLISECONDS = 60;

/** A ring nearer the top than this many pixels has its label below it. */
const LABEL_ROOM = 60;

/** Rings the finding in focus, or else the scene's largest distance. It is dashed while it is behind a face. */
function ring({ scenes, deviation = 0 }: PageData, scene: number, store: Store, stage: Stage): Floating {
  const { worst } = scenes[scene];
  const notable = worst && worst.distance > Math.max(NOTABLE * deviation, NOISE) ? worst : undefined;
  const ringed = (): Finding | undefined =>
    store.state.focus ?? (store.state.mode === 'deviation' ? notable : undefined);
  const element = button('', 'Go there', () => stage.flyTo(ringed() as Finding));
  const label = element.appendChild(html('span'));
  element.className = 'ring';
  let timer: ReturnType<typeof setTimeout> | undefined;
  const follow = (): void => {
    const finding = ringed();
    const at = finding && !finding.drawing && stage.locate(scene, finding.point);
    clearTimeout(timer);
    element.hidden = !at;
    if (!at) return;
    element.style.translate = `${at.x}px ${at.y}px`;
    element.classList.toggle('high', at.y < LABEL_ROOM);
    label.textContent = finding.label;
    timer = setTimeout(() => {
      element.dataset.sight = stage.hides(scene, finding.point) ? 'blocked' : 'clear';
    }, REST_MILLISECONDS);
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
