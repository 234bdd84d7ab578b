import type { PageData } from '../../page-data.js';
import { button, html } from '../dom.js';
import type { State, Store } from '../state.js';

/** The controls that have something to show for this model. */
export function toolbar({ scenes, deviation, fit, lists }: PageData, store: Store): HTMLElement {
  const shapes = scenes.flatMap((scene) => scene.shapes);
  const items = shapes.flatMap((shape) => shape.items);
  const faces = items.some(({ title }) => title === 'Face');
  const control = (
    label: string,
    title: string,
    isOn: (state: State) => boolean,
    change: () => Partial<State>,
  ): HTMLElement => {
    const element = button(label, title, () => store.set(change()));
    store.watch((state) => element.setAttribute('aria-pressed', String(isOn(state))));
    return element;
  };
  const choice = <Key extends 'mode' | 'side'>(
    key: Key,
    value: State[Key],
    label: string,
    title: string,
  ): HTMLElement =>
    control(
      label,
      title,
      (state) => state[key] === value,
      () => ({ [key]: value, selection: undefined }),
    );
  const toggle = (key: 'edges' | 'nets' | 'combs' | 'points' | 'pmi', label: string, title: string): HTMLElement =>
    control(
      label,
      title,
      (state) => state[key],
      () => ({ [key]: !store.state[key] }),
    );
  const group = (kind: string, label: string, ...members: (HTMLElement | false)[]): HTMLElement | false =>
    members.some(Boolean) && html('div', { class: kind, role: 'group', 'aria-label': label }, ...members);
  return html(
    'nav',
    {},
    group(
      'segments',
      'Colour by',
      choice('mode', 'colours', 'Colours', "The file's own colours"),
      deviation !== undefined &&
        choice('mode', 'deviation', fit ? 'Residuals' : 'Deviation', 'Distance as a colour map'),
      shapes.some(({ surface }) => surface) &&
        choice('mode', 'zebra', 'Zebra', 'Isophotes: they break at a crease, and kink where curvature jumps'),
      faces && choice('mode', 'gaussian', 'Gaussian', 'Gaussian curvature: red for domes and bowls, blue for saddles'),
      faces && choice('mode', 'mean', 'Mean', 'Mean curvature: red where convex, blue where hollow'),
      faces &&
        choice(
          'mode',
          'continuity',
          'Continuity',
          'How the faces meet along each edge. Click an edge for its figures.',
        ),
    ),
    group(
      'toggles',
      'Show',
      faces && toggle('edges', 'Edges', 'The edges of the faces'),
      fit !== undefined && toggle('points', 'Points', 'The points that were fitted'),
      lists.some(({ findings }) => findings.some(({ drawing }) => drawing)) &&
        toggle('pmi', 'PMI', 'The drawn dimensions, tolerances, datums and notes'),
      items.some(({ net }) => net) && toggle('nets', 'Control nets', 'Of all splines, or of the picked one'),
      items.some(({ combs }) => combs?.length) && toggle('combs', 'Combs', 'Curvature along curves and spline edges'),
    ),
    gainSlider(store),
    scenes.length > 1 &&
      group(
        'segments sides',
        'Model',
        choice('side', 'before', 'Before', scenes[1].name),
        choice('side', 'after', 'After', scenes[0].name),
        choice('side', 'both', 'Side by side', 'Both, through one camera'),
      ),
  );
}

function gainSlider(store: Store): HTMLElement {
  const label = 'Height of the combs, and number of stripes';
  const slider = html('input', {
    type: 'range',
    min: -4,
    max: 4,
    step: 0.5,
    value: 0,
    title: label,
    'aria-label': label,
  });
  slider.addEventListener('input', () => store.set({ gain: slider.valueAsNumber }));
  store.watch(({ combs, mode }) => {
    slider.hidden = !combs && mode !== 'zebra';
  });
  return slider;
}
