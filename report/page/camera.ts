import { Box3, MOUSE, OrthographicCamera, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Vec3 } from '../../src/math/vector.js';

/** Where the eye is, seen from the model. From straight above, z could not stay up, so that view leans a hair. */
export const VIEWS: Readonly<Record<'Iso' | 'Top' | 'Front' | 'Right', Vec3>> = {
  Iso: [1, -1.3, 0.9],
  Top: [0, -1e-5, 1],
  Front: [0, -1, 0],
  Right: [1, 0, 0],
};

/** The share of the view that a fitted model fills, clear of the controls at its rim. */
const FILL = 0.76;
/** It stands this share of the view above the middle, clear of the legend. */
const LIFT = 0.04;
/** The eye's distance in sizes of the model: control nets may reach far beyond it. */
const STANDOFF = 4;

/** A camera without perspective, as in CAD, that orbits about a point with z up. */
export class Orbit {
  readonly camera: OrthographicCamera = new OrthographicCamera();
  readonly #controls: OrbitControls;
  readonly #size: number;

  constructor(canvas: HTMLElement, size: number, moved: () => void) {
    this.#size = size;
    this.camera.up.set(0, 0, 1);
    this.camera.near = 0;
    this.camera.far = 2 * STANDOFF * size;
    this.#controls = new OrbitControls(this.camera, canvas);
    this.#controls.mouseButtons.MIDDLE = MOUSE.PAN;
    this.#controls.addEventListener('change', moved);
  }

  /** Sets the size in pixels of one pane, of `panes` across the canvas. */
  resize(width: number, height: number, panes: number): void {
    const half = this.#size / 2;
    Object.assign(this.camera, {
      left: (-half * width) / height,
      right: (half * width) / height,
      top: half,
      bottom: -half,
    });
    this.camera.updateProjectionMatrix();
    // The controls take the canvas for one view.
    this.#controls.zoomToCursor = panes === 1;
  }

  /** Fills the view with the points, seen from `direction` or as now. */
  fit(points: readonly Vector3[], direction?: Vec3): void {
    const { camera } = this;
    const eye = direction ? new Vector3(...direction) : camera.position.clone().sub(this.#controls.target);
    this.#aim(new Vector3(), eye);
    const seen = new Box3().setFromPoints(points.map((point) => point.clone().applyMatrix4(camera.matrixWorldInverse)));
    const { x, y } = seen.getSize(new Vector3());
    camera.zoom = FILL / (Math.max(x / (2 * camera.right), y / (2 * camera.top)) || 1);
    const middle = seen.getCenter(new Vector3());
    middle.y -= (LIFT * 2 * camera.top) / camera.zoom;
    this.#aim(middle.applyMatrix4(camera.matrixWorld), eye);
  }

  /** Brings the point to the middle, `closer` times as large. */
  approach(point: Vec3, closer: number): void {
    this.camera.zoom *= closer;
    this.#aim(new Vector3(...point), this.camera.position.clone().sub(this.#controls.target));
  }

  #aim(target: Vector3, eye: Vector3): void {
    this.#controls.target.copy(target);
    this.camera.position.copy(target).addScaledVector(eye.clone().normalize(), STANDOFF * this.#size);
    this.camera.updateProjectionMatrix();
    this.#controls.update();
    this.camera.updateMatrixWorld();
  }
}
