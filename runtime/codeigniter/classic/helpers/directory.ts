import { PhpArray, bool, str, toInt, type Value } from '../../../php/core.js';
import { is_dir, rtrim } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { entriesOf } from './folders.js';

/** A folder's files, with each folder inside it as an array under its name. A depth of 0 is no limit. */
export function directory_map(source_dir: Value, directory_depth: Value = 0, hidden: Value = false): PhpArray | false {
  const { directoryDepth, directorySlashes } = flags();
  const depth = directoryDepth ? toInt(directory_depth) : +bool(directory_depth);
  const names = entriesOf(str(source_dir));
  if (!names) return false;
  const map = new PhpArray();
  for (const name of names.filter((entry) => bool(hidden) || entry[0] !== '.')) {
    const path = `${rtrim(source_dir, '/')}/${name}`;
    const isFolder = is_dir(path);
    const shown = isFolder && directorySlashes ? `${name}/` : name;
    if (isFolder && depth !== 1) map.set(shown, directory_map(path, Math.max(depth - 1, 0), hidden));
    else map.push(shown);
  }
  return map;
}
