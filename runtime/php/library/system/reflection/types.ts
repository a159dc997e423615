import { PhpArray } from '../../../core.js';

/** In the order that PHP prints them. Classes come first. */
const BUILT_IN = [
  'static',
  'callable',
  'iterable',
  'object',
  'array',
  'string',
  'int',
  'float',
  'bool',
  'false',
  'true',
  'void',
  'never',
  'mixed',
  'null',
];

export class ReflectionType {
  readonly #names: readonly string[];

  constructor(names: readonly string[] = []) {
    this.#names = names;
  }

  allowsNull(): boolean {
    return this.#names.includes('null') || this.#names.includes('mixed');
  }

  getName(): string {
    return this.#names[0];
  }

  isBuiltin(): boolean {
    return BUILT_IN.indexOf(this.#names[0]) > 0;
  }

  __toString(): string {
    const [first, second] = this.#names;
    return second === 'null' ? `?${first}` : this.#names.join('|');
  }
}

export class ReflectionNamedType extends ReflectionType {}

export class ReflectionUnionType extends ReflectionType {
  getTypes(): PhpArray {
    return PhpArray.list(
      this.__toString()
        .split('|')
        .map((name) => new ReflectionNamedType([name])),
    );
  }
}

/** A declared type such as `?int` or `A|B`. */
export function reflectedType(written: string | null | undefined): ReflectionNamedType | ReflectionUnionType | null {
  if (!written) return null;
  const names = written
    .replace('?', 'null|')
    .split('|')
    .toSorted((a, b) => BUILT_IN.indexOf(a) - BUILT_IN.indexOf(b));
  return names.length === 1 || names[1] === 'null' ? new ReflectionNamedType(names) : new ReflectionUnionType(names);
}
