import { malformed, type Reading } from '../../shared/reading.js';
import { records } from './groups.js';
import { DxfRecord } from './record.js';

/** The records that bear on geometry. Names are in upper case, as DXF ignores their case. */
export interface Sections {
  /** Each header variable is a group of code 9, followed by its value. */
  readonly header: DxfRecord;
  /** For `TextDecoder`: the code page of strings that are not UTF-8. */
  readonly encoding?: string;
  readonly layers: ReadonlyMap<string, DxfRecord>;
  readonly lineTypes: ReadonlyMap<string, DxfRecord>;
  readonly blocks: ReadonlyMap<string, DxfRecord>;
  readonly entities: readonly DxfRecord[];
}

const CODE_PAGES: Readonly<Record<string, string>> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
};

function encodingOf(header: DxfRecord): string | undefined {
  const page = /\d+$/.exec(header.textAt(header.find(9, '$DWGCODEPAGE') + 1))?.[0] ?? '';
  return /^(874|125[0-8])$/.test(page) ? `windows-${page}` : CODE_PAGES[page];
}

export function readSections(bytes: Uint8Array, reading: Reading): Sections {
  let header = new DxfRecord('SECTION', '');
  const [layers, lineTypes, blocks, entities]: DxfRecord[][] = [[], [], [], []];
  let [section, sawEntities] = ['', false];
  reading.attempt({}, () => {
    let last = header;
    for (const record of records(bytes)) {
      if (record.type === 'SECTION') section = record.text(2).toUpperCase();
      else if (record.type === 'ENDSEC' || record.type === 'EOF') section = '';
      else if (section === 'TABLES' && record.type === 'LAYER') layers.push(record);
      else if (section === 'TABLES' && record.type === 'LTYPE') lineTypes.push(record);
      else if (section === 'BLOCKS' && record.type === 'BLOCK') blocks.push(record);
      else if (section === 'BLOCKS') addEntity(blocks.at(-1)?.children ?? [], record);
      else if (section === 'ENTITIES') addEntity(entities, record);
      if (section === 'HEADER' && record.type === 'SECTION') header = record;
      sawEntities ||= section === 'ENTITIES';
      last = record;
    }
    if (section === 'ENTITIES' || (!sawEntities && last.type !== 'EOF')) {
      throw malformed('the file is cut short, before the end of its entities', { place: last.place });
    }
  });
  const encoding = encodingOf(header);
  const byName = (list: DxfRecord[]): Map<string, DxfRecord> =>
    new Map(list.map((record) => [record.text(2, encoding).toUpperCase(), record]));
  return { header, encoding, layers: byName(layers), lineTypes: byName(lineTypes), blocks: byName(blocks), entities };
}

function addEntity(entities: DxfRecord[], record: DxfRecord): void {
  if (record.type === 'VERTEX' || record.type === 'ATTRIB') entities.at(-1)?.children.push(record);
  else if (record.type !== 'SEQEND' && record.type !== 'ENDBLK') entities.push(record);
}
