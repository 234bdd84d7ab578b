// The lists of places that deserve a look: the largest distances, changed regions, a fit's strays, gaps and defects.
import type { Comparison, Furthest } from '../src/compare/compare.js';
import { type ListedDefect, listDefects } from '../src/compare/defect-list.js';
import { describePlace } from '../src/compare/place.js';
import { type ChangedRegion, describeItems } from '../src/compare/regions.js';
import { diagonal } from '../src/math/box.js';
import { groupBy } from '../src/math/partition.js';
import type { Vec3 } from '../src/math/vector.js';
import type { Model } from '../src/model/model.js';
import { formatLength, formatPoint } from '../src/model/words.js';
import { formatSize } from './describe.js';
import { formatMeasured, NOISE } from './figures.js';
import { fitFinding } from './fit-points.js';
import type { Finding, FindingList, FitPoints, Peak } from './page-data.js';
import type { PlacedGap } from './scene.js';

/** No list is longer: nobody clicks through more, and `inspect` can list them all. */
const LISTED = 500;

/** No list if there are no cases. They come worst first. */
function listOf<Case>(
  title: string,
  cases: readonly Case[],
  findingOf: (each: Case) => Finding,
  mode?: FindingList['mode'],
): FindingList[] {
  return cases.length > 0
    ? [{ title, total: cases.length, findings: cases.slice(0, LISTED).map(findingOf), mode }]
    : [];
}

const capitalised = (words: string): string => words[0].toUpperCase() + words.slice(1);

/** The place of each scene that is furthest from the other, where that is more than noise. */
export function peaksOf({ backward, forward }: Comparison, format: (distance: number) => string): (Peak | undefined)[] {
  const peakOf = (furthest: Furthest, scene: number): Peak => ({
    label: format(furthest.distance),
    note: `${scene ? 'Before' : 'After'}: ${describePlace(furthest)}`,
    scene,
    point: furthest.point,
    reach: furthest.distance,
    distance: furthest.distance,
  });
  return [backward, forward].map((furthest, scene) =>
    furthest.distance > NOISE ? peakOf(furthest, scene) : undefined,
  );
}

export function listPeaks(peaks: readonly (Peak | undefined)[]): FindingList[] {
  const found = peaks.flatMap((peak) => peak ?? []).sort((a, b) => b.distance - a.distance);
  return listOf('Largest distances', found, (peak) => peak, 'deviation');
}

export function listRegions(regions: readonly ChangedRegion[], format: (distance: number) => string): FindingList[] {
  const findingOf = ({ change, distance, point, box, before, after }: ChangedRegion): Finding => ({
    label: `${capitalised(change)}, ${format(distance)}`,
    note: `${formatSize(box)}: ${describeItems(change === 'removed' ? before : after)}`,
    scene: change === 'removed' ? 1 : 0,
    point,
    reach: diagonal(box),
    box,
  });
  return listOf('Changed regions', regions, findingOf, 'deviation');
}

/** Where no point is beyond the tolerance, this many of the furthest are listed. */
const FURTHEST_POINTS = 5;

export function listStrays(fit: FitPoints, tolerance: number = Infinity): FindingList[] {
  const { residuals } = fit;
  const least = Math.min(tolerance, residuals.toSorted().at(-FURTHEST_POINTS - 1) ?? 0);
  const furthest = [...residuals.keys()]
    .filter((i) => residuals[i] > Math.max(least, NOISE))
    .sort((a, b) => residuals[b] - residuals[a]);
  const beyond = furthest.filter((i) => residuals[i] > tolerance);
  const [title, indices] = beyond.length > 0 ? ['Points beyond the tolerance', beyond] : ['Furthest points', furthest];
  return listOf(title, indices, (index) => fitFinding(fit, index), 'deviation');
}

const locate = (what: string, path: readonly string[], point: Vec3): string =>
  `${[what, path.join(' / ')].filter(Boolean).join(' of ')}, at ${formatPoint(point)}`.replace(/^, /, '');

const entityName = (entity: number | undefined): string => (entity === undefined ? '' : `#${entity}`);

export function listGaps(gaps: readonly PlacedGap[]): FindingList[] {
  const findingOf = ({ width, point, entities, path, node, edge }: PlacedGap): Finding => ({
    label: formatLength(width),
    note: locate(entities.map(entityName).filter(Boolean).join(' and '), path, point),
    scene: 0,
    point,
    edge: { node, number: edge },
  });
  const widestFirst = gaps.toSorted((a, b) => b.width - a.width);
  return listOf('Gaps between faces', widestFirst, findingOf, 'continuity');
}

/** A list for each kind of defect that `inspect` finds, under its code. */
export function listDefectsByCode(model: Model): FindingList[] {
  return [...groupBy(listDefects(model), ({ code }) => code)].flatMap(([code, defects]) => {
    const title = capitalised(code.replaceAll('-', ' '));
    const badness = ({ size }: ListedDefect): number => (code === 'tiny-edge' ? -1 : 1) * (size?.value ?? 0);
    return listOf(
      title,
      defects.toSorted((a, b) => badness(b) - badness(a)),
      ({ size, point, path, entity }) => ({
        label: size ? `${title}, ${formatMeasured(size.value, size.unit === 'mm' ? 'mm' : '°')}` : title,
        note: locate(entityName(entity), path, point),
        scene: 0,
        point,
      }),
    );
  });
}
