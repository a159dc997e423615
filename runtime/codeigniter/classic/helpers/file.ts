import {
  PhpArray,
  asArray,
  bool,
  isArray,
  quietly,
  str,
  toArray,
  toInt,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import {
  basename,
  fclose,
  file_exists,
  file_get_contents,
  filectime,
  filemtime,
  fileperms,
  filesize,
  fopen,
  fwrite,
  is_dir,
  is_executable,
  is_link,
  is_readable,
  is_writable,
  realpath,
  rmdir,
  rtrim,
  unlink,
} from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { get_mimes } from '../core/settings.js';
import { GUARD_FILES, entriesOf } from './folders.js';

const FILE_KINDS: readonly [mask: number, letter: string][] = [
  [0xc000, 's'],
  [0xa000, 'l'],
  [0x8000, '-'],
  [0x6000, 'b'],
  [0x4000, 'd'],
  [0x2000, 'c'],
  [0x1000, 'p'],
];

/** A file's contents, or `false`. */
export function read_file(file: Value): string | false {
  return quietly(() => file_get_contents(file));
}

/** Writes a file, opened in `mode`, and says whether it could. */
export function write_file(path: Value, data: Value, mode: Value = 'wb'): boolean {
  const stream = quietly(() => fopen(path, mode));
  if (!stream) return false;
  const written = fwrite(stream, str(data));
  fclose(stream);
  return written !== false;
}

/** Empties a folder. `del_dir` also removes the folders inside it, and `htdocs` keeps index pages and `.htaccess`. */
export function delete_files(path: Value, del_dir: Value = false, htdocs: Value = false, _level: Value = 0): Mixed {
  const { directorySlashes, directoryDepth, deleteSkipsDotFolders, deleteRemovesTop } = flags();
  const folder = rtrim(path, '/');
  const names = entriesOf(folder);
  for (const name of names ?? []) {
    const entry = `${folder}/${name}`;
    if (is_dir(entry) && !is_link(entry)) {
      if (name[0] !== '.' || !deleteSkipsDotFolders) delete_files(entry, del_dir, directorySlashes && htdocs, 1);
    } else if (!(directorySlashes && htdocs === true && GUARD_FILES.test(name))) quietly(() => unlink(entry));
  }
  const removes = names && (directorySlashes ? del_dir === true : bool(del_dir)) && (bool(_level) || deleteRemovesTop);
  const done = removes ? quietly(() => rmdir(folder)) : names !== undefined;
  return directoryDepth ? done : null;
}

/** Each entry under `folder` but those that start with a dot, entering folders if `deep`. */
function* walk(folder: string, deep: boolean): Generator<[folder: string, name: string]> {
  for (const name of entriesOf(folder) ?? []) {
    if (name[0] === '.') continue;
    if (deep && is_dir(folder + name)) yield* walk(`${folder}${name}/`, deep);
    else yield [folder, name];
  }
}

function realFolder(given: Value): string | undefined {
  return is_dir(given) ? `${rtrim(realpath(given), '/')}/` : undefined;
}

/** The names of all the files under a folder, with `include_path` as full paths. */
export function get_filenames(source_dir: Value, include_path: Value = false): PhpArray | false {
  const root = realFolder(source_dir);
  return root
    ? PhpArray.list([...walk(root, true)].map(([folder, name]) => (bool(include_path) ? folder + name : name)))
    : false;
}

/** `get_file_info` of each entry of a folder, by name. */
export function get_dir_file_info(source_dir: Value, top_level_only: Value = true): PhpArray | false {
  const root = realFolder(source_dir);
  if (!root) return false;
  const entries = [...walk(root, top_level_only === false || !flags().directoryDepth)];
  return PhpArray.fromEntries(
    entries.map(([folder, name]) => [
      name,
      toArray(get_file_info(folder + name) || null).set('relative_path', folder === root ? source_dir : folder),
    ]),
  );
}

/** Facts about a file: `name`, `server_path`, `size`, `date`, `readable`, `writable`, `executable` or `fileperms`. */
export function get_file_info(file: Value, returned_values: Value = 'name,server_path,size,date'): PhpArray | false {
  if (!file_exists(file)) return false;
  const { directorySlashes, directoryDepth } = flags();
  const facts = new Map<string, (path: Value) => Value>([
    ['name', (path) => (directorySlashes ? basename(path) : str(path).includes('/') && str(path).split('/').at(-1))],
    ['server_path', (path) => path],
    ['size', filesize],
    ['date', directoryDepth ? filemtime : filectime],
    ['readable', is_readable],
    ['writable', is_writable],
    ['executable', is_executable],
    ['fileperms', fileperms],
  ]);
  const wanted = isArray(returned_values) ? asArray(returned_values).values() : str(returned_values).split(',');
  return PhpArray.fromEntries(wanted.filter((name) => facts.has(name)).map((name) => [name, facts.get(name)!(file)]));
}

/** The MIME type that config/mimes.php gives a file's extension, or `false`. */
export function get_mime_by_extension(filename: Value): Mixed {
  const extension = /\.([^.]*)$/.exec(str(filename))?.[1] ?? '';
  const known = get_mimes().get(flags().directoryDepth ? extension.toLowerCase() : extension);
  return isArray(known) ? asArray(known).values()[0] : (known ?? false);
}

/** A file's mode as `ls -l` shows it. */
export function symbolic_permissions(perms: Value): string {
  const mode = toInt(perms);
  const triples = [...'sst'].map((special, group) => {
    const bits = mode >> (6 - 3 * group);
    const run = mode & (0o4000 >> group) ? (bits & 1 ? special : special.toUpperCase()) : bits & 1 ? 'x' : '-';
    return (bits & 4 ? 'r' : '-') + (bits & 2 ? 'w' : '-') + run;
  });
  return (FILE_KINDS.find(([mask]) => (mode & mask) === mask)?.[1] ?? 'u') + triples.join('');
}

/** A file's mode as three octal digits. */
export function octal_permissions(perms: Value): string {
  return toInt(perms).toString(8).slice(-3);
}
