import { BufferAttribute, BufferGeometry, Group, type Intersection, Mesh, type ShaderMaterial } from 'three';
import type { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { scale as times } from '../../../src/math/vector.js';
import type { Colour } from '../../../src/model/model.js';
import { GRADES, type Shape } from '../../page-data.js';
import { colourOf, GRADE_LOOKS, PICKED, type Scale } from '../scales.js';
import type { Leaf, Selection, State } from '../state.js';
import { faceMaterial, paintFaces } from './face-material.js';
import { type Drawn, dotSize, dots, lines, paint } from './primitives.js';

const STEEL: Colour = [0.72, 0.77, 0.84];
const INK: Colour = [0.13, 0.17, 0.25];
/** Wholly clear faces could be neither seen nor found. */
const CLEAREST = 0.75;
/** The opacity of what would hide a finding. */
const GHOST = 0.12;

/** One placed shape, as drawn. */
export class Figure {
  readonly group: Group = new Group();
  readonly scene: number;
  readonly node: Leaf;
  readonly shape: Shape;
  readonly body: Mesh<BufferGeometry, ShaderMaterial> | Drawn;
  readonly edges?: LineSegments2;
  /** For each position, the number of its item. */
  readonly #owners: Float32Array;
  #values?: Float32Array;
  #painted = '';
  #seeThrough = false;

  constructor(scene: number, node: Leaf, shape: Shape) {
    this.scene = scene;
    this.node = node;
    this.shape = shape;
    this.#owners = new Float32Array(shape.positions.length / 3);
    let first = 0;
    for (const [i, { count }] of shape.items.entries()) {
      this.#owners.fill(i, first, first + count);
      first += count;
    }
    if (shape.surface) this.body = this.#faces(shape.surface);
    else
      this.body =
        shape.kind === 'curves' ? lines(shape.positions, 2) : dots(shape.positions, dotSize(this.#owners.length));
    this.edges = shape.edges?.chords.length ? lines(shape.edges.chords, 1) : undefined;
    this.group.add(this.body, ...(this.edges ? [this.edges] : []));
    this.group.matrixAutoUpdate = false;
    this.group.matrix.fromArray(node.placed.matrix);
    this.group.updateMatrixWorld(true);
  }

  #faces({ normals, triangles }: NonNullable<Shape['surface']>): Mesh<BufferGeometry, ShaderMaterial> {
    const { items, positions } = this.shape;
    const { placed } = this.node;
    const looks = items.map(({ colour = placed.colour ?? STEEL, transparency = placed.transparency ?? 0 }) =>
      [...colour, 1 - Math.min(transparency, CLEAREST)].map((share) => Math.round(255 * share)),
    );
    const tints = new Uint8Array(4 * this.#owners.length);
    for (const [i, owner] of this.#owners.entries()) tints.set(looks[owner], 4 * i);
    const geometry = new BufferGeometry()
      .setIndex(new BufferAttribute(triangles, 1))
      .setAttribute('position', new BufferAttribute(positions, 3))
      .setAttribute('normal', new BufferAttribute(normals, 3, true))
      .setAttribute('tint', new BufferAttribute(tints, 4, true))
      .setAttribute('picked', new BufferAttribute(new Float32Array(this.#owners.length), 1))
      .setAttribute('value', new BufferAttribute(new Float32Array(this.#owners.length), 1));
    this.#seeThrough = looks.some(([, , , alpha]) => alpha < 255);
    return new Mesh(geometry, faceMaterial());
  }

  /** `scale` is that of the mode, if it has one that applies to shapes. */
  update(state: State, scale: Scale | undefined): void {
    const { mode } = state;
    const { surface, edges } = this.shape;
    const picked = this.#pickedItems(state);
    this.group.visible = !state.hidden.has(this.node);
    if (this.edges) this.edges.visible = state.edges || mode === 'continuity';
    if (surface) {
      const [material, ghost] = [this.body.material as ShaderMaterial, state.ghosts?.has(this.node) ?? false];
      paintFaces(material, state, scale);
      Object.assign(material, { transparent: ghost || this.#seeThrough, depthWrite: !ghost });
      material.uniforms.opacity.value = ghost ? GHOST : 1;
    }
    const wanted = `${mode} ${[...picked]}`;
    if (wanted === this.#painted) return;
    this.#painted = wanted;
    this.#values =
      mode === 'gaussian' || mode === 'mean'
        ? surface?.[mode]
        : mode === 'deviation'
          ? this.node.placed.deviations
          : undefined;
    if (surface) {
      const attributes = this.body.geometry.attributes as Record<string, BufferAttribute>;
      attributes.value.set(this.#values ?? new Float32Array(this.#owners.length)).needsUpdate = true;
      attributes.picked.set(this.#owners.map((owner) => Number(picked.has(owner)))).needsUpdate = true;
    } else {
      paint(this.body as Drawn, (i) => {
        if (mode === 'deviation' && scale) return colourOf(scale, this.#values?.[i] ?? 0);
        return picked.has(this.#owners[i])
          ? PICKED
          : legible(this.shape.items[this.#owners[i]].colour ?? this.node.placed.colour);
      });
    }
    if (!this.edges || !edges) return;
    this.edges.material.linewidth = mode === 'continuity' ? 2 : 1;
    paint(this.edges, (end) => {
      const edge = edges.numbers[end >> 1];
      return mode !== 'continuity' ? INK : GRADE_LOOKS[GRADES[edges.figures[4 * edge]]].colour;
    });
  }

  /** Those that were clicked, or else that the focus applies to. */
  #pickedItems({ selection, focus }: State): Set<number> {
    const { node, shape } = this;
    if (selection?.kind === 'branch') return new Set(selection.leaves.has(node) ? shape.items.keys() : []);
    if (selection?.kind === 'item') return new Set(selection.node === node ? [selection.item] : []);
    const attached = focus?.scene === this.scene && focus.attached?.part === node.part && focus.attached.entities;
    if (!attached) return new Set();
    return new Set(
      [...shape.items.keys()].filter((i) => shape.items[i].entities.some((each) => attached.includes(each))),
    );
  }

  /** What a ray that met this figure picks. */
  selectionAt({ object, face, faceIndex, index, barycoord }: Intersection): Selection {
    const { scene, node } = this;
    const { edges } = this.shape;
    if (edges && object === this.edges) return { kind: 'edge', scene, node, edge: edges.numbers[faceIndex as number] };
    const corners = face ? [face.a, face.b, face.c] : [index ?? 2 * (faceIndex as number)];
    const shares = barycoord?.toArray() ?? [1];
    const values = this.#values;
    const value = values && corners.reduce((sum, corner, k) => sum + shares[k] * values[corner], 0);
    return { kind: 'item', scene, node, item: this.#owners[corners[0]], value };
  }
}

/** Curves from programs with a black screen are often white or yellow, so bright colours are darkened. */
function legible(colour: Colour = INK): Colour {
  const brightness = 0.3 * colour[0] + 0.6 * colour[1] + 0.1 * colour[2];
  return brightness > 0.55 ? times(colour, 0.5 / brightness) : colour;
}
