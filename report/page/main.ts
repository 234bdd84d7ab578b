// The page's script. A store holds what the controls set; the panels and the 3D view each watch it and redraw themselves.
import { type PageData, unpackData } from '../page-data.js';
import { html } from './dom.js';
import { detailsPanel, header } from './panels/details.js';
import { findingsPanel } from './panels/findings.js';
import { plotPanel } from './panels/plots.js';
import { toolbar } from './panels/toolbar.js';
import { treePanels } from './panels/tree.js';
import { type State, Store } from './state.js';
import { Stage } from './view/stage.js';
import { viewport } from './view/viewport.js';

function readData(): Promise<PageData> {
  const [json, base64] = ['data', 'arrays'].map((id) => document.getElementById(id)?.textContent ?? '');
  const letters = atob(base64);
  return unpackData(
    json,
    new Uint8Array(letters.length).map((_, i) => letters.charCodeAt(i)),
  );
}

/** A comparison opens on its map, and on both scenes if a fault is to be seen only on the original. */
function firstState({ scenes: [after, before], deviation, verdict, lists }: PageData): State {
  const lost = !verdict?.within && before?.worst && before.worst.distance > 2 * (after.worst?.distance ?? 0);
  return {
    mode: deviation === undefined ? 'colours' : 'deviation',
    side: lost ? 'both' : 'after',
    edges: true,
    nets: false,
    combs: false,
    points: true,
    pmi: deviation === undefined,
    gain: 0,
    hidden: new Set([...after.tree, ...(before?.tree ?? [])].filter(({ hidden }) => hidden)),
    listed: new Set(lists.filter(({ mode }) => mode === 'deviation')),
  };
}

const data = await readData();
const store = new Store(firstState(data));
const stage = document.createElement('canvas').getContext('webgl2') ? new Stage(data, store) : undefined;
const picture = stage
  ? viewport(data, store, stage)
  : html('p', { class: 'viewport hint' }, 'This browser has no WebGL 2, so the model cannot be drawn.');
document.body.append(
  header(data),
  toolbar(data, store),
  html('aside', { class: 'lists' }, findingsPanel(data, store, stage), ...treePanels(data, store, stage)),
  html('main', {}, picture, plotPanel(data, store)),
  detailsPanel(data, store, stage?.scales ?? {}),
);
stage?.start();
