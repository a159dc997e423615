// Distinguished names.
import { hash } from 'node:crypto';
import { PhpArray, fromBytes, toArray } from '../../../../core.js';
import * as der from './der.js';
import { Tag, type Node } from './der.js';
import { NAME_PARTS, type Named } from './identifiers.js';

function partsOf(name: Node): { id: string; known?: Named; value: Node }[] {
  return name.items
    .flatMap(({ items }) => items)
    .map(({ items: [type, value] }) => {
      const id = der.oidOf(type);
      return { id, known: NAME_PARTS.find(({ oid }) => oid === id), value };
    });
}

/** A part that comes twice is a list. */
export function nameArray(name: Node, shortNames: boolean): PhpArray {
  const parts = new PhpArray();
  for (const { known, value } of partsOf(name)) {
    const key = shortNames ? (known?.short ?? 'UNDEF') : (known?.long ?? 'undefined');
    const text = fromBytes(der.textOf(value));
    parts.set(key, parts.has(key) ? toArray(parts.get(key)).push(text) : text);
  }
  return parts;
}

function escaped(character: string): string {
  return /[/+]/.test(character)
    ? `\\${character}`
    : `\\x${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

/** `/C=NO/CN=example` */
export function nameLine(name: Node): string {
  return partsOf(name)
    .map(
      ({ id, known, value }) =>
        `/${known?.short ?? id}=${value.body.toString('latin1').replace(/[^ -~]|[/+]/g, escaped)}`,
    )
    .join('');
}

/** What OpenSSL names a certificate's file after: a digest of the name, without regard to case and spacing. */
export function nameHash(name: Node): string {
  const plain = ({ items: [type, value] }: Node): Buffer => {
    const spaced = der
      .textOf(value)
      .toString('latin1')
      .replace(/[\t-\r ]+/g, ' ')
      .replace(/^ | $/g, '');
    const text = spaced.replace(/[A-Z]/g, (letter: string) => letter.toLowerCase());
    return der.sequence(type.whole, der.tagged(Tag.utf8, Buffer.from(text, 'latin1')));
  };
  const digest = hash('sha1', Buffer.concat(name.items.map(({ items }) => der.set(...items.map(plain)))), 'buffer');
  return digest.readUInt32LE(0).toString(16).padStart(8, '0');
}

export function partNamed(name: string): Named | undefined {
  return NAME_PARTS.find((one) => Object.values(one).includes(name));
}

export function encodedValue({ short }: Named, text: Buffer): Buffer {
  const isPrintable = /^(?:C|serialNumber|dnQualifier|jurisdictionC)$/.test(short);
  return der.tagged(isPrintable ? Tag.printable : /^(?:emailAddress|DC)$/.test(short) ? Tag.ia5 : Tag.utf8, text);
}

export function encodedName(parts: readonly [Named, Buffer][]): Buffer {
  return der.sequence(
    ...parts.map(([part, text]) => der.set(der.sequence(der.oid(part.oid), encodedValue(part, text)))),
  );
}
