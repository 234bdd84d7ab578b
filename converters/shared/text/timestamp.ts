/**
 * The time in UTC to the second, as `2024-02-29T13:05:09`. `toISOString` says the same, but its first call loads the
 * time zones, which is a noticeable fraction of a small conversion.
 */
export function timestamp(date: Date): string {
  const two = (value: number): string => String(value).padStart(2, '0');
  const day = [String(date.getUTCFullYear()).padStart(4, '0'), two(date.getUTCMonth() + 1), two(date.getUTCDate())];
  const time = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()].map(two);
  return `${day.join('-')}T${time.join(':')}`;
}
