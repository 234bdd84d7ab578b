import { LoftsmanError } from '../../../src/error.js';

const EXPORT = 'Open it in the program that made it, and export it as STEP or IGES.';
const UNPACK = 'Unpack it first.';

type ForeignKind = readonly [what: string, sign: RegExp, remedy?: string];

/** Files that people mistake for ones that we read, by how they start. */
const BY_CONTENT: readonly ForeignKind[] = [
  ['a Git LFS pointer, not the file that it stands for', /^version https:\/\/git-lfs/, 'Run `git lfs pull`.'],
  ['a git-annex pointer, not the file that it stands for', /^\S*\/annex\/objects\//, 'Run `git annex get`.'],
  [
    'a web page',
    /^\s*(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype\s+html|html|head|body)\b/i,
    'A download may have saved an error or login page: fetch the raw file.',
  ],
  [
    "a server's error message",
    /^\s*(<\?xml[^>]*>\s*<Error>|[45]\d\d:? [A-Z][a-z]|Not Found\s*$)/,
    'Download it again.',
  ],
  ['an AutoCAD drawing (DWG)', /^AC10\d\d/, 'Save it as DXF.'],
  ['a CATIA V5 file', /^V5_CFV2/],
  ['a Creo or Pro/ENGINEER file', /^#UGC:/],
  ['an NX part', /^SPLMSSTR/],
  ['a Parasolid file', /^\*\*ABCDEFGHIJKLMNOPQRSTUVWXYZ/],
  ['an ACIS file', /^(ACIS|ASM) BinaryFile|^\d+ \d+ \d+ \d+\s+@?\d+ .*\b(ACIS|ASM) /],
  ['a JT file', /^Version \d+\.\d+ JT/],
  ['an OpenCascade BREP file', /^\s*(DBRep_DrawableShape|CASCADE Topology)/],
  ['a SketchUp model', /^.{4}S.k.e.t.c.h.U.p/],
  ['a Blender file', /^BLENDER/],
  ['an FBX file', /^Kaydara FBX/],
  ['a VRML file', /^#(VRML|X3D) V/, 'Save it as X3D in the XML encoding.'],
  ['a SolidWorks, Inventor, Solid Edge, NX or Office document', /^ÐÏ.à¡±/],
  ['a PDF document', /^%PDF-/],
  ['a picture', /^(.PNG\r\n|ÿØÿ|GIF8[79]a)/],
  ['a RAR, 7-Zip, xz, bzip2 or tar archive', /^(Rar!|7z¼¯|ý7zXZ|BZh\d1AY|.{257}ustar)/s, UNPACK],
];

/** Native files that are zip archives, or that start with nothing to know them by. */
const BY_NAME: readonly ForeignKind[] = [
  ['a SolidWorks file', /\.sld(prt|asm|drw)$/i],
  ['a FreeCAD document', /\.fcstd$|^GuiDocument\.xml$|^Document\.xml$/i],
  ['a Fusion archive', /\.f3[dz]$|^Manifest\.dat$/i],
  ['a 3MF file', /\.3mf$|^3D\/.*\.model$/i, 'Export it as STEP, or as STL.'],
  ['a CATIA file', /\.(3dxml|catpart|catproduct|cgr)$/i],
];

/** Later SolidWorks files start with four bytes that vary, and then these. */
const SOLIDWORKS = '\0\0\0\x04';

const refusal = ([what, , remedy = EXPORT]: ForeignKind): LoftsmanError =>
  new LoftsmanError('foreign-file', `this is ${what}`, { remedy });

/** The error for a file that starts with `head`, if it is plainly something else than a file that we read. */
export function foreignContent(head: string): LoftsmanError | undefined {
  const kind = BY_CONTENT.find(([, sign]) => sign.test(head.slice(0, 1024)));
  return kind && refusal(kind);
}

/** The same on weaker evidence, for a file that no format claims: its name, or the names of the files inside it. */
export function foreignName(names: readonly string[], head = ''): LoftsmanError | undefined {
  if (head.startsWith(SOLIDWORKS, 4)) return refusal(BY_NAME[0]);
  const kind = BY_NAME.find(([, sign]) => names.some((name) => sign.test(name)));
  return kind && refusal(kind);
}
