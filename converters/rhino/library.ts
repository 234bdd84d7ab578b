import rhino3dm from 'rhino3dm';
import { LoftsmanError } from '../../src/error.js';

// biome-ignore lint/suspicious/noExplicitAny: the package's own types give `object` or `void` for much of what is used.
export type Handle = any;

/**
 * Does `work` with an instance of the library. Its objects live in WebAssembly's memory until each is deleted, so every
 * file gets an instance of its own, which is collected whole.
 */
export async function withRhino<Result>(work: (rhino: Handle) => Result): Promise<Result> {
  const quiet = (): void => {};
  const rhino = await (rhino3dm as Handle)({ print: quiet, printErr: quiet });
  try {
    return work(rhino);
  } catch (error) {
    // A C++ exception arrives as a bare number.
    if (error instanceof Error && !/^(RuntimeError|BindingError)$/.test(error.name)) throw error;
    throw new LoftsmanError('rhino-failed', 'the rhino3dm library gave up on it', { remedy: 'Use STEP in its place.' });
  }
}

/** The items of one of the library's lists. */
export const itemsOf = (list: Handle): Handle[] => Array.from({ length: list.count }, (_, i) => list.get(i));

/** The length in millimetres of each of Rhino's units, by its name. */
// biome-ignore format: a table
export const UNITS: Readonly<Record<string, number>> = {
  Angstroms: 1e-7, Nanometers: 1e-6, Microns: 1e-3, Millimeters: 1, Centimeters: 10, Decimeters: 100, Meters: 1e3,
  Dekameters: 1e4, Hectometers: 1e5, Kilometers: 1e6, Microinches: 2.54e-5, Mils: 0.0254, Inches: 25.4, Feet: 304.8,
  Yards: 914.4, Miles: 1609344, PrinterPoints: 25.4 / 72, PrinterPicas: 25.4 / 6, NauticalMiles: 1852000,
};

/** What each column of a matrix is the image of. Its entries are named `m00` to `m33`, by row and column. */
export const MATRIX_COLUMNS = ['x', 'y', 'z', 'origin'] as const;

/** As the library holds a colour. */
export const BLACK = { r: 0, g: 0, b: 0, a: 255 } as const;
