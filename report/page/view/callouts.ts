import { BufferAttribute, BufferGeometry, DoubleSide, Group, Mesh, MeshBasicMaterial, Vector3 } from 'three';
import type { Colour } from '../../../src/model/model.js';
import type { Finding } from '../../page-data.js';
import type { State } from '../state.js';
import type { Figure } from './figure.js';
import { lines } from './primitives.js';
import { outlineOf } from './sight.js';

const INK: Colour = [0.05, 0.25, 0.6];

/** A drawn dimension, tolerance, datum or note. */
export class Callout {
  readonly group: Group = new Group();
  readonly finding: Finding;
  readonly outline: readonly Vector3[];
  /** Of its part. An assembly has none. */
  readonly #figures: readonly Figure[];
  readonly #materials;

  constructor(finding: Finding, { chords, triangles }: NonNullable<Finding['drawing']>, figures: readonly Figure[]) {
    this.finding = finding;
    this.#figures = figures.filter(({ node }) => node.part === finding.attached?.part);
    this.outline = [chords, triangles].flatMap(outlineOf).map((point) => new Vector3(...finding.point).add(point));
    const strokes = lines(chords, 1.2);
    strokes.material.vertexColors = false;
    const letters = new Mesh(
      new BufferGeometry().setAttribute('position', new BufferAttribute(triangles, 3)),
      new MeshBasicMaterial({ side: DoubleSide }),
    );
    this.#materials = [strokes.material, letters.material];
    for (const { color } of this.#materials) color.setRGB(...INK);
    this.group.add(...(chords.length > 0 ? [strokes] : []), ...(triangles.length > 0 ? [letters] : []));
    this.group.position.set(...finding.point);
  }

  /** One that is in focus is shown alone, and in front of the model. */
  update({ pmi, focus, hidden }: State): void {
    const focused = focus === this.finding;
    const partShown = this.#figures.length === 0 || this.#figures.some(({ node }) => !hidden.has(node));
    this.group.visible = focused || (pmi && partShown && !focus?.attached);
    this.group.renderOrder = Number(focused);
    for (const material of this.#materials) {
      material.depthTest = !focused;
    }
  }
}
