import type { TopAbs_ShapeEnum, TopoDS_Edge, TopoDS_Shape } from 'opencascade.js/dist/opencascade.full.js';
import type { Session } from './kernel.js';
import type { ExchangeFile } from './readings.js';

export type Shape = TopoDS_Shape;
type Kind = 'SOLID' | 'SHELL' | 'FACE' | 'EDGE' | 'SHAPE';

/** OpenCascade's reading of a file, in millimetres. Nothing if it refuses the file or finds no geometry. */
export function readShape(session: Session, { bytes, format }: ExchangeFile): Shape | undefined {
  const { kernel } = session;
  const reader = session.own(format === 'step' ? new kernel.STEPControl_Reader_1() : new kernel.IGESControl_Reader_1());

  const path = '/input';
  kernel.FS.writeFile(path, bytes, { canOwn: true } as object);
  try {
    if (reader.ReadFile(path) !== kernel.IFSelect_ReturnStatus.IFSelect_RetDone) return undefined;
    reader.TransferRoots(session.own(new kernel.Message_ProgressRange_1()));
    const shape = session.own(reader.OneShape());
    return shape.IsNull() ? undefined : shape;
  } finally {
    kernel.FS.unlink(path);
  }
}

export const kindOf = ({ kernel }: Session, kind: Kind): TopAbs_ShapeEnum =>
  kernel.TopAbs_ShapeEnum[`TopAbs_${kind}`] as TopAbs_ShapeEnum;

/** A shape where an assembly shows it. */
export interface Placed {
  readonly shape: Shape;
  /** The same number for every placing of one shape at one size. */
  readonly prototype: number;
  /** Whether no earlier one has this prototype. */
  readonly first: boolean;
}

/** The shapes of one kind, other than those inside a shape of the kind `outside`. Each comes once for each place. */
export function shapesIn(session: Session, whole: Shape, kind: Kind, outside: Kind = 'SHAPE'): Placed[] {
  const { kernel } = session;
  const [seen, prototypes] = [0, 1].map(() => session.own(new kernel.TopTools_IndexedMapOfShape_1()));
  const nowhere = session.own(new kernel.TopLoc_Location_1());
  const explorer = session.own(new kernel.TopExp_Explorer_2(whole, kindOf(session, kind), kindOf(session, outside)));
  const found: Placed[] = [];
  for (; explorer.More(); explorer.Next()) {
    const shape = session.own(explorer.Current());
    if (seen.Add(shape) <= found.length) continue;
    const scale = session.own(session.own(shape.Location_1()).Transformation()).ScaleFactor();
    const known = prototypes.Size();
    const prototype = prototypes.Add(scale === 1 ? session.own(shape.Located(nowhere, false)) : shape);
    found.push({ shape, prototype, first: prototype > known });
  }
  return found;
}

export const asEdge = (session: Session, shape: Shape): TopoDS_Edge => session.own(session.kernel.TopoDS.Edge_1(shape));

/** The edges that bound no face. */
export const curvesIn = (session: Session, whole: Shape): Placed[] =>
  shapesIn(session, whole, 'EDGE', 'FACE').filter(
    ({ shape }) => !session.kernel.BRep_Tool.Degenerated(asEdge(session, shape)),
  );
