// PHP's session format is `name|value` pairs, each value serialized.
import { PhpArray, fromBinary, notice, quietly } from '../../../core.js';
import { Serializer, serialize } from '../../data/serialize/serialize.js';
import { Unserializer, unserialize } from '../../data/serialize/unserialize.js';
import { setting } from '../core/settings.js';

function isWholeArray(): boolean {
  return setting('session.serialize_handler') === 'php_serialize';
}

export function encodeSession(variables: PhpArray): string | false {
  if (isWholeArray()) return serialize(variables);
  const serializer = new Serializer();
  let data = '';
  for (const [name, value] of variables) {
    if (typeof name === 'number') notice(`Skipping numeric key ${name}`);
    else if (name.includes('|')) return false;
    else data += `${name}|${serializer.write(value, variables.boundRef(name))}`;
  }
  return data;
}

/** `undefined` if the data is damaged. */
export function decodeSession(data: string): PhpArray | undefined {
  if (data && isWholeArray()) {
    const whole = quietly(() => unserialize(data));
    return whole instanceof PhpArray ? whole : undefined;
  }
  const [reader, variables] = [new Unserializer(data), new PhpArray()];
  while (reader.offset < reader.source.length) {
    const bar = reader.source.indexOf('|', reader.offset);
    if (bar < 0) return undefined;
    const name = fromBinary(reader.source.slice(reader.offset, bar));
    reader.offset = bar + 1;
    const value = reader.read();
    if (value === undefined) return undefined;
    variables.set(name, value);
  }
  return variables;
}
