/** How far a normal or a tangent may turn by default, in degrees: what CAD systems commonly still take as tangent. */
export const DEFAULT_TURN_DEGREES = 0.5;
