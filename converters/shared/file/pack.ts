import { Gzip, Zip, ZipDeflate } from 'fflate';
import { clamp, type Interval } from '../../../src/math/interval.js';
import type { Sink } from '../format.js';
import { timestamp } from '../text/timestamp.js';

export interface Packer {
  readonly push: (chunk: Uint8Array, last: boolean) => void;
}

export const gzipTo = (sink: Sink): Packer => new Gzip({ mtime: 0 }, (chunk) => sink(chunk));

/** The years that fflate can write. */
const ZIP_TIMES: Interval = [Date.UTC(1980, 0, 2), Date.UTC(2099, 11, 30)];

/** The local time that reads as `date` does in UTC: zip records no zone, and a file must not depend on where it is made. */
function zipTime(date: Date): Date {
  return new Date(timestamp(new Date(clamp(date.getTime(), ZIP_TIMES))));
}

/** A zip archive of one file. */
export function zipTo(sink: Sink, path: string, date: Date = new Date()): Packer {
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    sink(chunk);
  });
  const file = new ZipDeflate(path);
  file.mtime = zipTime(date);
  zip.add(file);
  return {
    push(chunk: Uint8Array, last: boolean): void {
      file.push(chunk, last);
      if (last) zip.end();
    },
  };
}
