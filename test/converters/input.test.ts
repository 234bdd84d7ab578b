import { gunzipSync, gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { expect, test, vi } from 'vitest';
import { decodeText } from '../../converters/shared/text/decode.js';
import { IDENTITY } from '../../src/math/transform.js';
import { modelOf } from '../../src/model/topology.js';
import { everyCurve, fixture, pins, read, triangle, write } from './files.js';

test('a wrong extension is noted', async () => {
  expect((await read(fixture('drawing.dxf'), { name: 'a.igs' })).codes).toContain('wrong-extension');
  expect((await read(fixture('drawing.dxf'), { name: 'a.DXF.gz' })).codes).not.toContain('wrong-extension');
});

test.each([
  [' \n', /a.step: the file is empty/],
  ['version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n', /Git LFS pointer.*git lfs pull/],
  ['<!DOCTYPE html>\n<html><svg></svg>ISO-10303-21;', /a web page/],
  ['404: Not Found', /server's error/],
  ['AC1027\0\0\0', /DWG.*Save it as DXF/],
  ['V5_CFV2\0\0', /CATIA V5/],
  [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1, 0, 0), /SolidWorks, Inventor/],
  [zipSync({ 'Document.xml': Buffer.from('<a/>') }), /FreeCAD/],
  [zipSync({ 'b.step': Buffer.from('x'), 'c.igs': Buffer.from('x') }), /several files: b.step, c.igs/],
])('something else is named for what it is: %#', async (content, message) => {
  await expect(read(content, { name: 'a.step' })).rejects.toThrow(message);
});

test('damage inside an archive is found', async () => {
  const content = Buffer.from(fixture('free-form.obj'));
  for (const packed of [gzipSync(content, { level: 0 }), Buffer.from(zipSync({ 'a.obj': content }, { level: 0 }))]) {
    await expect(read(packed.subarray(0, 200))).rejects.toMatchObject({ code: 'damaged-archive' });
    packed[packed.indexOf('v 4 0 0') + 2]++;
    await expect(read(packed)).rejects.toThrow(/wrong checksum/);
  }
});

test('each member of a gzip is read and checked', async () => {
  const many = 'v 1 2 3\n'.repeat(5000);
  const packed = Buffer.concat([many, 'v 4 5 6\n', many].map((text) => gzipSync(text, { level: 0 })));
  expect((await read(packed)).model.roots[0].bodies[0].positions).toHaveLength(3 * 10_001);
  packed[packed.indexOf('v 4') + 2]++;
  await expect(read(packed)).rejects.toThrow(/wrong checksum/);
});

test('a zip names its file by the format, and dates it in UTC whatever the zone', async () => {
  const zipIn = async (zone, date) => {
    vi.stubEnv('TZ', zone);
    return (await write(pins(), 'step', { name: 'a.zip', date })).bytes;
  };
  for (const date of [new Date(1.7e12), new Date(1e13)])
    expect(await zipIn('Asia/Tokyo', date)).toEqual(await zipIn('UTC', date));
  expect(Object.keys(unzipSync(await zipIn('UTC')))).toEqual(['model.step']);
  vi.unstubAllEnvs();
});

test('a file that unpacks to far more than its size is refused, by limits that can be changed', async () => {
  const large = Buffer.alloc(40e6, ' ');
  large.write('v 1 2 3\n');
  const packed = gzipSync(large);
  await expect(read(packed)).rejects.toThrow(/--limit decompression=N/);
  await expect(read(packed, { limits: { decompression: 2000, size: 39e6 } })).rejects.toThrow(/--limit size=N/);
});

test('an assembly that doubles at every level is refused', async () => {
  let part = { bodies: [triangle], instances: [] };
  for (let i = 0; i < 40; i++) part = { bodies: [], instances: [0, 1].map(() => ({ part, placement: IDENTITY })) };
  await expect(read((await write({ ...modelOf([]), roots: [part] }, 'json')).bytes)).rejects.toThrow(
    /--limit instances=N/,
  );
});

test('XML that is nested beyond reason is past a limit', async () => {
  const scene = `<X3D><Scene>${'<Group>'.repeat(3000)}${'</Group>'.repeat(3000)}</Scene></X3D>`;
  await expect(read(scene)).rejects.toMatchObject({ code: 'limit-exceeded' });
});

test.each(['0,0,0\n1e308,1,0\n-1e308,2,0\n', 'v 0 0 0\nv 1e308 0 0\nv 0 -1e308 0\nf 1 2 3\n'])(
  'points whose distances overflow are refused: %#',
  (text) => expect(read(text)).rejects.toThrow('too large to compute with'),
);

test('.stpz is a zip of one STEP file, and .gz is gzip', async () => {
  const { bytes } = await write(pins(), 'stpz', { name: 'pins.stpz', date: new Date(0) });
  expect(decodeText(unzipSync(bytes)['pins.stp'])).toMatch(/^ISO-10303-21;.*END-ISO-10303-21;/s);
  expect((await read(bytes)).model.provenance.format).toBe('step');
  expect(gunzipSync((await write(pins(), 'json', { name: 'a.json.gz' })).bytes)).toEqual(
    (await write(pins(), 'json')).bytes,
  );
});

test('a file that could hold nothing is not written', async () => {
  await expect(write(everyCurve(), 'stl')).rejects.toMatchObject({ code: 'nothing-to-write' });
});

test('text that is not UTF-8 is Windows-1252', () => {
  expect(decodeText(Uint8Array.of(0x80, 0xe9))).toBe('€é');
});

test('the other models in an archive are reported as unread', async () => {
  const files = { 'a.obj': Buffer.from('v 1 2 3'), 'b.obj': Buffer.from('v 4 5 6'), 'notes.txt': Buffer.from('x') };
  const { log } = await read(zipSync(files), { name: 'a.zip' });
  expect(log.diagnostics.filter(({ level }) => level !== 'info')).toMatchObject([
    { code: 'archive-unread', entity: 'b.obj', count: 1 },
  ]);
});
