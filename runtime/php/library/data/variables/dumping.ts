import { PhpArray, Resource, asArray, bool, byteLength, className, current, formatFloat } from '../../../core.js';
import { isArray, isInteger, isObject, objectId, phpAtLeast, stdClass, str, warning, write } from '../../../core.js';
import type { Key, Mixed, Value } from '../../../core.js';
import { debugProperties, exactFloat, isEnumCase, propertiesOf, unmangle } from './inspection.js';

/** The objects and references being written, by which a cycle is noticed. */
type Path = Set<unknown>;

/** Writes each item. `recursion` stands for an array that holds itself. */
function listItems(
  array: PhpArray,
  path: Path,
  recursion: string,
  item: (key: Key, value: Mixed, instead?: string) => string,
): string {
  let text = '';
  for (const [key, value] of array.entries()) {
    const bound = isArray(value) ? array.boundRef(key) : undefined;
    if (bound && path.has(bound)) text += item(key, value, recursion);
    else {
      if (bound) path.add(bound);
      text += item(key, value);
      path.delete(bound);
    }
  }
  return text;
}

function inside(object: object, path: Path, work: () => string): string {
  path.add(object);
  const text = work();
  path.delete(object);
  return text;
}

function propertyLabel(key: Key, quote: string): string {
  const { name, owner } = unmangle(key);
  const visibility = owner === undefined ? '' : owner === '*' ? ':protected' : `:${quote}${owner}${quote}:private`;
  return `${quote}${name}${quote}${visibility}`;
}

function readable(value: Mixed, indent: string, path: Path): string {
  const body = (array: PhpArray, label: (key: Key) => Key): string => {
    const items = listItems(
      array,
      path,
      'Array\n *RECURSION*',
      (key, item, instead) =>
        `${indent}    [${label(key)}] => ${instead ?? readable(item, `${indent}        `, path)}\n`,
    );
    return `${indent}(\n${items}${indent})\n`;
  };
  if (isArray(value)) return `Array\n${body(asArray(value), (key) => key)}`;
  if (!isObject(value)) return str(value);
  const backing = 'value' in value ? `:${typeof value.value === 'string' ? 'string' : 'int'}` : '';
  const heading = `${className(value)} ${isEnumCase(value) ? `Enum${phpAtLeast(8, 2) ? backing : ''}` : 'Object'}\n`;
  if (path.has(value)) return `${heading} *RECURSION*`;
  return heading + inside(value, path, () => body(debugProperties(value), (key) => propertyLabel(key, '')));
}

/** @prints */
export function print_r(value: Value, returns: Value = false): Mixed {
  const text = readable(value, '', new Set());
  if (bool(returns)) return text;
  write(text);
  return true;
}

function dumped(value: Mixed, indent: string, path: Path, mark: string = ''): string {
  const body = (array: PhpArray, label: (key: Key) => string): string => {
    const inner = `${indent}  `;
    const items = listItems(
      array,
      path,
      '*RECURSION*',
      (key, item, instead) =>
        `${inner}[${label(key)}]=>\n${inner}${instead ?? dumped(item, inner, path, array.boundRef(key) ? '&' : '')}\n`,
    );
    return `(${array.size}) {\n${items}${indent}}`;
  };
  if (value == null) return `${mark}NULL`;
  if (typeof value === 'boolean') return `${mark}bool(${value})`;
  if (typeof value === 'string') return `${mark}string(${byteLength(value)}) "${value}"`;
  if (isInteger(value)) return `${mark}int(${value})`;
  if (typeof value === 'number') {
    return `${mark}float(${phpAtLeast(8) ? exactFloat(value) : formatFloat(value, current().precision)})`;
  }
  if (value instanceof Resource)
    return `${mark}resource(${value.id}) of type (${value.closed ? 'Unknown' : value.kind})`;
  if (!isObject(value))
    return `${mark}array${body(asArray(value), (key) => (typeof key === 'number' ? `${key}` : `"${key}"`))}`;
  if (isEnumCase(value)) return `${mark}enum(${className(value)}::${(value as Mixed).name})`;
  if (path.has(value)) return '*RECURSION*';
  const heading = `${mark}object(${className(value)})#${objectId(value)} `;
  return heading + inside(value, path, () => body(debugProperties(value), (key) => propertyLabel(key, '"')));
}

/** @prints */
export function var_dump(value: Value, ...values: Value[]): null {
  for (const item of [value, ...values]) write(`${dumped(item, '', new Set())}\n`);
  return null;
}

function literal(value: Mixed): string {
  if (typeof value === 'string') return `'${value.replace(/['\\]/g, '\\$&').replaceAll('\0', `' . "\\0" . '`)}'`;
  if (typeof value === 'boolean') return `${value}`;
  if (isInteger(value)) return `${value}` === '-9223372036854775808' ? '-9223372036854775807-1' : `${value}`;
  return typeof value === 'number' ? exactFloat(value) : 'NULL';
}

function circular(): string {
  warning('var_export does not handle circular references');
  return 'NULL';
}

function exported(value: Mixed, indent: string, path: Path): string {
  const body = (array: PhpArray, margin: string, label: (key: Key) => Key): string =>
    listItems(
      array,
      path,
      'NULL',
      (key, item, instead) =>
        `${margin}${literal(label(key))} => ${instead ? circular() : exported(item, `${indent}  `, path)},\n`,
    );
  const opening = indent && `\n${indent}`;
  if (isArray(value)) return `${opening}array (\n${body(asArray(value), `${indent}  `, (key) => key)}${indent})`;
  if (!isObject(value)) return literal(value);
  if (path.has(value)) return circular();
  const name = (phpAtLeast(8, 2) ? '\\' : '') + className(value);
  if (isEnumCase(value)) return `${opening}${name}::${(value as Mixed).name}`;
  const items = inside(value, path, () => body(propertiesOf(value), `${indent}   `, (key) => `${unmangle(key).name}`));
  if (value.constructor === stdClass && phpAtLeast(7, 3)) return `${opening}(object) array(\n${items}${indent})`;
  return `${opening}${name}::__set_state(array(\n${items}${indent}))`;
}

/** @prints */
export function var_export(value: Value, returns: Value = false): Mixed {
  const text = exported(value, '', new Set());
  if (bool(returns)) return text;
  write(text);
  return null;
}
