import type { Log } from '../../../src/model/diagnostics.js';
import type { Attributes, Colour } from '../../../src/model/model.js';
import { formatReal } from '../../shared/text/real.js';
import { quote } from '../syntax/strings.js';
import { list, type Records, type Reference, triple } from './records.js';

type DrawnAs = 'surface' | 'curve' | 'point';

export const hasStyle = ({ colour, transparency, layers, hidden }: Attributes): boolean =>
  Boolean(colour || transparency || layers?.length || hidden);

/** Writes colours and transparency as they come, and layers and what is hidden at the end. */
export class Presentation {
  readonly #records: Records;
  readonly #log: Log;
  /** Styles are few and used often, so equal records are written once. */
  readonly #written = new Map<string, Reference>();
  readonly #layers = new Map<string, Reference[]>();
  readonly #hidden: Reference[] = [];
  #styled: Reference[] = [];

  constructor(records: Records, log: Log) {
    this.#log = log;
    this.#records = records;
  }

  /** Returns `item`. With a `context`, the look is that of the instance whose shape that is. */
  show(item: Reference, look: Attributes, drawn: DrawnAs, context?: Reference): Reference {
    if (!hasStyle(look)) return item;
    let layered = item;
    if (look.colour || look.transparency || look.hidden || context) {
      const style = `(${this.#style(look, drawn)})`;
      const assignment = context
        ? this.#records.add(`PRESENTATION_STYLE_BY_CONTEXT(${style},${context})`)
        : this.#shared(`PRESENTATION_STYLE_ASSIGNMENT(${style})`);
      const styled = this.#records.add(`STYLED_ITEM('',(${assignment}),${item})`);
      this.#styled.push(styled);
      if (look.hidden) this.#hidden.push(styled);
      if (context) layered = styled;
    }
    for (const layer of look.layers ?? []) this.#layers.get(layer)?.push(layered) ?? this.#layers.set(layer, [layered]);
    return item;
  }

  /** Gathers the styled items since the last call, all of which are in this geometric context. */
  endContext(context: Reference): void {
    if (this.#styled.length === 0) return;
    this.#records.add(`MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',${list(this.#styled)},${context})`);
    this.#styled = [];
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
    const values = `'',${this.#shared(pen)},POSITIVE_LENGTH_MEASURE(0.1),${this.#colour(colour)}`;
    return this.#shared(`${drawn.toUpperCase()}_STYLE(${values})`);
  }

  #surfaceStyle(colour: Colour | undefined, transparency: number | undefined): Reference {
    const sides: Reference[] = [];
    const paint = colour ? this.#colour(colour) : this.#shared('COLOUR()');
    if (colour) {
      const fill = this.#shared(`FILL_AREA_STYLE('',(${this.#shared(`FILL_AREA_STYLE_COLOUR('',${paint})`)}))`);
      sides.push(this.#shared(`SURFACE_STYLE_FILL_AREA(${fill})`));
    }
    if (transparency) {
      const fraction = this.#shared(`SURFACE_STYLE_TRANSPARENT(${formatReal(transparency)})`);
      sides.push(this.#shared(`SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,${paint},(${fraction}))`));
    }
    return this.#shared(`SURFACE_STYLE_USAGE(.BOTH.,${this.#shared(`SURFACE_SIDE_STYLE('',${list(sides)})`)})`);
  }

  #colour(colour: Colour): Reference {
    return this.#shared(`COLOUR_RGB('',${triple(colour).slice(1)}`);
  }

  #shared(value: string): Reference {
    const reference = this.#written.get(value) ?? this.#records.add(value);
    this.#written.set(value, reference);
    return reference;
  }
}
