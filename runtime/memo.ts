const LIMIT = 2000;

/** Remembers what a pure function gave. Keys may come from requests, so it starts afresh when it is full. */
export function memoized<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key: string): T => {
    let value = known.get(key);
    if (value === undefined && !known.has(key)) {
      value = compute(key);
      if (known.size >= LIMIT) known.clear();
      if (key.length < 1024) known.set(key, value);
    }
    return value as T;
  };
}
