const MAX_PATHS = 50_000;

/** Remembers a function of a path, as the same files are candidates in search after search. */
export function perPath<Value extends object>(compute: (path: string) => Value): (path: string) => Value {
  const known = new Map<string, Value>();
  return (path) => {
    let value = known.get(path);
    if (value === undefined) {
      if (known.size >= MAX_PATHS) known.clear();
      known.set(path, (value = compute(path)));
    }
    return value;
  };
}
