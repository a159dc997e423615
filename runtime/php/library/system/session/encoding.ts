// PHP's session format is `name|value` pairs: a serialized array without its wrapping.
import {
  PhpArray,
  after,
  fromBinary,
  functionNamed,
  notice,
  quietly,
  toBinary,
  type MaybePromise,
} from '../../../core.js';
import { setting } from '../core/settings.js';

const TOKEN = /N;|[bid]:[^;]*;|([rR]):(\d+);|[sE]:(\d+):"|a:\d+:\{|([OC]):(\d+):"|\}/y;
const OBJECT_BODY = /":(\d+):\{/y;

/** The serialized value that starts at `start`, with its back references moved by `shift`, and where it ends. */
function scan(data: string, start: number, shift: number): [value: string, end: number] | undefined {
  let [value, copied, at, depth] = ['', start, start, 0];
  do {
    TOKEN.lastIndex = at;
    const [token, reference, target, textLength, objectKind, nameLength] = TOKEN.exec(data) ?? [];
    if (!token) return undefined;
    if (reference)
      [value, copied] = [`${value}${data.slice(copied, at)}${reference}:${+target + shift};`, at + token.length];
    at += token.length + (textLength ? +textLength + 2 : 0);
    if (objectKind) {
      OBJECT_BODY.lastIndex = at + +nameLength;
      const size = OBJECT_BODY.exec(data)?.[1];
      if (!size) return undefined;
      at = OBJECT_BODY.lastIndex + (objectKind === 'C' ? +size + 1 : 0);
    }
    depth += token === '}' ? -1 : token[0] === 'a' || objectKind === 'O' ? 1 : 0;
  } while (depth > 0);
  return at <= data.length ? [value + data.slice(copied, at), at] : undefined;
}

function isWholeArray(): boolean {
  return setting('session.serialize_handler') === 'php_serialize';
}

function unwrap(data: string): string | false {
  let pairs = '';
  for (let at = data.indexOf('{') + 1; at < data.length - 1;) {
    const [key, afterKey] = scan(data, at, 0)!;
    const [value, end] = scan(data, afterKey, -1)!;
    if (key[0] === 'i') notice(`Skipping numeric key ${key.slice(2, -1)}`);
    else if (key.includes('|')) return false;
    else pairs += `${key.slice(key.indexOf('"') + 1, -2)}|${value}`;
    at = end;
  }
  return fromBinary(pairs);
}

function wrap(data: string): string | undefined {
  const pairs: string[] = [];
  for (let at = 0; at < data.length;) {
    const bar = data.indexOf('|', at);
    const scanned = bar < 0 ? undefined : scan(data, bar + 1, 1);
    if (!scanned) return undefined;
    pairs.push(`s:${bar - at}:"${data.slice(at, bar)}";${scanned[0]}`);
    at = scanned[1];
  }
  return fromBinary(`a:${pairs.length}:{${pairs.join('')}}`);
}

export function encodeSession(variables: PhpArray): MaybePromise<string | false> {
  return after(functionNamed('serialize')(variables), (data: string) =>
    isWholeArray() ? data : unwrap(toBinary(data)),
  );
}

/** `undefined` if the data is damaged. */
export function decodeSession(data: string): MaybePromise<PhpArray | undefined> {
  if (!data) return new PhpArray();
  const whole = isWholeArray() ? data : wrap(toBinary(data));
  const decoded = whole && quietly(() => functionNamed('unserialize')(whole));
  return after(decoded, (variables: unknown) => (variables instanceof PhpArray ? variables : undefined));
}
