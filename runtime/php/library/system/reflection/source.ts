// What only the PHP source says of a class and its members. The class carries it if the app was seen to ask.
import {
  PhpArray,
  after,
  arr,
  autoloadClass,
  classInfo,
  create,
  describe,
  findClass,
  namedArguments,
  peek,
  str,
  supertypes,
  toInt,
  type MaybePromise,
  type Mixed,
  type PhpClass,
  type Value,
} from '../../../core.js';
import { Reflector } from './basics.js';

export interface Written {
  /** An array of whichever it has of `doc`, `attributes`, `type`, `initial` and `parameters`. */
  facts: Mixed;
  /** Declared types are given, so what has no `type` declares none. */
  typed: boolean;
}

/** `member` is `class`, `$property`, or `method()` in lower case. */
export function writtenOf(cls: PhpClass, member: string): Written {
  const { reflected, uses = [] } = classInfo(cls);
  const all = reflected?.();
  const inTraits = member === 'class' ? [] : uses.map((trait) => writtenOf(trait, member).facts);
  return { facts: peek(all, member) ?? inTraits.find(Boolean), typed: Boolean(peek(all, 'typed')) };
}

export function docComment({ facts }: Written): string | false {
  return peek(facts, 'doc') ?? false;
}

export class ReflectionAttribute {
  static readonly IS_INSTANCEOF: number = 2;

  readonly #name: string;
  readonly #arguments: PhpArray;

  constructor(name: string = '', given: PhpArray = new PhpArray()) {
    [this.#name, this.#arguments] = [name, given];
  }

  getName(): string {
    return this.#name;
  }

  getArguments(): PhpArray {
    return this.#arguments.copy();
  }

  newInstance(): MaybePromise<Mixed> {
    return after(autoloadClass(this.#name), (cls: PhpClass) => create(cls, ...namedArguments(this.#arguments)));
  }

  static {
    describe(this, { implements: [Reflector] });
  }
}

export function attributesOf({ facts }: Written, name: Value, flags: Value): PhpArray {
  const wanted = str(name).replace(/^\\/, '');
  const fits = (own: string): boolean => {
    if (!wanted || own.toLowerCase() === wanted.toLowerCase()) return true;
    const cls = toInt(flags) & ReflectionAttribute.IS_INSTANCEOF ? findClass(own) : undefined;
    return cls !== undefined && supertypes(cls).has(findClass(wanted)!);
  };
  const all = arr(peek(facts, 'attributes') ?? []).values();
  return PhpArray.list(
    all
      .filter((one) => fits(peek(one, 'name')))
      .map((one) => new ReflectionAttribute(peek(one, 'name'), arr(peek(one, 'arguments')))),
  );
}
