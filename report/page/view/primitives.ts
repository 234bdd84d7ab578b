import { BufferAttribute, BufferGeometry, type Matrix4, Points, ShaderMaterial } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import type { Colour } from '../../../src/model/model.js';

export type Drawn = LineSegments2 | Points<BufferGeometry, ShaderMaterial>;

/** Lines of a width in pixels, from the two ends of each. */
export function lines(ends: Float32Array, width: number): LineSegments2 {
  return new LineSegments2(
    new LineSegmentsGeometry().setPositions(ends),
    new LineMaterial({ linewidth: width, vertexColors: true }),
  );
}

/** Round dots of a size in pixels. */
export function dots(positions: Float32Array, size: number): Points<BufferGeometry, ShaderMaterial> {
  const material = new ShaderMaterial({
    vertexColors: true,
    uniforms: { opacity: { value: 1 } },
    vertexShader: `varying vec3 vColour;
      void main() {
        vColour = color;
        gl_PointSize = ${(size * devicePixelRatio).toFixed(1)};
        gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
        gl_Position.z -= 2e-3;
      }`,
    fragmentShader: `uniform float opacity;
      varying vec3 vColour;
      void main() {
        if (length(gl_PointCoord - 0.5) > 0.5) discard;
        gl_FragColor = vec4(vColour, opacity);
      }`,
  });
  return new Points(new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3)), material);
}

/** Gives each dot, or each end of a line, its colour. */
export function paint(drawn: Drawn, colourAt: (index: number) => Colour): Drawn {
  const { geometry } = drawn;
  const fat = geometry instanceof LineSegmentsGeometry;
  const count = fat ? 2 * geometry.getAttribute('instanceStart').count : geometry.getAttribute('position').count;
  const colours = new Float32Array(3 * count);
  for (let i = 0; i < count; i++) colours.set(colourAt(i), 3 * i);
  // Frees the buffer of the colours before.
  geometry.dispose();
  if (fat) geometry.setColors(colours);
  else geometry.setAttribute('color', new BufferAttribute(colours, 3));
  return drawn;
}

export function placeAt(drawn: Drawn, matrix: Matrix4): Drawn {
  drawn.matrixAutoUpdate = false;
  drawn.matrix.copy(matrix);
  return drawn;
}

/** Smaller dots for more of them. */
export const dotSize = (count: number): number => (count > 20_000 ? 2 : count > 1000 ? 4 : 7);
