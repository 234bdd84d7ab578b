import type { Log } from '../../../src/model/diagnostics.js';
import type { Attributes, Colour } from '../../../src/model/model.js';
import { formatReal } from '../../shared/text/real.js';
import type { Attachments } from '../carry/bindings.js';
import { USUAL_WIDTH } from '../read/styles.js';
import { quote } from '../syntax/strings.js';
import { list, type Records, type Reference, triple } from './records.js';

type DrawnAs = 'surface' | 'curve' | 'point';

export const hasStyle = ({ colour, transparency, layers, hidden }: Attributes): boolean =>
  Boolean(colour || transparency || layers?.length || hidden);

/** Writes colours and transparency as they come, and layers and what is hidden at the end. */
export class Presentation {
  readonly #records: Records;
  readonly #width: string;
  readonly #log: Log;
  readonly #layers = new Map<string, Reference[]>();
  readonly #hidden: Reference[] = [];
  /** A design presentation may hold only plain colours. Other styled items go into a draughting model. */
  #styled: Record<'plain' | 'other', Reference[]> = { plain: [], other: [] };

  /** `millimetres` is the size of the file's unit. */
  constructor(records: Records, millimetres: number, log: Log) {
    this.#log = log;
    this.#records = records;
    this.#width = `POSITIVE_LENGTH_MEASURE(${formatReal(Number((USUAL_WIDTH / millimetres).toPrecision(9)))})`;
  }

  /** Returns `item`. With a `context`, the look is that of the instance whose shape that is. */
  show(item: Reference, look: Attributes, drawn: DrawnAs, attachments: Attachments, context?: Reference): Reference {
    const records = this.#records;
    if (!context) attachments.bind('item', look, item);
    const carried = context ? undefined : attachments.styles(look);
    if (!carried && !hasStyle(look)) return item;
    let layered = item;
    if (carried || look.colour || look.transparency || look.hidden || context) {
      const assign = (style: string): Reference =>
        context
          ? records.add(`PRESENTATION_STYLE_BY_CONTEXT((${style}),${context})`)
          : records.shared(`PRESENTATION_STYLE_ASSIGNMENT((${style}))`);
      const styled = records.add(`STYLED_ITEM('',${list(carried ?? [assign(this.#style(look, drawn))])},${item})`);
      attachments.bind('style', look, styled);
      const isPlain = look.colour && !look.transparency;
      this.#styled[isPlain ? 'plain' : 'other'].push(styled);
      if (look.hidden) this.#hidden.push(styled);
      if (context) layered = styled;
    }
    for (const layer of look.layers ?? []) this.#layers.get(layer)?.push(layered) ?? this.#layers.set(layer, [layered]);
    return item;
  }

  /** Gathers the styled items since the last call, all of which are in this geometric context. */
  endContext(context: Reference): void {
    const { plain, other } = this.#styled;
    if (plain.length > 0) {
      this.#records.add(`MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',${list(plain)},${context})`);
    }
    // The name of a draughting model must be unique.
    if (other.length > 0) this.#records.add(`DRAUGHTING_MODEL('styles ${context.slice(1)}',${list(other)},${context})`);
    this.#styled = { plain: [], other: [] };
  }

  end(): void {
    for (const [name, items] of this.#layers) {
      this.#records.add(`PRESENTATION_LAYER_ASSIGNMENT(${quote(name)},'',${list(items)})`);
    }
    if (this.#hidden.length > 0) this.#records.add(`INVISIBILITY(${list(this.#hidden)})`);
  }

  #style({ colour, transparency }: Attributes, drawn: DrawnAs): string {
    if (drawn === 'surface' && (colour || transparency)) return this.#surfaceStyle(colour, transparency);
    if (transparency) {
      const message = 'STEP holds no transparency for curves and points';
      this.#log.note({ level: 'warning', code: 'transparency-dropped', message });
    }
    if (!colour) return 'NULL_STYLE(.NULL.)';
    const pen = drawn === 'point' ? "PRE_DEFINED_MARKER('dot')" : "DRAUGHTING_PRE_DEFINED_CURVE_FONT('continuous')";
    const values = `'',${this.#records.shared(pen)},${this.#width},${this.#colour(colour)}`;
    return this.#records.shared(`${drawn.toUpperCase()}_STYLE(${values})`);
  }

  #surfaceStyle(colour: Colour | undefined, transparency: number | undefined): Reference {
    const sides: Reference[] = [];
    const paint = colour ? this.#colour(colour) : this.#records.shared('COLOUR()');
    if (colour) {
      const fill = this.#records.shared(
        `FILL_AREA_STYLE('',(${this.#records.shared(`FILL_AREA_STYLE_COLOUR('',${paint})`)}))`,
      );
      sides.push(this.#records.shared(`SURFACE_STYLE_FILL_AREA(${fill})`));
    }
    if (transparency) {
      const fraction = this.#records.shared(`SURFACE_STYLE_TRANSPARENT(${formatReal(transparency)})`);
      sides.push(
        this.#records.shared(`SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,${paint},(${fraction}))`),
      );
    }
    return this.#records.shared(
      `SURFACE_STYLE_USAGE(.BOTH.,${this.#records.shared(`SURFACE_SIDE_STYLE('',${list(sides)})`)})`,
    );
  }

  #colour(colour: Colour): Reference {
    return this.#records.shared(`COLOUR_RGB('',${triple(colour).slice(1)}`);
  }
}
