import type { Attributes, Colour } from '../../../src/model/model.js';
import type { Unit } from '../../../src/model/units.js';
import { BY_BLOCK, FOREGROUND, nearestIndex, packColour } from '../colours.js';
import { OWN_OPACITY, RELEASES, UNIT_LENGTHS } from '../conventions.js';
import type { Entity, Group } from './entities.js';
import type { GroupWriter } from './group-writer.js';

// The frame round the entities: the tables, blocks and objects without which AutoCAD refuses a drawing.

export interface DxfContent {
  readonly unit: Unit;
  /** By the model's name for each. */
  readonly layers: ReadonlyMap<string, { readonly name: string; readonly colour?: Colour }>;
  readonly blocks: ReadonlyMap<string, readonly Entity[]>;
  readonly entities: readonly Entity[];
}

const [MODEL_SPACE, PAPER_SPACE] = ['*Model_Space', '*Paper_Space'];
/** The header must name a handle above all that follow it. */
const HANDLE_SEED = 'FFFFFFF';

export function writeDocument(out: GroupWriter, drawing: DxfContent): void {
  const blocks = new Map([
    ...(out.r12 ? [] : [[MODEL_SPACE, []] as const, [PAPER_SPACE, []] as const]),
    ...drawing.blocks,
  ]);
  const owners = new Map([...blocks.keys()].map((name) => [name, out.newHandle()]));
  const plotStyle = out.newHandle();
  if (out.r12) out.write([[999, `unit: ${drawing.unit.name}`]]);
  out.section('HEADER', () => writeHeader(out, drawing.unit));
  if (!out.r12) out.section('CLASSES', () => writeClasses(out));
  out.section('TABLES', () => writeTables(out, drawing, owners, plotStyle));
  out.section('BLOCKS', () => {
    for (const [name, entities] of blocks) {
      const begin: Group[] = [
        [100, 'AcDbBlockBegin'],
        [2, name],
        [70, 0],
        [10, [0, 0, 0]],
        [3, name],
        [1, ''],
      ];
      const all = [
        { type: 'BLOCK', groups: begin },
        ...entities,
        { type: 'ENDBLK', groups: [[100, 'AcDbBlockEnd']] as Group[] },
      ];
      for (const entity of all) writeEntity(out, drawing, entity, owners.get(name), true);
    }
  });
  out.section('ENTITIES', () => {
    for (const entity of drawing.entities) writeEntity(out, drawing, entity, owners.get(MODEL_SPACE), false);
  });
  if (!out.r12) out.section('OBJECTS', () => writeObjects(out, plotStyle));
  out.finish();
}

function writeHeader(out: GroupWriter, { millimetres, name }: Unit): void {
  out.write([
    [9, '$ACADVER'],
    [1, out.release],
    [9, '$DWGCODEPAGE'],
    [3, 'ANSI_1252'],
  ]);
  if (out.r12) return;
  const metric = Number(name.endsWith('m'));
  out.write([
    [9, '$HANDSEED'],
    [5, HANDLE_SEED],
    [9, '$MEASUREMENT'],
    [70, metric],
    [9, '$INSUNITS'],
    [70, UNIT_LENGTHS.indexOf(millimetres)],
  ]);
}

function writeClasses(out: GroupWriter): void {
  for (const name of ['AcDbDictionaryWithDefault', 'AcDbPlaceHolder']) {
    const record = name.replace('WithDefault', 'WDFLT').toUpperCase();
    const count = out.release > RELEASES[2000] ? 1 : undefined;
    out.write([
      [0, 'CLASS'],
      [1, record],
      [2, name],
      [3, 'ObjectDBX Classes'],
      [90, 0],
      [91, count],
      [280, 0],
      [281, 0],
    ]);
  }
}

function colourGroups(out: GroupWriter, colour: Colour): Group[] {
  return [
    [62, nearestIndex(colour)],
    [420, out.release > RELEASES[2000] ? packColour(colour) : undefined],
  ];
}

function writeTables(
  out: GroupWriter,
  drawing: DxfContent,
  owners: ReadonlyMap<string, string>,
  plotStyle: string,
): void {
  const table = (type: string, subclass: string, entries: readonly (readonly [name: string, ...Group[]])[]): void => {
    const own = out.newHandle();
    out.write([
      [0, 'TABLE'],
      [2, type],
      [5, own],
      [330, '0'],
      [100, 'AcDbSymbolTable'],
      [70, entries.length],
    ]);
    if (type === 'DIMSTYLE') out.write([[100, 'AcDbDimStyleTable']]);
    for (const [name, ...groups] of entries) {
      const handle: Group = [
        type === 'DIMSTYLE' ? 105 : 5,
        type === 'BLOCK_RECORD' ? owners.get(name) : out.newHandle(),
      ];
      out.write([
        [0, type],
        handle,
        [330, own],
        [100, 'AcDbSymbolTableRecord'],
        [100, `AcDb${subclass}TableRecord`],
        [2, name],
        ...groups,
      ]);
    }
    out.write([[0, 'ENDTAB']]);
  };
  const lineTypes = out.r12 ? ['CONTINUOUS'] : ['ByBlock', 'ByLayer', 'Continuous'];
  const layers = [...drawing.layers.values()].map(({ name, colour }): [string, ...Group[]] => [
    name,
    [70, 0],
    ...(colour ? colourGroups(out, colour) : [[62, FOREGROUND] as const]),
    [6, lineTypes.at(-1)],
    [390, plotStyle],
  ]);
  if (!out.r12) table('VPORT', 'Viewport', []);
  table(
    'LTYPE',
    'Linetype',
    lineTypes.map((name) => [name, [70, 0], [3, ''], [72, 65], [73, 0], [40, 0]]),
  );
  table('LAYER', 'Layer', layers);
  if (out.r12) return;
  table('STYLE', 'TextStyle', [
    ['Standard', [70, 0], [40, 0], [41, 1], [50, 0], [71, 0], [42, 2.5], [3, 'txt'], [4, '']],
  ]);
  table('VIEW', 'View', []);
  table('UCS', 'UCS', []);
  table('APPID', 'RegApp', [['ACAD', [70, 0]]]);
  table('DIMSTYLE', 'DimStyle', [['Standard', [70, 0]]]);
  table(
    'BLOCK_RECORD',
    'Block',
    [...owners.keys()].map((name) => [name]),
  );
}

function lookGroups(out: GroupWriter, drawing: DxfContent, look: Attributes, inBlock: boolean): Group[] {
  const { colour, transparency, layers, hidden } = look;
  const layer = drawing.layers.get(layers?.[0] ?? '0');
  const own = colour && String(colour) !== String(layer?.colour) ? colourGroups(out, colour) : [];
  const opacity =
    transparency && out.release > RELEASES[2000] ? OWN_OPACITY + Math.round(255 * (1 - transparency)) : undefined;
  return [
    [8, layer?.name],
    ...own,
    [62, !colour && inBlock ? BY_BLOCK : undefined],
    [440, opacity],
    [60, hidden && !out.r12 ? 1 : undefined],
  ];
}

function writeEntity(
  out: GroupWriter,
  drawing: DxfContent,
  entity: Entity,
  owner: string | undefined,
  inBlock: boolean,
): void {
  const { type, groups, vertices, attributes } = entity;
  const handle = out.newHandle();
  const look: Group[] = attributes ? lookGroups(out, drawing, attributes, inBlock) : [[8, '0']];
  out.write([[0, type], [5, handle], [330, owner], [100, 'AcDbEntity'], ...look, ...groups]);
  for (const member of vertices ? [...vertices, { type: 'SEQEND', groups: [] }] : []) {
    writeEntity(out, drawing, { ...member, attributes }, handle, inBlock);
  }
}

/** Every layer points to a plot style, which must be in the dictionary of those. */
function writeObjects(out: GroupWriter, plotStyle: string): void {
  const [root, groups, styles] = [out.newHandle(), out.newHandle(), out.newHandle()];
  const dictionary = (type: string, handle: string, owner: string, ...content: Group[]): void =>
    out.write([[0, type], [5, handle], [330, owner], [100, 'AcDbDictionary'], [281, 1], ...content]);
  dictionary('DICTIONARY', root, '0', [3, 'ACAD_GROUP'], [350, groups], [3, 'ACAD_PLOTSTYLENAME'], [350, styles]);
  dictionary('DICTIONARY', groups, root);
  dictionary(
    'ACDBDICTIONARYWDFLT',
    styles,
    root,
    [3, 'Normal'],
    [350, plotStyle],
    [100, 'AcDbDictionaryWithDefault'],
    [340, plotStyle],
  );
  out.write([
    [0, 'ACDBPLACEHOLDER'],
    [5, plotStyle],
    [330, styles],
  ]);
}
