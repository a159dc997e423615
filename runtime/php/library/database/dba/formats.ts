// The file formats that PHP itself implements. Text here has one character per byte.

export interface Pair {
  key: string;
  value: string;
  /** In an ini file: the text that it was read from, with the comments before it. */
  source?: string;
}

export interface Format {
  parse(text: string): Pair[];
  print(pairs: readonly Pair[]): string;
  /** Whether a key can be there twice. */
  repeats: boolean;
}

const flatfile: Format = {
  repeats: false,
  parse(text: string): Pair[] {
    const [pairs, size] = [[] as Pair[], /(\d+)\n/y];
    const field = (): string | undefined => {
      const found = size.exec(text);
      return found ? text.slice(size.lastIndex, (size.lastIndex += Number(found[1]))) : undefined;
    };
    // PHP deletes a pair by making its first byte zero.
    for (let key, value; (key = field()) !== undefined && (value = field()) !== undefined;)
      if (key[0] !== '\0') pairs.push({ key, value });
    return pairs;
  },
  print: (pairs) => pairs.map(({ key, value }) => `${key.length}\n${key}${value.length}\n${value}`).join(''),
};

const CDB_HEAD = 2048;

function words(...numbers: number[]): string {
  return Buffer.from(Uint32Array.from(numbers).buffer).toString('latin1');
}

function cdbHash(key: string): number {
  return Buffer.from(key, 'latin1').reduce((sum, byte) => (Math.imul(sum, 33) ^ byte) >>> 0, 5381);
}

/** The pairs, and then 256 hash tables of their positions, which the head points to. */
const cdb: Format = {
  repeats: true,
  parse(text: string): Pair[] {
    const [bytes, pairs] = [Buffer.from(text, 'latin1'), [] as Pair[]];
    const end = bytes.length < CDB_HEAD ? 0 : Math.min(bytes.readUInt32LE(0), bytes.length - 7);
    for (let at = CDB_HEAD; at < end;) {
      const [start, middle] = [at + 8, at + 8 + bytes.readUInt32LE(at)];
      at = middle + bytes.readUInt32LE(at + 4);
      pairs.push({ key: text.slice(start, middle), value: text.slice(middle, at) });
    }
    return pairs;
  },
  print(pairs: readonly Pair[]): string {
    const tables = Array.from({ length: 256 }, (): [hash: number, position: number][] => []);
    let [head, body] = ['', ''];
    for (const { key, value } of pairs) {
      tables[cdbHash(key) & 255].push([cdbHash(key), CDB_HEAD + body.length]);
      body += words(key.length, value.length) + key + value;
    }
    for (const entries of tables) {
      const slots = Array<string>(entries.length * 2).fill('');
      for (const [hash, position] of entries) {
        let at = (hash >>> 8) % slots.length;
        while (slots[at]) at = (at + 1) % slots.length;
        slots[at] = words(hash, position);
      }
      head += words(CDB_HEAD + body.length, slots.length);
      body += slots.map((slot) => slot || words(0, 0)).join('');
    }
    return head + body;
  },
};

/** `[group]name` */
export function splitKey(key: string): [group: string, name: string] {
  const [, group = '', name] = /^(?:\[([^\]]*)\])?(.*)$/s.exec(key)!;
  return [group, name];
}

/** A group's heading is a key too, with no name. */
const inifile: Format = {
  repeats: true,
  parse(text: string): Pair[] {
    const pairs: Pair[] = [];
    let [prefix, source] = ['', ''];
    for (const line of text.match(/.*\n|.+/g) ?? []) {
      const [heading, at] = [/^\[([^\]]*)\]/.exec(line)?.[1].trim(), line.indexOf('=')];
      source += line;
      if (heading !== undefined) pairs.push({ key: (prefix = heading && `[${heading}]`), value: '', source });
      else if (at >= 0)
        pairs.push({ key: prefix + line.slice(0, at).trim(), value: line.slice(at + 1).trim(), source });
      else continue;
      source = '';
    }
    if (pairs.length) pairs.at(-1)!.source += source;
    return pairs.length ? pairs : [{ key: '', value: '', source }];
  },
  print(pairs: readonly Pair[]): string {
    const groups = new Map<string, string>([['', '']]);
    for (const { key, value, source } of pairs) {
      const [group, name] = splitKey(key);
      const before = groups.get(group.toLowerCase()) ?? (name ? `[${group}]\n` : '');
      const line = source ?? (name ? `${name}=${value}\n` : `${key}\n`);
      groups.set(group.toLowerCase(), before + (!line || line.endsWith('\n') ? line : `${line}\n`));
    }
    return [...groups.values()].join('');
  },
};

export const FORMATS: ReadonlyMap<string, Format> = new Map(Object.entries({ cdb, cdb_make: cdb, inifile, flatfile }));
