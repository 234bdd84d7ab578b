import { Box3, MathUtils, MOUSE, OrthographicCamera, Quaternion, TOUCH, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Vec3 } from '../../../src/math/vector.js';

/** In radians. From straight above or below, z could not stay up, so the eye keeps this far from the axis. */
const LEAN = 1e-5;

/** Where the eye is, seen from the model. */
export const VIEWS: Readonly<Record<'Iso' | 'Front' | 'Back' | 'Left' | 'Right' | 'Top' | 'Bottom', Vec3>> = {
  Iso: [1, -1.3, 0.9],
  Front: [0, -1, 0],
  Back: [0, 1, 0],
  Left: [-1, 0, 0],
  Right: [1, 0, 0],
  Top: [0, -LEAN, 1],
  Bottom: [0, -LEAN, -1],
};

/** The fraction of the view that a fitted model fills, clear of the controls at its rim. */
const FILL = 0.76;
/** It stands this fraction of the view above the middle, clear of the legend. */
const LIFT = 0.04;
/** The eye's distance in sizes of the model: control nets may reach far beyond it. */
const STANDOFF = 4;
const FLIGHT_MILLISECONDS = 450;

/** A camera without perspective, as in CAD, that orbits about a point with z up. */
export class Orbit {
  readonly camera: OrthographicCamera = new OrthographicCamera();
  /** Whether it has stayed where `fit` put it. */
  fitted = false;
  readonly #controls: OrbitControls;
  readonly #size: number;
  readonly #moved: () => void;
  #flight = 0;

  /** A `flat` drawing is never turned: a drag pans it. */
  constructor(canvas: HTMLElement, size: number, flat: boolean, moved: () => void) {
    this.#size = size;
    this.#moved = (): void => {
      this.fitted = false;
      moved();
    };
    this.camera.up.set(0, 0, 1);
    this.camera.near = 0;
    this.camera.far = 2 * STANDOFF * size;
    const controls = new OrbitControls(this.camera, canvas);
    controls.enableRotate = !flat;
    controls.mouseButtons = { LEFT: flat ? MOUSE.PAN : MOUSE.ROTATE, MIDDLE: MOUSE.PAN, RIGHT: MOUSE.PAN };
    controls.touches.ONE = flat ? TOUCH.PAN : TOUCH.ROTATE;
    controls.addEventListener('change', this.#moved);
    controls.addEventListener('start', () => cancelAnimationFrame(this.#flight));
    this.#controls = controls;
  }

  /** The unit vector towards the eye. */
  get eye(): Vector3 {
    return this.camera.position.clone().sub(this.#controls.target).normalize();
  }

  /** The height of the view, in millimetres. */
  get span(): number {
    return this.#size / this.camera.zoom;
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
    const eye = direction ? new Vector3(...direction) : this.eye;
    this.#aim(new Vector3(), eye, this.span);
    const seen = new Box3().setFromPoints(points.map((point) => point.clone().applyMatrix4(camera.matrixWorldInverse)));
    const { x, y } = seen.getSize(new Vector3());
    const span = (Math.max((x * camera.top) / camera.right, y) || this.#size) / FILL;
    const middle = seen.getCenter(new Vector3());
    middle.y -= LIFT * span;
    this.#aim(middle.applyMatrix4(camera.matrixWorld), eye, span);
    this.fitted = true;
  }

  /** Glides until the point is in the middle, seen from `eye`, in a view whose shorter side is `across` millimetres. */
  fly(point: Vector3, eye: Vector3, across: number): void {
    const from = { target: this.#controls.target.clone(), eye: this.eye, span: this.span, time: performance.now() };
    const span = across * Math.max(1, this.camera.top / this.camera.right);
    const turn = new Quaternion().setFromUnitVectors(from.eye, eye);
    const instant = matchMedia('(prefers-reduced-motion: reduce)').matches;
    const step = (): void => {
      const t = instant ? 1 : MathUtils.smoothstep(performance.now() - from.time, 0, FLIGHT_MILLISECONDS);
      const turned = t < 1 ? from.eye.clone().applyQuaternion(new Quaternion().slerp(turn, t)) : eye;
      this.#aim(from.target.clone().lerp(point, t), turned, from.span * (span / from.span) ** t);
      if (t < 1) this.#flight = requestAnimationFrame(step);
    };
    step();
  }

  /** Moves the eye to the right and up, by angles in radians. */
  turn(right: number, up: number): void {
    const { x, y, z } = this.eye;
    const [azimuth, polar] = [Math.atan2(y, x) + right, MathUtils.clamp(Math.acos(z) - up, LEAN, Math.PI - LEAN)];
    const eye = new Vector3(Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar));
    this.#aim(this.#controls.target, eye, this.span);
  }

  /** Moves the view to the right and up, by fractions of its height. */
  pan(right: number, up: number): void {
    const shift = new Vector3(right, up, 0).multiplyScalar(this.span).applyQuaternion(this.camera.quaternion);
    this.#aim(shift.add(this.#controls.target), this.eye, this.span);
  }

  magnify(factor: number): void {
    this.#aim(this.#controls.target, this.eye, this.span / factor);
  }

  #aim(target: Vector3, eye: Vector3, span: number): void {
    cancelAnimationFrame(this.#flight);
    this.#controls.target.copy(target);
    this.camera.position.copy(target).addScaledVector(eye.clone().normalize(), STANDOFF * this.#size);
    this.camera.zoom = this.#size / span;
    this.camera.updateProjectionMatrix();
    this.#controls.update();
    this.camera.updateMatrixWorld();
    // The controls tell of no change where only the zoom is new.
    this.#moved();
  }
}
