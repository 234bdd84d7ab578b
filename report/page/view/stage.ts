// The 3D view, drawn with three.js. Each placed shape is a figure; overlays and marks are made anew for each state.
import {
  Box3,
  ColorManagement,
  type Intersection,
  LinearSRGBColorSpace,
  Raycaster,
  Scene,
  Vector2,
  Vector3,
  WebGLRenderer,
} from 'three';
import type { Vec3 } from '../../../src/math/vector.js';
import { fitFinding } from '../../fit-points.js';
import type { Finding, PageData, TreeNode } from '../../page-data.js';
import { type Scale, scalesOf } from '../scales.js';
import { isLeaf, type Mode, NOTHING_CHOSEN, type State, type Store, scenesShown } from '../state.js';
import { Callout } from './callouts.js';
import { Orbit, VIEWS } from './camera.js';
import { Figure } from './figure.js';
import { marksOf } from './marks.js';
import { drawFit, overlayOf } from './overlays.js';
import type { Drawn } from './primitives.js';
import { faceOn, lineOfSight, obstaclesTo, outlineOf, placedOutline, surroundingsOf } from './sight.js';

/** How near, in pixels, a click must come to a line or a point. */
const REACH = 6;
/** A model thinner than this fraction of its size is flat, and is first seen face on. */
const FLAT = 1e-6;
/** As a fraction of the model's size, four times as far as its triangles may be from its faces. */
const CLEARANCE = 1e-3;
/** A close-up shows this fraction of the body that a finding lies on, and at least so many times the finding's reach. */
const CLOSE_UP = { body: 0.25, reach: 2.6 };

/** One pane for each scene that is shown, all through the same camera. */
export class Stage {
  readonly canvas: HTMLCanvasElement;
  readonly scales: Partial<Record<Mode, Scale>>;
  readonly orbit: Orbit;
  /** Whether the model is a drawing: curves and points in one plane, seen only face on. */
  readonly flat: boolean;
  /** Called after each frame. */
  onDrawn: () => void = () => {};
  readonly #data: PageData;
  readonly #store: Store;
  readonly #renderer = new WebGLRenderer({ antialias: true, alpha: true });
  readonly #panes: { readonly scene: Scene; readonly figures: readonly Figure[]; overlay: Drawn[] }[];
  readonly #callouts: readonly Callout[];
  readonly #fitDots?: Drawn;
  readonly #fitOutline: Vector3[];
  readonly #size: number;
  readonly #firstView: Vec3;
  #due = false;

  constructor(data: PageData, store: Store) {
    // Files state colours as a screen shows them, and they are passed through as they are.
    ColorManagement.enabled = false;
    this.#renderer.outputColorSpace = LinearSRGBColorSpace;
    this.#data = data;
    this.#store = store;
    this.canvas = this.#renderer.domElement;
    this.#panes = data.scenes.map(({ tree, shapes }, number) => {
      const figures = tree.filter(isLeaf).map((node) => new Figure(number, node, shapes[node.placed.shape]));
      const scene = new Scene();
      for (const { group } of figures) scene.add(group);
      return { scene, figures, overlay: [] };
    });
    this.#callouts = data.lists
      .flatMap(({ findings }) => findings)
      .flatMap((finding) => (finding.drawing ? new Callout(finding, finding.drawing, this.#panes[0].figures) : []));
    for (const { group } of this.#callouts) this.#panes[0].scene.add(group);
    const { fit } = data;
    this.#fitOutline = fit ? outlineOf(fit.positions).map((point) => new Vector3(...fit.origin).add(point)) : [];
    const figures = this.#panes.flatMap((pane) => pane.figures);
    const sides = new Box3()
      .setFromPoints([...figures.flatMap(placedOutline), ...this.#fitOutline])
      .getSize(new Vector3());
    this.#size = sides.length() || 1;
    const plan = [VIEWS.Top, VIEWS.Front, VIEWS.Right].find((_, i) => sides.getComponent(2 - i) < FLAT * this.#size);
    this.#firstView = plan ?? VIEWS.Iso;
    this.flat = plan !== undefined && figures.every(({ shape }) => !shape.surface);
    this.scales = scalesOf(data, this.#size);
    this.orbit = new Orbit(this.canvas, this.#size, this.flat, () => this.#redraw());
    this.#fitDots = fit && drawFit(fit, this.scales.deviation as Scale);
    if (this.#fitDots) this.#panes[0].scene.add(this.#fitDots);
  }

  /** Call it once the canvas is in the document. */
  start(): void {
    this.#store.watch((state) => this.#update(state));
    this.fit(this.#firstView);
    const refit = (): void => (this.orbit.fitted ? this.fit() : this.#redraw());
    this.#store.watchOne('side', refit);
    new ResizeObserver(refit).observe(this.canvas);
  }

  #update(state: State): void {
    const scale = state.mode === 'deviation' && this.#fitDots ? undefined : this.scales[state.mode];
    for (const [number, pane] of this.#panes.entries()) {
      for (const figure of pane.figures) figure.update(state, scale);
      for (const drawn of pane.overlay) {
        drawn.removeFromParent();
        drawn.geometry.dispose();
        drawn.material.dispose();
      }
      pane.overlay = [...overlayOf(pane.figures, state, this.#size), ...marksOf(number, pane.figures, state)];
      for (const drawn of pane.overlay) pane.scene.add(drawn);
    }
    for (const callout of this.#callouts) callout.update(state);
    if (this.#fitDots) this.#fitDots.visible = state.points;
    this.#redraw();
  }

  /** Fills the view with all that is shown, or with `only` these nodes. */
  fit(direction?: Vec3, only?: ReadonlySet<TreeNode>): void {
    const { state } = this.#store;
    const figures = scenesShown(state).flatMap((number) => this.#panes[number].figures);
    const wanted = figures.filter(({ node }) => (only ? only.has(node) : !state.hidden.has(node)));
    const points = (wanted.length > 0 ? wanted : figures).flatMap(placedOutline);
    const notes = this.#callouts.flatMap(({ group, outline }) => (group.visible ? outline : []));
    this.#measurePane();
    this.orbit.fit(only ? points : [...points, ...notes, ...(state.points ? this.#fitOutline : [])], direction);
  }

  /** Rings the finding, and takes the camera to a close-up from a side where nothing hides it. */
  flyTo(finding: Finding): void {
    const { scene, reach = 0, edge, drawing } = finding;
    const { state } = this.#store;
    const point = new Vector3(...finding.point);
    const figures = this.#panes[scene].figures.filter(({ node }) => !state.hidden.has(node));
    const { normal, size = this.#size } = surroundingsOf(point, figures);
    const { eye, obstacles } = drawing
      ? { eye: faceOn(drawing.normal, this.orbit.eye), obstacles: [] }
      : lineOfSight(point, normal, this.orbit.eye, figures, CLEARANCE * this.#size);
    const node = edge && this.#data.scenes[scene].tree[edge.node];
    this.#store.set({
      focus: finding,
      ghosts: new Set(obstacles.map((figure) => figure.node)),
      side: scenesShown(state).includes(scene) ? state.side : 'both',
      selection: node && isLeaf(node) ? { kind: 'edge', scene, node, edge: edge.number } : undefined,
    });
    this.orbit.fly(point, eye, Math.max(CLOSE_UP.body * size, CLOSE_UP.reach * reach));
  }

  /** Whether faces of the scene lie between the point and the eye. */
  hides(scene: number, point: Vec3): boolean {
    const figures = this.#solidFigures(scene);
    return obstaclesTo(new Vector3(...point), this.orbit.eye, figures, CLEARANCE * this.#size).length > 0;
  }

  #solidFigures(scene: number): Figure[] {
    const { hidden, ghosts } = this.#store.state;
    return this.#panes[scene].figures.filter(({ node }) => !hidden.has(node) && !ghosts?.has(node));
  }

  #redraw(): void {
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

  /** Picks what is under a pixel of the canvas, or lets go if that is nothing. */
  pick(x: number, y: number): void {
    const { state } = this.#store;
    const { width, height } = this.#measurePane();
    const reach = (REACH * this.orbit.span) / height;
    const ray = new Raycaster();
    Object.assign(ray.params, { Line2: { threshold: 2 * REACH }, Points: { threshold: reach } });
    ray.setFromCamera(new Vector2((2 * (x % width)) / width - 1, 1 - (2 * y) / height), this.orbit.camera);
    const hits = this.#solidFigures(scenesShown(state)[Math.floor(x / width)] ?? 0).flatMap((figure) => {
      const targets = state.mode === 'continuity' && figure.edges ? [figure.body, figure.edges] : [figure.body];
      return ray.intersectObjects(targets).map((hit) => ({ figure, hit }));
    });
    const [first] = hits.sort((a, b) => depthOf(a.hit, reach) - depthOf(b.hit, reach));
    const [dot] = (this.#fitDots?.visible ? ray.intersectObject(this.#fitDots) : [])
      .filter((hit) => !first?.hit.face || depthOf(hit, reach) < first.hit.distance)
      .sort((a, b) => (a.distanceToRay ?? 0) - (b.distanceToRay ?? 0));
    const { fit } = this.#data;
    if (fit && dot) this.#store.set({ ...NOTHING_CHOSEN, focus: fitFinding(fit, dot.index ?? 0) });
    else this.#store.set(first ? { selection: first.figure.selectionAt(first.hit) } : NOTHING_CHOSEN);
  }
}

/** A line that lies on a face wins over it. */
const depthOf = ({ distance, face }: Intersection, reach: number): number => distance - (face ? 0 : 4 * reach);
