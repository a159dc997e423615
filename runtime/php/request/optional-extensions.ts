// Extensions that a stock PHP lacks. Apps probe for them and change course, so each exists only if the
// configuration lists it.

/** The names of each one's functions, classes and constants. */
const OWNED = {
  apcu: /^(?:apcu_|APCUIterator$|APC_)/,
  apc: /^(?:apc_|APCIterator$)/,
  bz2: /^bz/,
  dba: /^dba_/,
  gmp: /^(?:gmp_|GMP(?:$|_))/,
  igbinary: /^igbinary_/,
  memcached: /^Memcached/,
  memcache: /^(?:memcache_|Memcache|MEMCACHE_)/,
  redis: /^Redis(?:Exception)?$/,
  sockets:
    /^(?:socket_(?!set_(?:timeout|blocking)|get_status)|Socket$|(?:SOCK(?:ET)?|AF|SOL?|MSG|TCP|IP(?:PROTO|V6)?)_|SOMAXCONN|PHP_\w+_READ$)/,
  sqlite: /^(?:sqlite_|SQLITE_|SQLite(?:Database|Result|Unbuffered|Exception)$)/,
  wincache: /^wincache_/,
} as const;

export type OptionalExtension = keyof typeof OWNED;

export const OPTIONAL_EXTENSIONS: readonly OptionalExtension[] = Object.keys(OWNED) as OptionalExtension[];

const ANY = new RegExp(OPTIONAL_EXTENSIONS.map((name) => OWNED[name].source).join('|'));

/** The optional extension that one of the standard library's exports belongs to. */
export function extensionOwning(name: string): OptionalExtension | undefined {
  return ANY.test(name) ? OPTIONAL_EXTENSIONS.find((extension) => OWNED[extension].test(name)) : undefined;
}

/** What is wrong with a configuration's list, if anything. */
export function problemWithExtensions(listed: unknown): string | undefined {
  const choices = `"extensions" is a list of any of ${OPTIONAL_EXTENSIONS.toSorted().join(', ')}.`;
  if (!Array.isArray(listed)) return choices;
  const unknown = listed.filter((name) => !OPTIONAL_EXTENSIONS.includes(name));
  return unknown.length ? `there is no optional extension "${unknown[0]}". ${choices}` : undefined;
}
