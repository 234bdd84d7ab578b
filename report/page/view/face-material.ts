import { DoubleSide, ShaderMaterial } from 'three';
import { EXCESS_STOPS, type Scale, STOP_COUNT, STRETCH } from '../scales.js';
import type { State } from '../state.js';

const VERTEX = `
attribute vec4 tint;
attribute float picked;
attribute float value;
varying vec4 vTint;
varying vec3 vNormal, vPosition;
varying float vValue, vPicked;
void main() {
  vec4 seen = modelViewMatrix * vec4(position, 1.0);
  vTint = tint;
  vValue = value;
  vPicked = picked;
  vNormal = normalMatrix * normal;
  vPosition = seen.xyz;
  gl_Position = projectionMatrix * seen;
}`;

const FRAGMENT = `
uniform vec3 stops[${STOP_COUNT}];
uniform float limit, excess, stripes, opacity;
uniform bool signedScale, plain;
varying vec4 vTint;
varying vec3 vNormal, vPosition;
varying float vValue, vPicked;

vec3 mapped() {
  if (excess > 0.0 && vValue > limit)
    return mix(vec3(${EXCESS_STOPS[0]}), vec3(${EXCESS_STOPS[1]}), min((vValue - limit) / (excess - limit), 1.0));
  float share = signedScale ? 0.5 + 0.5 * asinh(${STRETCH}.0 * vValue / limit) / asinh(${STRETCH}.0) : vValue / limit;
  float place = clamp(share, 0.0, 1.0) * ${STOP_COUNT - 1}.0;
  int low = min(int(place), ${STOP_COUNT - 2});
  return mix(stops[low], stops[low + 1], place - float(low));
}

// Isophotes: bands of equal angle between the normal and a light above the viewer's shoulder.
vec3 zebra(vec3 n) {
  float wave = sin(stripes * acos(clamp(dot(n, normalize(vec3(0.35, 1.0, 0.15))), -1.0, 1.0)));
  float blur = fwidth(wave) + 1e-4;
  return mix(vec3(0.1, 0.11, 0.14), vec3(0.97), smoothstep(-blur, blur, wave));
}

void main() {
  vec3 facet = normalize(cross(dFdx(vPosition), dFdy(vPosition)));
  vec3 n = dot(vNormal, vNormal) > 0.0 ? normalize(gl_FrontFacing ? vNormal : -vNormal) : facet;
  vec3 key = normalize(vec3(-0.35, 0.6, 0.72));
  float light = 0.4 + 0.42 * max(dot(n, key), 0.0) + 0.2 * abs(n.z) + 0.1 * max(dot(n, normalize(vec3(0.8, -0.3, 0.3))), 0.0);
  float gloss = 0.14 * pow(max(dot(n, normalize(key + vec3(0.0, 0.0, 1.0))), 0.0), 40.0);
  vec3 colour = (plain ? vec3(0.9, 0.91, 0.93) : vTint.rgb) * light + gloss;
  if (limit > 0.0) colour = mapped() * (0.3 + 0.72 * light);
  if (stripes > 0.0) colour = zebra(n);
  // A colour map must keep its colours, so there the picked face is hatched instead.
  float hatch = limit > 0.0 ? step(mod(gl_FragCoord.x + gl_FragCoord.y, 9.0), 1.5) : 0.6;
  gl_FragColor = vec4(mix(colour, vec3(1.0, 0.55, 0.1) * light, vPicked * hatch), vTint.a * opacity);
}`;

/** Bands from the light's direction round to its opposite. */
const STRIPES = 48;

export function faceMaterial(): ShaderMaterial {
  const values = {
    limit: 0,
    excess: 0,
    opacity: 1,
    stripes: 0,
    signedScale: false,
    plain: false,
    stops: new Float32Array(3 * STOP_COUNT),
  };
  return new ShaderMaterial({
    vertexShader: VERTEX,
    fragmentShader: FRAGMENT,
    uniforms: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }])),
    side: DoubleSide,
    // Faces give way a little, so that the edges on them stay whole.
    polygonOffset: true,
    polygonOffsetFactor: 1.5,
    polygonOffsetUnits: 2,
  });
}

export function paintFaces({ uniforms }: ShaderMaterial, { mode, gain }: State, scale: Scale | undefined): void {
  uniforms.plain.value = mode !== 'colours';
  uniforms.stripes.value = mode === 'zebra' ? STRIPES * 2 ** (gain / 2) : 0;
  uniforms.limit.value = scale?.limit ?? 0;
  uniforms.excess.value = scale?.excess ?? 0;
  uniforms.signedScale.value = scale?.signed ?? false;
  uniforms.stops.value.set(scale?.stops.flat() ?? []);
}
