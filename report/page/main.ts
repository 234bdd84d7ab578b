import { type PageData, unpackData } from '../page-data.js';
import { detailsPanel, header } from './details.js';
import { html } from './dom.js';
import { plotPanel } from './plots.js';
import { Stage } from './stage.js';
import { type State, Store } from './state.js';
import { toolbar } from './toolbar.js';
import { treePanel } from './tree.js';
import { viewport } from './viewport.js';

function readData(): Promise<PageData> {
  const [json, base64] = ['data', 'arrays'].map((id) => document.getElementById(id)?.textContent ?? '');
  const letters = atob(base64);
  return unpackData(
    json,
    new Uint8Array(letters.length).map((_, i) => letters.charCodeAt(i)),
  );
}

/** A comparison opens on its map, and on both scenes if the worst is to be seen only on the original. */
function firstState({ scenes: [after, before], deviation }: PageData): State {
  const lost = before?.worst && after.worst && before.worst.distance > 2 * after.worst.distance;
  return {
    mode: deviation === undefined ? 'colours' : 'deviation',
    side: lost ? 'both' : 'after',
    edges: true,
    nets: false,
    combs: false,
    points: true,
    gain: 0,
    hidden: new Set([...after.tree, ...(before?.tree ?? [])].filter(({ hidden }) => hidden)),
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
  treePanel(data, store),
  html('main', {}, picture, plotPanel(data, store)),
  detailsPanel(data, store, stage?.scales ?? {}),
);
stage?.start();
