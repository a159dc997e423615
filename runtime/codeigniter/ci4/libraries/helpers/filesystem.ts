import { PhpArray, arr, bool, compare, quietly, raise, str, type Value } from '../../../../php/core.js';
import {
  FILTER_VALIDATE_IP,
  copy,
  filter_var,
  is_dir,
  is_file,
  is_link,
  md5_file,
  mkdir,
  realpath,
  rmdir,
  unlink,
} from '../../../../php/library/index.js';
import { directory_map as mapFolder } from '../../../classic/helpers/directory.js';
import { get_dir_file_info as describeFolder, get_file_info as describeFile } from '../../../classic/helpers/file.js';
import { GUARD_FILES, entriesOf } from '../../../classic/helpers/folders.js';
import { FrameworkInvalidArgumentException } from '../../exceptions/framework.js';
import { pairsOf, stripEnd } from '../../wiring/reading.js';

export { octal_permissions, symbolic_permissions, write_file } from '../../../classic/helpers/file.js';

interface Entry {
  name: string;
  path: string;
  isFolder: boolean;
}

/** Everything below a folder, each folder before its contents. */
function* below(folder: string, followLinks: boolean = false): Generator<Entry> {
  for (const name of entriesOf(folder) ?? []) {
    const path = `${folder}/${name}`;
    const isFolder = is_dir(path);
    yield { name, path, isFolder };
    if (isFolder && (followLinks || !is_link(path))) yield* below(path, followLinks);
  }
}

const realFolder = (path: Value): string => stripEnd(str(realpath(path) || path), '/');

/** A folder's files, with each folder inside it as an array under its name. A depth of 0 is no limit. */
export function directory_map(sourceDir: Value, directoryDepth: Value = 0, hidden: Value = false): PhpArray {
  return mapFolder(sourceDir, directoryDepth, hidden) || new PhpArray();
}

/** Copies a folder's contents into another. */
export function directory_mirror(originDir: Value, targetDir: Value, overwrite: Value = true): void {
  const [origin, target] = [originDir, targetDir].map((folder) => stripEnd(str(folder), '\\/'));
  if (!is_dir(origin)) raise(FrameworkInvalidArgumentException, `The origin directory "${origin}" was not found.`);
  for (const { path, isFolder } of [{ path: origin, isFolder: true }, ...below(origin)]) {
    const twin = target + path.slice(origin.length);
    if (isFolder && !is_dir(twin)) mkdir(twin, 0o755, true);
    else if (!isFolder && (bool(overwrite) || !is_file(twin))) copy(path, twin);
  }
}

/** Empties a folder. `delDir` also removes the folders in it, `htdocs` keeps index pages, `hidden` takes dot files too. */
export function delete_files(
  path: Value,
  delDir: Value = false,
  htdocs: Value = false,
  hidden: Value = false,
): boolean {
  const removed = ({ name, path: entry, isFolder }: Entry): boolean => {
    if ((name[0] === '.' && !bool(hidden)) || (bool(htdocs) && GUARD_FILES.test(name))) return true;
    return quietly(() => (isFolder ? !bool(delDir) || rmdir(entry) : unlink(entry)));
  };
  return is_dir(path) && [...below(realFolder(path))].reverse().every(removed);
}

/** The sorted names of everything under a folder; as full paths if `includePath` is true, as relative ones if null. */
export function get_filenames(
  sourceDir: Value,
  includePath: Value = false,
  hidden: Value = false,
  includeDir: Value = true,
): PhpArray {
  const root = realFolder(sourceDir);
  const listed = [...below(root, true)].filter(
    ({ name, isFolder }) => (bool(hidden) || name[0] !== '.') && (bool(includeDir) || !isFolder),
  );
  return PhpArray.list(
    listed
      .map(({ name, path }) => (includePath === null ? path.slice(root.length + 1) : bool(includePath) ? path : name))
      .sort(compare),
  );
}

/** `get_file_info` of each entry of a folder, by name. */
export function get_dir_file_info(sourceDir: Value, topLevelOnly: Value = true): PhpArray {
  const facts = pairsOf(describeFolder(sourceDir, bool(topLevelOnly)) || null);
  return PhpArray.fromEntries(
    facts.map(([name, info]) => [
      name,
      is_dir(info.get('server_path')) ? arr({ relative_path: info.get('relative_path') }) : info,
    ]),
  );
}

/** Facts about a file: `name`, `server_path`, `size`, `date`, `readable`, `writable`, `executable` or `fileperms`. */
export function get_file_info(file: Value, returnedValues: Value = 'name,server_path,size,date'): PhpArray | null {
  return (is_file(file) && describeFile(file, returnedValues)) || null;
}

/** Whether two files have the same contents. */
export function same_file(file1: Value, file2: Value): boolean {
  return is_file(file1) && is_file(file2) && md5_file(file1) === md5_file(file2);
}

/** The real path, which for a folder ends in a slash. */
export function set_realpath(path: Value, checkExistence: Value = false): string {
  if (/^(?:https?:\/\/|www\.|ftp)/i.test(str(path)) || filter_var(path, FILTER_VALIDATE_IP) === path)
    raise(FrameworkInvalidArgumentException, 'The path you submitted must be a local server path, not a URL');
  const real = realpath(path);
  if (!real && bool(checkExistence)) raise(FrameworkInvalidArgumentException, `Not a valid path: ${str(path)}`);
  return real && is_dir(real) ? `${stripEnd(real, '/')}/` : real || str(path);
}
