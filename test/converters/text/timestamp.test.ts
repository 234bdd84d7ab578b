import fc from 'fast-check';
import { test } from 'vitest';
import { timestamp } from '../../../converters/shared/text/timestamp.js';

test('a timestamp is the ISO form of the date, to the second', () => {
  const dates = fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  fc.assert(fc.property(dates, (date) => timestamp(date) === date.toISOString().slice(0, 19)));
});
