import { DEGREE } from '../../../src/math/interval.js';
import { formatNumber } from '../../../src/model/words.js';
import { unitName, unitSize } from '../read/units.js';
import type { Entity } from '../syntax/entity.js';

/** What a dimension, a geometric tolerance or a datum says. */
export interface Meaning {
  readonly kind: 'dimension' | 'tolerance' | 'datum';
  /** Such as `diameter`, `linear distance`, `position` or `datum target`. */
  readonly type: string;
  /** The exporter's name for a tolerance, or a datum's letter. */
  readonly name?: string;
  /** All of it in words, in the units that the file states it in. */
  readonly text: string;
  /** The nominal size or the width of the zone, and the deviations from it: in millimetres, or in degrees. */
  readonly value?: number;
  readonly lower?: number;
  readonly upper?: number;
  readonly angular?: boolean;
  /** The datums that a tolerance refers to, in order. */
  readonly datums: readonly string[];
  readonly modifiers: readonly string[];
}

export interface Measure {
  readonly name: string;
  /** As the file states it. */
  readonly stated: number;
  readonly unit: string;
  /** In millimetres or degrees. */
  readonly value: number;
  readonly angular: boolean;
}

/** Exporters convert between inches and millimetres, and leave noise beyond this many digits. */
const DIGITS = 7;

/** An entity type or an enumeration as plain words. */
export const words = (name: string): string => name.replace(/\./g, '').replace(/_/g, ' ').toLowerCase();

export const figure = ({ stated }: Measure): string => formatNumber(stated, DIGITS);

export const withUnit = (measure: Measure): string =>
  `${figure(measure)}${measure.unit === 'degree' ? '°' : ` ${measure.unit}`}`.trim();

export const isMeasure = (at: Entity): boolean =>
  at.names.some((name) => /MEASURE_(WITH_UNIT|REPRESENTATION_ITEM)$/.test(name));

/** A measure that is also a representation item has its name first. */
export function measureOf(at: Entity): Measure {
  const first = at.names.some((name) => name.endsWith('REPRESENTATION_ITEM')) ? 1 : 0;
  const [stated, unit] = [at.real(first), at.entity(first + 1)];
  const angular = unit.is('PLANE_ANGLE_UNIT');
  const name = unitName(unit).replace(/^deg.*/, 'degree');
  const value = name === 'degree' ? stated : (stated * unitSize(unit)) / (angular ? DEGREE : 1);
  return {
    name: first ? at.text(0).toLowerCase() : '',
    value,
    angular,
    ...(angular ? { stated: value, unit: 'degree' } : { stated, unit: name }),
  };
}
