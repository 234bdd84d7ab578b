import {
  Box3,
  ColorManagement,
  Group,
  type Intersection,
  LinearSRGBColorSpace,
  type Mesh,
  type Object3D,
  Raycaster,
  Scene,
  Vector2,
  Vector3,
  WebGLRenderer,
} from 'three';
import type { Vec3 } from '../../src/math/vector.js';
import type { PageData } from '../page-data.js';
import { Orbit, VIEWS } from './camera.js';
import { Figure } from './figure.js';
import { drawFit, overlayOf } from './overlays.js';
import { type Scale, scalesOf } from './scales.js';
import { type Mode, type Selection, type Store, scenesShown } from './state.js';

/** About how many points of each figure decide what fits the view. */
const FITTED_POINTS = 2000;
/** How near, in pixels, a click must come to a line or a point. */
const REACH = 6;
/** A model thinner than this share of its size is a drawing, and is first seen face on. */
const FLAT = 1e-6;

/** The 3D view: one pane for each scene that is shown, all through the same camera. */
export class Stage {
  readonly canvas: HTMLCanvasElement;
  readonly scales: Partial<Record<Mode, Scale>>;
  readonly orbit: Orbit;
  /** Called after each frame. */
  onDrawn: () => void = () => {};
  readonly #store: Store;
  readonly #renderer = new WebGLRenderer({ antialias: true, alpha: true });
  readonly #panes: { readonly scene: Scene; readonly figures: readonly Figure[]; overlay: Group }[];
  readonly #fit?: Object3D;
  readonly #size: number;
  readonly #firstView: Vec3;
  #due = false;

  constructor(data: PageData, store: Store) {
    // Files state colours as a screen shows them, and they are passed through as they are.
    ColorManagement.enabled = false;
    this.#renderer.outputColorSpace = LinearSRGBColorSpace;
    this.#store = store;
    this.canvas = this.#renderer.domElement;
    this.#panes = data.scenes.map(({ tree, shapes }, number) => {
      const nodes = tree.filter((node): node is Selection['node'] => node.placed !== undefined);
      const figures = nodes.map((node) => new Figure(number, node, shapes[node.placed.shape]));
      const scene = new Scene();
      for (const { group } of figures) scene.add(group);
      return { scene, figures, overlay: new Group() };
    });
    const sides = new Box3()
      .setFromPoints(pointsOf(this.#panes.flatMap(({ figures }) => figures)))
      .getSize(new Vector3());
    this.#size = sides.length() || 1;
    this.#firstView =
      [VIEWS.Top, VIEWS.Front, VIEWS.Right].find((_, i) => sides.getComponent(2 - i) < FLAT * this.#size) ?? VIEWS.Iso;
    this.scales = scalesOf(data, this.#size);
    this.orbit = new Orbit(this.canvas, this.#size, () => this.redraw());
    this.#fit = data.fit && drawFit(data.fit, this.scales.deviation as Scale);
    if (this.#fit) this.#panes[0].scene.add(this.#fit);
  }

  /** Call it once the canvas is in the document. */
  start(): void {
    let panes = scenesShown(this.#store.state).length;
    this.#store.watch((state) => {
      const scale = state.mode === 'deviation' && this.#fit ? undefined : this.scales[state.mode];
      for (const pane of this.#panes) {
        for (const figure of pane.figures) figure.update(state, scale);
        for (const { geometry, material } of pane.overlay.children as Mesh[])
          for (const used of [geometry, material].flat()) used.dispose();
        pane.scene.remove(pane.overlay);
        pane.overlay = overlayOf(pane.figures, state, this.#size);
        pane.scene.add(pane.overlay);
      }
      if (this.#fit) this.#fit.visible = state.points;
      if (panes !== scenesShown(state).length) this.fit();
      panes = scenesShown(state).length;
      this.redraw();
    });
    this.fit(this.#firstView);
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
  }

  fit(direction?: Vec3): void {
    const { state } = this.#store;
    const figures = scenesShown(state).flatMap((number) => this.#panes[number].figures);
    const shown = figures.filter(({ node }) => !state.hidden.has(node));
    this.#measurePane();
    this.orbit.fit(pointsOf(shown.length > 0 ? shown : figures), direction);
    this.redraw();
  }

  redraw(): void {
    if (this.#due) return;
    this.#due = true;
    requestAnimationFrame(() => {
      this.#due = false;
      this.#draw();
      this.onDrawn();
    });
  }

  #measurePane(): { width: number; height: number } {
    const panes = scenesShown(this.#store.state).length;
    const [width, height] = [Math.max(this.canvas.clientWidth / panes, 1), Math.max(this.canvas.clientHeight, 1)];
    this.orbit.resize(width, height, panes);
    return { width, height };
  }

  #draw(): void {
    const renderer = this.#renderer;
    const { width, height } = this.#measurePane();
    const shown = scenesShown(this.#store.state);
    const size = new Vector2(width * shown.length, height);
    if (!renderer.getSize(new Vector2()).equals(size) || renderer.getPixelRatio() !== devicePixelRatio) {
      renderer.setDrawingBufferSize(size.x, size.y, devicePixelRatio);
    }
    renderer.setScissorTest(true);
    for (const [place, number] of shown.entries()) {
      renderer.setViewport(place * width, 0, width, height);
      renderer.setScissor(place * width, 0, width, height);
      renderer.render(this.#panes[number].scene, this.orbit.camera);
    }
  }

  /** Where on the canvas a point of the scene is, in pixels, if it is in view. */
  locate(scene: number, point: Vec3): { x: number; y: number } | undefined {
    const place = scenesShown(this.#store.state).indexOf(scene);
    const { width, height } = this.#measurePane();
    const { x, y } = new Vector3(...point).project(this.orbit.camera);
    if (place < 0 || Math.abs(x) > 1 || Math.abs(y) > 1) return undefined;
    return { x: (place + (1 + x) / 2) * width, y: ((1 - y) / 2) * height };
  }

  /** What is under a pixel of the canvas. */
  pick(x: number, y: number): Selection | undefined {
    const { state } = this.#store;
    const { camera } = this.orbit;
    const { width, height } = this.#measurePane();
    const reach = (REACH * 2 * camera.top) / camera.zoom / height;
    const ray = new Raycaster();
    Object.assign(ray.params, { Line2: { threshold: 2 * REACH }, Points: { threshold: reach } });
    ray.setFromCamera(new Vector2((2 * (x % width)) / width - 1, 1 - (2 * y) / height), camera);
    const figures = this.#panes[scenesShown(state)[Math.floor(x / width)]]?.figures ?? [];
    const hits = figures.flatMap((figure) => {
      const targets = state.mode === 'continuity' && figure.edges ? [figure.body, figure.edges] : [figure.body];
      const [hit] = figure.group.visible
        ? ray.intersectObjects(targets).sort((a, b) => depthOf(a, reach) - depthOf(b, reach))
        : [];
      return hit ? [{ figure, hit }] : [];
    });
    const [first] = hits.sort((a, b) => depthOf(a.hit, reach) - depthOf(b.hit, reach));
    return first?.figure.selectionAt(first.hit);
  }
}

/** A line that lies on a face wins over it. */
const depthOf = ({ distance, face }: Intersection, reach: number): number => distance - (face ? 0 : 4 * reach);

function pointsOf(figures: readonly Figure[]): Vector3[] {
  return figures.flatMap(({ shape: { positions }, group }) => {
    const stride = Math.ceil(positions.length / 3 / FITTED_POINTS);
    const count = Math.ceil(positions.length / 3 / stride) || 0;
    return Array.from({ length: count }, (_, i) =>
      new Vector3().fromArray(positions, 3 * i * stride).applyMatrix4(group.matrix),
    );
  });
}
