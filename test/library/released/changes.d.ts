// One function, a version of it that breaks no program, and one that does.

export declare function before(options: { mode: 'a' | 'b'; size?: number }): { bound: number; count: number };
export declare function widened(
  options: { mode?: 'a' | 'b' | 'c'; size?: number | string; extra?: boolean },
  more?: number,
): { bound: number; count: number; name: string };
export declare function narrowed(options: { mode: 'a' | 'c'; size: number }, more: number): { bound?: number };
