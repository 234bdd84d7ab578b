import { largest } from '../../src/math/series.js';
import { malformed, quoted, type Reading, unitInComment } from '../shared/reading.js';
import { ambiguous, splitName } from './columns.js';
import { type Dialect, fieldsOf, isComment, numberIn, withoutRemark } from './dialect.js';
import { type PointFile, RunBuilder } from './run.js';
import { BAD_ROW_REMEDY } from './table.js';

const STATION = /^(?:stations?|stn|sta|st|frames?|sections?|x)(?:wl|waterlines?|z)?$/;
const WATERLINE = /^(?:wl|waterline|z)[\s_=]*(.+)$|^(.+?)\s*wl$/i;

/** A header stands within this many lines of the top. */
const HEADER_LINES = 50;

/** Half-breadths this many times the count of stations or waterlines show that 0, 1, 2 are numbers and no lengths. */
const NUMBERED = 10;

/**
 * A table of offsets: a station on each line, a waterline in each column, and half-breadths in the cells. Each station
 * becomes a run of (station, half-breadth, waterline). Undefined for any other table.
 */
export function readOffsets(lines: readonly string[], dialect: Dialect, reading: Reading): PointFile | undefined {
  const cellsOn = (index: number): string[] => fieldsOf(withoutRemark(lines[index]), dialect.separator);
  const heightIn = (heading: string): number => {
    const [, after, before] = WATERLINE.exec(heading) ?? [];
    return numberIn(after ?? before ?? heading, dialect);
  };
  const header = lines.slice(0, HEADER_LINES).findIndex((_, index) => {
    const [first = '', ...rest] = cellsOn(index);
    return STATION.test(splitName(first).name) && rest.filter((each) => Number.isFinite(heightIn(each))).length > 2;
  });
  if (header < 0) return undefined;
  const [corner, ...headings] = cellsOn(header);
  const heights = headings.map(heightIn);
  const odd = heights.findIndex(Number.isNaN);
  if (odd >= 0) {
    const reason = `in a table of offsets, the column ${quoted(headings[odd])} names no height of a waterline`;
    throw malformed(reason, { place: `line ${header + 1}`, remedy: 'Head it as WL250 is, or take it out.' });
  }

  const stations: RunBuilder[] = [];
  for (let index = header + 1; index < lines.length; index++) {
    const cells = cellsOn(index);
    if (!cells.some(Boolean) || isComment(lines[index].trim())) continue;
    const bad = cells.findIndex((cell, k) => !Number.isFinite(numberIn(cell, dialect)) && (k === 0 || !isEmpty(cell)));
    if (bad >= 0 || cells.length > heights.length + 1) {
      const reason = bad >= 0 ? `${quoted(cells[bad])} is not a finite number` : 'the row is longer than the header';
      reading.damaged(malformed(reason, { place: `line ${index + 1}`, remedy: BAD_ROW_REMEDY }));
      continue;
    }
    const station = new RunBuilder();
    for (const [k, cell] of cells.slice(1).entries()) {
      if (!isEmpty(cell)) station.add([numberIn(cells[0], dialect), numberIn(cell, dialect), heights[k]], index + 1);
    }
    if (station.count > 0) stations.push(station);
  }
  const runs = stations.map((station) => station.build());
  const widest = largest(runs.map(({ points }) => largest(points.filter((_, at) => at % 3 === 1))));
  checkLengths('waterlines', heights, widest);
  checkLengths(
    'stations',
    runs.map(({ points }) => points[0]),
    widest,
  );
  const message = 'this is a table of offsets: stations were read as x, half-breadths as y, and waterlines as z';
  reading.log.note({ level: 'info', code: 'offsets-table', message });
  return {
    runs,
    unit: dialect.unit ?? splitName(corner).unit ?? lines.slice(0, header).map(unitInComment).find(Boolean),
  };
}

/** Where the hull does not reach a waterline. */
const isEmpty = (cell: string): boolean => /^[-–—]*$/.test(cell);

function checkLengths(what: string, values: readonly number[], widest: number): void {
  if (widest <= NUMBERED * values.length || !values.every((value, i) => Math.abs(value - values[0]) === i)) return;
  throw ambiguous(
    `the ${what} of this table of offsets count up by one, so they give no lengths`,
    'Write the position of each in place of its number.',
  );
}
